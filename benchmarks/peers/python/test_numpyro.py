"""NumPyro's NUTS on the eight schools, against posteriordb."""

import functools

import jax
import mcmc_assert as ma
import numpy as np
import numpyro
import numpyro.distributions as dist
import pytest
from numpyro.infer import MCMC, NUTS
from schools import EFFECTS, ERRORS, REFERENCE


def non_centred(mu_deviation=5):
    mu = numpyro.sample("mu", dist.Normal(0, mu_deviation))
    tau = numpyro.sample("tau", dist.HalfCauchy(5))
    theta = numpyro.deterministic("theta", mu + tau * numpyro.sample("z", dist.Normal().expand([8])))
    numpyro.sample("y", dist.Normal(theta, ERRORS), obs=EFFECTS)


def centred():
    mu = numpyro.sample("mu", dist.Normal(0, 5))
    tau = numpyro.sample("tau", dist.HalfCauchy(5))
    theta = numpyro.sample("theta", dist.Normal(mu, tau).expand([8]))
    numpyro.sample("y", dist.Normal(theta, ERRORS), obs=EFFECTS)


def check(model):
    @functools.partial(jax.jit, static_argnums=1)
    def sample(key, draws):
        mcmc = MCMC(NUTS(model), num_warmup=500, num_samples=draws, progress_bar=False)
        mcmc.run(key)
        return mcmc.get_samples() | mcmc.get_extra_fields()

    def run(seed, draws):
        # JAX compiles again for each length, which costs more than the draws that this throws away.
        samples = sample(jax.random.key(seed), max(4096, draws))
        return {name: np.asarray(values)[:draws] for name, values in samples.items()}

    runs = ma.from_runs(run, warm_up=500)
    print(ma.assert_matches_reference(runs, REFERENCE, tol=0.1, alpha=1e-6, max_steps=500_000))


def test_non_centred():
    check(non_centred)


def test_centred():
    with pytest.raises(ma.McmcAssertionError) as raised:
        check(centred)
    print(raised.value)


def test_deviation_taken_for_a_variance():
    with pytest.raises(ma.McmcAssertionError, match=r"failed: (?!.*raised)") as raised:
        check(lambda: non_centred(mu_deviation=5**0.5))
    print(raised.value)
