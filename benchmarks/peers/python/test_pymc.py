"""PyMC's NUTS on the eight schools, against posteriordb."""

import mcmc_assert as ma
import pymc as pm
import pytest
from schools import EFFECTS, ERRORS, REFERENCE


def schools(is_centred=False, mu_deviation=5):
    with pm.Model() as model:
        mu, tau = pm.Normal("mu", 0, mu_deviation), pm.HalfCauchy("tau", 5)
        if is_centred:
            theta = pm.Normal("theta", mu, tau, shape=8)
        else:
            theta = pm.Deterministic("theta", mu + tau * pm.Normal("z", shape=8))
        pm.Normal("y", theta, ERRORS, observed=EFFECTS)
    return model


def check(model):
    def run(seed, draws):
        return pm.sample(draws, tune=500, chains=1, random_seed=seed, model=model, progressbar=False)

    runs = ma.from_runs(run, warm_up=500)
    print(ma.assert_matches_reference(runs, REFERENCE, tol=0.1, alpha=1e-6, max_steps=500_000))


def test_non_centred():
    check(schools())


def test_centred():
    with pytest.raises(ma.McmcAssertionError) as raised:
        check(schools(is_centred=True))
    print(raised.value)


def test_deviation_taken_for_a_variance():
    with pytest.raises(ma.McmcAssertionError, match=r"failed: (?!.*raised)") as raised:
        check(schools(mu_deviation=5**0.5))
    print(raised.value)
