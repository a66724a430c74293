#!/usr/bin/env bash
# Times one job against two, on a command that takes 1 s a run. It sleeps, so other load on the machine matters little.
set -euo pipefail
source "$(dirname "$0")/tool.sh"
TIMEFORMAT=%R

# mawk's srand ignores a seed that is text.
sampler='BEGIN { system("sleep 1"); srand(ENVIRON["MCMC_SEED"] + 0); print "x"; for (i = 0; i < ENVIRON["MCMC_DRAWS"]; i++) print rand() }'

for jobs in 1 2; do
  { time "$MCMC_ASSERT" run --expect x=0.5 --tol 0.02 --alpha 1e-6 --jobs $jobs --work-dir "$scratch/$jobs" -- awk "$sampler" > "$scratch/$jobs.txt"; } \
    2> "$scratch/$jobs.time" || { cat "$scratch/$jobs".{txt,time} >&2; exit 1; }
  echo "--jobs $jobs: $(kept "$scratch/$jobs") starts in $(cat "$scratch/$jobs.time") s"
done
cmp "$scratch/1.txt" "$scratch/2.txt"
awk 'NR == 1 { one = $1 } NR == 2 { printf "The same output, %.2f times as fast.\n", one / $1 }' "$scratch/1.time" "$scratch/2.time"
