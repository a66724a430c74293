#!/usr/bin/env bash
# Publishes mcmc-assert as self-contained single files, which need no .NET, and packs each with the licence.
# Usage: tools/publish-tool.sh FOLDER [RUNTIME...]. By default it makes all six. Any system can make any of them.
set -euo pipefail

root="$(cd "$(dirname "$0")/.." && pwd)"
mkdir -p "${1:?Name the folder that is to receive the archives.}"
output="$(cd "$1" && pwd)"
shift
(($# > 0)) || set -- linux-x64 linux-arm64 osx-x64 osx-arm64 win-x64 win-arm64

scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

for runtime in "$@"; do
  # Its own folder for intermediate files leaves the checkout's other builds as they are.
  dotnet publish "$root/src/McmcAssert.Tool" -p:PublishProfile=Standalone --runtime "$runtime" \
    --artifacts-path "$scratch/build" --output "$scratch/$runtime" -p:RunAnalyzers=false

  suffix=""
  [[ $runtime != win-* ]] || suffix=.exe
  mv "$scratch/$runtime/McmcAssert.Tool$suffix" "$scratch/$runtime/mcmc-assert$suffix"
  cp "$root/LICENSE" "$scratch/$runtime"

  # An archive keeps the file executable, which a download does not. Windows has tar too.
  tar -czf "$output/mcmc-assert-$runtime.tar.gz" -C "$scratch/$runtime" "mcmc-assert$suffix" LICENSE
  rm -r "${scratch:?}/$runtime"
done
ls -l "$output"
