#!/usr/bin/env bash
# Builds the wheel, installs it outside the checkout, and runs the checks in python/ with no dotnet on the path.
# Needs micromamba, and MCMC_EXTERNAL_DATA for posteriordb's reference. PEERS_ENV may name an environment made before.
set -euo pipefail
root="$(cd "$(dirname "$0")/../.." && pwd)"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
env=${PEERS_ENV:-$scratch/env}
[[ -d $env ]] || micromamba create -y -q -p "$env" -c conda-forge python=3.12 pip hatchling pytest numpyro pymc "arviz<1"
"$env/bin/pip" install --quiet --no-build-isolation --no-deps --no-index --force-reinstall "$root/src/python"

cp "$root"/benchmarks/peers/python/*.py "$root/samples/python/test_sampler.py" "$scratch"
cd "$scratch"
export TIMEFORMAT='%1R s (%1U + %1S s of CPU)' OPENBLAS_NUM_THREADS=1

status=0
# timed ARGUMENTS... runs Python, which sees only its environment's programs.
timed() {
  echo "== $*"
  time PATH=$env/bin python "$@" || status=1
}

timed -m pytest -q test_sampler.py
timed -m pytest -qs test_gibbs.py
timed overhead.py
for peer in numpyro pymc; do
  for model in non_centred centred deviation_taken_for_a_variance; do
    timed -m pytest -qs "test_$peer.py::test_$model"
  done
done
exit $status
