# Sourced by the scripts here. Builds the tool unless MCMC_ASSERT names one, and makes a scratch folder.
cd "$(dirname "${BASH_SOURCE[0]}")"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
if [[ -z ${MCMC_ASSERT:-} ]]; then
  dotnet build ../../src/McmcAssert.Tool --configuration Release --output "$scratch/tool" >&2
  MCMC_ASSERT=$scratch/tool/McmcAssert.Tool
fi

# Prints one field of the first verdict in a file that --json wrote.
field() { python3 -c 'import json, sys; print(json.load(open(sys.argv[1]))["verdicts"][0][sys.argv[2]])' "$1" "$2"; }

# Prints how many finished runs a work folder holds.
kept() { find "$1" -name run.json -not -path '*/unfinished-*' | wc -l; }
