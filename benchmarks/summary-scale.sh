#!/usr/bin/env bash
# Times `mcmc-assert summary` on 4 chains of 100 variables, at 100,000 draws a chain and at a tenth of that,
# both as four files and as one file with a chain column. Prints the run with the median time of three.
#
# Usage: benchmarks/summary-scale.sh
# Needs awk, GNU time (Debian's package `time`, or set GNU_TIME), and 1 GB in the temporary folder.
set -euo pipefail
export LC_ALL=C
cd "$(dirname "$0")/.."
work="$(mktemp -d)"
trap 'rm -rf "$work"' EXIT

dotnet publish src/McmcAssert.Tool --configuration Release --output "$work/tool" --verbosity quiet

# AR(1) variables with correlations from 0.009 to 0.9, to six digits as Stan writes them.
write_chain() {
  awk -v seed="$1" -v draws="$2" 'BEGIN {
    srand(seed)
    for (v = 1; v <= 100; v++) printf "x.%d%s", v, v < 100 ? "," : "\n"
    for (i = 0; i < draws; i++)
      for (v = 1; v <= 100; v++) {
        x[v] = 0.009 * v * x[v] + rand() + rand() - 1
        printf "%.6g%s", x[v], v < 100 ? "," : "\n"
      }
  }'
}

measure() {
  local label="$1"
  shift
  for _ in 1 2 3; do
    "${GNU_TIME:-/usr/bin/time}" -f '%e %U %S %M' -o "$work/time" dotnet "$work/tool/McmcAssert.Tool.dll" summary --json "$@" > "$work/summary.json"
    [[ "$(grep -c '"rhat": [01]' "$work/summary.json")" == 100 ]] || { echo "The summary is incomplete." >&2; exit 1; }
    cat "$work/time"
  done | sort -n | awk -v label="$label" 'NR == 2 { printf "%-32s %6.1f s %6.1f s of CPU %5.0f MB at peak\n", label, $1, $2 + $3, $4 * 1024 / 1e6 }'
}

for draws in 10000 100000; do
  for chain in 1 2 3 4; do
    write_chain "$chain" "$draws" > "$work/chain$chain.csv"
  done
  awk 'FNR == 1 { if (!chain++) print "chain," $0; next } { print chain "," $0 }' "$work"/chain?.csv > "$work/joined.csv"
  measure "4 x $draws x 100, four files" "$work"/chain?.csv
  measure "4 x $draws x 100, one file" "$work/joined.csv"
done
