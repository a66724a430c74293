"""Each assertion passes a correct sampler and fails a wrong one."""

import json
import math
import pickle

import mcmc_assert as ma
import numpy as np
import pytest
from samplers import LOOSE, autoregression, chain, first, log_density, named_draws, normal_draws, start


def failure(match):
    return pytest.raises(ma.McmcAssertionError, match=match)


def test_estimate_within():
    verdict = ma.assert_estimate_within(1.0, chain(), lambda x: x[0] ** 2, **LOOSE)

    assert (verdict.outcome, verdict.assurance, verdict.alpha) == ("passed", "estimated", 1e-6)
    assert verdict.findings[0].estimate == pytest.approx(1, abs=0.2)


def test_failure_is_an_assertion_error_in_pythons_words():
    with pytest.raises(AssertionError) as raised:
        ma.assert_estimate_within(0.0, chain(mean=1), first, seed=7, **LOOSE)

    assert str(raised.value).startswith("assert_estimate_within failed: ")
    assert "seed=7, or pytest --mcmc-seed=7" in str(raised.value)
    assert "Mcmc" not in str(raised.value)
    assert pickle.loads(pickle.dumps(raised.value)).verdict.findings[0].name == "first"


def test_inconclusive_check_raises_too():
    with failure("was inconclusive.*max_steps") as raised:
        ma.assert_estimate_within(0.0, chain(), first, tol=0.001, alpha=1e-6, max_steps=1e5)

    assert raised.value.verdict.outcome == "inconclusive"


def test_seed_decides_the_verdict():
    one, again, other = (ma.assert_estimate_within(0, chain(), first, seed=seed, **LOOSE) for seed in (1, 1, 2))

    assert one == again
    assert one.findings != other.findings


def test_quantile_within():
    ma.assert_quantile_within(1.2816, ma.from_runs(normal_draws), first, q=0.9, **LOOSE)
    with failure("assert_quantile_within failed"):
        ma.assert_quantile_within(2, ma.from_runs(normal_draws), first, q=0.9, **LOOSE)


def test_moments_within():
    runs = ma.from_runs(normal_draws, names=["a", "b"])

    ma.assert_moments_within([0, 0], np.eye(2), runs, tol=0.05, alpha=1e-6)
    with failure("covariance of a and b"):
        ma.assert_moments_within([0, 0], [[1, 0.5], [0.5, 1]], runs, tol=0.05, alpha=1e-6)


def test_targets():
    ma.assert_targets(log_density, chain(), **LOOSE)
    with failure("do not follow the log density"):
        ma.assert_targets(log_density, chain(mean=1), **LOOSE)


def test_gradient_matches():
    ma.assert_gradient_matches(log_density, lambda x: -x, start, points=10)
    with failure("failed.*sigma"):
        ma.assert_gradient_matches(log_density, lambda x: -x * [1, 1.01], start, points=10, names=["mu", "sigma"])


def test_calibrated():
    def check(variance):
        ma.assert_calibrated(
            lambda rng: {"mu": rng.normal()},
            lambda parameter, rng: rng.normal(parameter["mu"]),
            lambda y, seed, draws: {"mu": np.random.default_rng(seed).normal(y / 2, math.sqrt(variance), draws)},
            {"mu": lambda parameter, y: parameter["mu"], "residual": lambda parameter, y: y - parameter["mu"]},
            tol=0.06,
            alpha=1e-6,
            draws=10,
        )

    check(variance=0.5)
    with failure("assert_calibrated failed"):
        check(variance=0.05)


def test_converged():
    draws = np.random.default_rng(1).normal(size=(4, 1000, 2))

    ma.assert_converged(draws)
    draws[0, :, 1] += 1
    with failure(r"failed.*theta\[1\]"):
        ma.assert_converged({"theta": draws})


def test_baseline(tmp_path):
    def check(sampler, **more):
        ma.assert_matches_baseline(sampler, {"x": first}, tol=0.3, alpha=1e-6, path=tmp_path / "x.json", **more)

    check(chain(), accept=True, seed=1)
    check(chain(), seed=2, max_slowdown=math.inf)
    with failure("x has shifted.*pytest --mcmc-accept"):
        check(chain(mean=1))


def test_reference_is_matched_by_name_and_from_index_one(tmp_path):
    def check(mu):
        means = {"names": ["theta[1]", "theta[2]", "mu"], "mean_value": [1, 2, mu], "mcse_mean": [0.001] * 3}
        (tmp_path / "means.json").write_text(json.dumps(means))
        ma.assert_matches_reference(ma.from_runs(named_draws), tmp_path / "means.json", **LOOSE)

    check(mu=5)
    with failure("failed.*mu"):
        check(mu=6)


def test_run_as_shipped_needs_its_burn_in():
    far = ma.from_step(lambda rng: np.full(2, 100.0), autoregression())

    ma.assert_estimate_within(0, far.with_run_length(100, burn_in=30), first, **LOOSE)
    with failure("failed"):
        ma.assert_estimate_within(0, far.with_run_length(100), first, **LOOSE)


def test_ensemble_is_counted_in_sweeps():
    lengths = set()

    def run(seed, draws):
        lengths.add(draws)
        return np.random.default_rng(seed).normal(size=(draws, 6, 2))

    ma.assert_targets(log_density, ma.from_runs(run, walkers=6).with_run_length(50), **LOOSE)

    assert lengths == {50}


@pytest.mark.parametrize("shape_of_tau", [3, 4])
def test_detailed_balance_names_the_wrong_conditional(shape_of_tau):
    """The target is tau ~ Gamma(2.5, 1) and mu ~ N(0, 1 / tau), so tau given mu has a shape of 3."""

    def log_posterior(x):
        return 2 * math.log(x[1]) - x[1] * (1 + x[0] ** 2 / 2)

    def update_mu(x, rng):
        return [rng.normal(0, x[1] ** -0.5), x[1]]

    def update_tau(x, rng):
        x[1] = rng.gamma(shape_of_tau, 1 / (1 + x[0] ** 2 / 2))
        return x

    try:
        moves = {"mu": update_mu, "tau": update_tau}
        verdict = ma.assert_detailed_balance(log_posterior, lambda rng: [0, 1], moves, tol=0.1, alpha=1e-6)
    except ma.McmcAssertionError as error:
        verdict = error.verdict

    outcomes = {finding.name: finding.outcome for finding in verdict.findings}
    assert outcomes == {"mu": "passed", "tau": "passed" if shape_of_tau == 3 else "failed"}
