#!/usr/bin/env bash
# Holds CmdStan and nimble to posteriordb's eight schools. Each must pass, and neither the centred model nor a planted
# fault may. It needs conda-forge's cmdstan or r-nimble, in an active environment.
#   schools.sh stan|nimble PATH/eight_schools.mean_value.json [VARIANT...]
set -euo pipefail
peer=$1 reference=$(realpath "$2")
shift 2
source "$(dirname "$0")/tool.sh"
export OPENBLAS_NUM_THREADS=1 TIMEFORMAT='%1U %1S'

claim=(--reference "$reference" --tol 0.1sd --alpha 1e-6 --json)

stan() {
  local centred=0 scale=5
  [[ $1 == centred ]] && centred=1
  [[ $1 == faulty ]] && scale=25
  echo "{\"centred\": $centred, \"mu_scale\": $scale}" > "$scratch/data.json"
  "$MCMC_ASSERT" run "${claim[@]}" --warm-up 1000 --max-steps 2e6 -- \
    "$STAN_PROGRAM" sample num_samples={draws} data file="$scratch/data.json" random seed={seed} output file={output}
}

# NIMBLE_DRAWS may name a folder that keeps each variant's draws, which spares compiling it again.
nimble() {
  local draws=${NIMBLE_DRAWS:-$scratch}/nimble-$1.csv
  [[ -f $draws ]] || Rscript schools/nimble.R "$1" "$draws" >&2
  "$MCMC_ASSERT" check "${claim[@]}" --no-convergence "$draws"
}

if [[ $peer == stan && -z ${STAN_PROGRAM:-} ]]; then
  cp schools/schools.stan "$scratch"
  STAN_PROGRAM=$scratch/schools
  make -C "$CMDSTAN" "$STAN_PROGRAM" >&2
fi

wrong=0
for variant in ${@:-correct faulty centred}; do
  code=0 result=$scratch/$variant.json
  { time "$peer" "$variant" > "$result" 2>&3 || code=$?; } 3>&2 2> "$scratch/time"
  read -r user system < "$scratch/time"
  echo "$peer, $variant: $(field "$result" outcome), $(field "$result" draws) draws, $user + $system s of CPU"
  echo "  $(field "$result" reason)"
  grep -o '[^"]* diverged[^"]*' "$result" | sed 's/^/  /' || true

  # A crash does not pass either, but shows nothing.
  case $variant:$code in
    correct:0 | faulty:1 | centred:[13]) ! grep -q 'To repeat the run' "$result" || wrong=1 ;;
    *) wrong=1 ;;
  esac
done
exit $wrong
