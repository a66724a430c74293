#!/usr/bin/env bash
# JAGS on a normal mean with a N(0, 2²) prior and one observation, 3, of standard deviation 2: E[mu] = 1.5.
# The planted fault gives dnorm the standard deviation, where it takes the precision. The draws are CODA files.
set -euo pipefail
variant=$1 seed=$2 draws=$3 output=$4
spread=$([[ $variant == faulty ]] && echo 'sigma' || echo 'pow(sigma, -2)')

cd "$(dirname "$output")"
echo "model { mu ~ dnorm(0, 0.25); y ~ dnorm(mu, $spread) }" > model.bug
printf '%s\n' 'y <- 3' 'sigma <- 2' > data.R
printf '%s\n' '".RNG.name" <- "base::Mersenne-Twister"' "\".RNG.seed\" <- $seed" > inits.R
cat > script <<END
model in model.bug
data in data.R
compile
parameters in inits.R
initialize
monitor mu
update $draws
coda *, stem("$(basename "$output")")
exit
END
exec jags script
