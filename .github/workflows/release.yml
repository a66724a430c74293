name: Release

on:
  release:
    types: [published]

permissions:
  contents: read

jobs:
  tool:
    strategy:
      fail-fast: false
      matrix:
        # Each file is built on its own kind of machine, so that it can be run before it is attached.
        include:
          - { runtime: linux-x64, os: ubuntu-24.04 }
          - { runtime: linux-arm64, os: ubuntu-24.04-arm }
          - { runtime: osx-x64, os: macos-15-intel }
          - { runtime: osx-arm64, os: macos-15 }
          - { runtime: win-x64, os: windows-2025 }
          - { runtime: win-arm64, os: windows-11-arm }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    permissions:
      contents: write
    defaults:
      run:
        shell: bash
    env:
      RUNTIME: ${{ matrix.runtime }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: tools/publish-tool.sh artifacts "$RUNTIME"
        env:
          ContinuousIntegrationBuild: true
      - name: Read a NetCDF file with it
        run: |
          tar -xzf "artifacts/mcmc-assert-$RUNTIME.tar.gz" -C artifacts
          artifacts/mcmc-assert summary tests/Tool/Draws/Files/arviz-netcdf4.nc
      - run: gh release upload "$TAG" "artifacts/mcmc-assert-$RUNTIME.tar.gz" --clobber
        env:
          GH_TOKEN: ${{ github.token }}
          TAG: ${{ github.event.release.tag_name }}
