import mcmc_assert as ma
import numpy as np


def log_density(x):
    return -x @ x / 2


def step(x, rng):
    y = x + 1.7 * rng.normal(size=2)
    return y if np.log(rng.random()) < log_density(y) - log_density(x) else x


def test_sampler():
    chain = ma.from_step(lambda rng: rng.normal(size=2), step)
    ma.assert_targets(log_density, chain, tol=0.05, alpha=1e-6)
