# Runs the tests on each push.
name: Test

on:
  push:
    branches: ["**"]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1"

jobs:
  test:
    name: ${{ matrix.name }}
    strategy:
      fail-fast: false
      matrix:
        # Each Debian release brings its own Blender, which build.sh installs.
        include:
          - { name: Linters and Blender 3.4, debian: bookworm, part: all }
          - { name: Blender 4.3, debian: trixie, part: blender }
          - { name: Current Blender, debian: sid, part: blender }
          - { name: Wine and qemu, debian: bookworm, part: platforms }
    runs-on: ubuntu-latest
    container: debian:${{ matrix.debian }}
    timeout-minutes: 45
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates curl git
      # For Blender's extension manager and its window.
      - if: matrix.part == 'blender'
        run: apt-get install -y --no-install-recommends python3-cattr python3-requests libegl1 libgl1
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: "10.0.x"
      - run: ./build.sh test ${{ matrix.part }}
