# Builds the zip for each platform. A tag v<version> also attaches them to a draft release, with the index.json that
# lists them. Once the draft is published, Blender updates from <repository>/releases/latest/download/index.json.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  DOTNET_SYSTEM_GLOBALIZATION_INVARIANT: "1"

jobs:
  build:
    name: ${{ matrix.platform }}
    strategy:
      fail-fast: false
      matrix:
        # Microsoft supports NativeAOT only on the system that it compiles for.
        include:
          # Blender's own Linux builds run on glibc 2.28, which is the one in AlmaLinux 8.
          - { platform: linux-x64, runner: ubuntu-latest, container: "almalinux:8" }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm, container: "almalinux:8" }
          - { platform: windows-x64, runner: windows-latest }
          - { platform: macos-arm64, runner: macos-latest }
          - { platform: macos-x64, runner: macos-15-intel }
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    steps:
      - if: runner.os == 'Linux'
        run: dnf install -y binutils clang findutils git gzip tar zlib-devel
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: "10.0.x"
      - if: runner.os == 'Linux'
        run: |
          dnf install -y python3.11
          ln -s /usr/bin/python3.11 /usr/local/bin/python3

      - if: runner.os != 'Windows'
        run: ./build.sh
      - if: runner.os == 'Windows'
        run: ./build.ps1

      - name: Load the library
        shell: bash
        run: >-
          ${{ runner.os == 'Windows' && 'python' || 'python3' }} -B -c
          "import sys; sys.path.insert(0, 'build/addon'); from penner_unwrap.engine import library; library.bundled()"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist/penner_unwrap-*-${{ matrix.platform }}.zip
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: ./build.sh index
      # The pattern matches nothing, and the step fails, if the tag is not the manifest's version.
      - run: >-
          gh release create "$GITHUB_REF_NAME" --draft --generate-notes
          dist/penner_unwrap-"${GITHUB_REF_NAME#v}"-*.zip dist/index.json
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
