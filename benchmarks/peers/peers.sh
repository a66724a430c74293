#!/usr/bin/env bash
# Checks three real samplers through `mcmc-assert run`: each must pass as it is, and fail with its planted fault.
# Needs Debian's python3-emcee, r-cran-mcmc and jags.
set -euo pipefail
source "$(dirname "$0")/tool.sh"
export OPENBLAS_NUM_THREADS=1 TIMEFORMAT='%1R %1U %1S'

# peer NAME OPTIONS... -- COMMAND...
peer() {
  local name=$1 variant work code expected seconds user system
  shift
  for variant in correct faulty; do
    work=$scratch/$name-$variant code=0
    { time "$MCMC_ASSERT" run --alpha 1e-6 --jobs 2 --json --work-dir "$work" "$@" $variant {seed} {draws} {output} > "$work.json" 2>&3 || code=$?; } \
      3>&2 2> "$work.time"
    read -r seconds user system < "$work.time"
    echo "$name, $variant: $(field "$work.json" outcome), $(field "$work.json" steps) steps, $(kept "$work") starts, $seconds s ($user + $system s of CPU)"
    echo "  $(field "$work.json" reason)"

    # A crash fails too, but keeps no run.
    expected=$([[ $variant == correct ]] && echo 0 || echo 1)
    ((code == expected)) && ! grep -q 'To repeat the run' "$work.json" || wrong=1
  done
}

wrong=0
peer emcee --expect x=0 --expect xx=1 --expect xy=0.5 --tol 0.1 --warm-up 3200 -- /usr/bin/python3 ensemble.py
peer metrop --expect x=3 --tol 0.1 -- Rscript metrop.R
peer JAGS --expect mu=1.5 --tol 0.1 -- ./jags.sh
exit $wrong
