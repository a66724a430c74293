"""A Gibbs sampler in plain Python, for normal data with an unknown mean and precision, checked from its log density."""

import math

import mcmc_assert as ma
import pytest

DATA = [4.1, 5.6, 3.8, 6.2, 5.0, 4.4, 7.1, 5.3]


def squares(mu):
    return sum((y - mu) ** 2 for y in DATA)


def log_posterior(x):
    """The priors are mu ~ N(0, 10²) and tau ~ Gamma(2, 1)."""
    mu, tau = x
    return -(mu**2) / 200 + (1 + len(DATA) / 2) * math.log(tau) - tau * (1 + squares(mu) / 2) if tau > 0 else -math.inf


def update_mu(x, rng):
    precision = 0.01 + len(DATA) * x[1]
    return [rng.normal(x[1] * sum(DATA) / precision, precision**-0.5), x[1]]


def update_tau(x, rng):
    return [x[0], rng.gamma(2 + len(DATA) / 2, 1 / (1 + squares(x[0]) / 2))]


def update_tau_with_one_datum_too_few(x, rng):
    return [x[0], rng.gamma(2 + (len(DATA) - 1) / 2, 1 / (1 + squares(x[0]) / 2))]


def check(tau_move):
    moves = {"mu": update_mu, "tau": tau_move}
    return ma.assert_detailed_balance(log_posterior, lambda rng: [5, 1], moves, 0.05, 1e-6, names=["mu", "tau"])


def test_correct():
    print(check(update_tau))


def test_wrong_conditional_is_named():
    with pytest.raises(ma.McmcAssertionError) as raised:
        check(update_tau_with_one_datum_too_few)
    print(raised.value)
    assert [finding.name for finding in raised.value.verdict.findings if finding.outcome == "failed"] == ["tau"]
