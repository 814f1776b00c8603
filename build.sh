#!/usr/bin/env bash
# Builds, tests and runs Penner Unwrap on Linux and macOS: see `./build.sh --help`.
# This only finds a Python. The work is in tasks/, which build.ps1 shares.
set -euo pipefail
tasks="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)/tasks"

find_python() {
  for python in python3 /usr/bin/python3; do
    if "$python" -c 'import sys; sys.exit(sys.version_info < (3, 9))' 2>/dev/null; then return; fi
  done
  return 1
}

give_up() {
  echo "error: Python 3.9 or later is missing. Install it, then try again:" >&2
  echo "    $1" >&2
  exit 1
}

if ! find_python; then
  [ "$(uname)" != Darwin ] || give_up "xcode-select --install"
  command -v apt-get >/dev/null || give_up "sudo dnf install python3    # or: sudo pacman -S python"
  manual="sudo apt-get update && sudo apt-get install python3"
  sudo=""
  [ "$(id -u)" = 0 ] || sudo="sudo -n"
  $sudo true 2>/dev/null || give_up "$manual"
  echo "==> Installing python3, which this machine lacks"
  $sudo apt-get update -qq || true
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends python3 || true
  find_python || give_up "$manual"
fi

exec "$python" -B "$tasks" "$@"
