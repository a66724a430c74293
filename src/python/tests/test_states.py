"""Functions get their states in the form that the sampler gave."""

import math
from types import SimpleNamespace

import mcmc_assert as ma
import numpy as np
import pytest
import xarray
from samplers import LOOSE, chain, log_density, named_draws, named_log_density


def arviz_data(chains, draws, seed=1, divergences=0):
    """The groups of ArviZ's InferenceData, with the axes of theta in an unusual order."""
    runs = [named_draws([seed, index], draws) for index in range(chains)]
    mu, theta = (np.stack([run[name] for run in runs]) for name in ("mu", "theta"))
    diverging = np.arange(mu.size).reshape(mu.shape) < divergences
    return SimpleNamespace(
        posterior=xarray.Dataset(
            {"mu": (("chain", "draw"), mu), "theta": (("school", "draw", "chain"), theta.T)}, {"school": ["A", "B"]}
        ),
        sample_stats=xarray.Dataset({"diverging": (("chain", "draw"), diverging)}),
    )


def test_number():
    sampler = ma.from_step(lambda rng: 0, lambda x, rng: rng.normal())

    ma.assert_estimate_within(math.exp(-0.5), sampler, math.cos, **LOOSE)


def test_list_keeps_a_slice_a_copy():
    def step(x, rng):
        y = x[:]
        y[rng.integers(2)] += 2.4 * rng.normal()
        return y if math.log(rng.random()) < log_density(y) - log_density(x) else x

    ma.assert_estimate_within(1, ma.from_step(lambda rng: [0, 0], step), lambda x: x[0] ** 2, tol=0.3, alpha=1e-6)


def test_integers_serve_as_indices():
    weights = np.array([1, 2, 6])
    sampler = ma.from_step(lambda rng: np.zeros((1, 2), int), lambda x, rng: rng.integers(3, size=(1, 2)))

    ma.assert_estimate_within(3, sampler, lambda x: weights[x[0, 1]], **LOOSE)


def test_dict_changed_in_place_and_shared_by_every_start():
    shared = {"mu": 5.0, "theta": np.array([1.0, 2.0])}

    def step(state, rng):
        state["mu"] = rng.normal(5)
        state["theta"][:] = rng.normal([1, 2])
        return state

    ma.assert_targets(named_log_density, ma.from_step(lambda rng: shared, step), **LOOSE)

    assert shared["mu"] == 5


def test_named_draw_is_a_vector_too():
    def f(x):
        assert x[0] == x["mu"] == dict(x.copy())["mu"]
        return x[2] + x["theta"][0]

    ma.assert_estimate_within(3, ma.from_runs(named_draws), f, **LOOSE)


def test_arviz_run_has_its_names_and_divergences():
    runs = ma.from_runs(lambda seed, draws: arviz_data(1, draws, seed, divergences=1))

    with pytest.raises(AssertionError, match=r"(?s)mean of theta\[1\].*diverged"):
        ma.assert_moments_within([5, 1, 3], np.eye(3), runs, **LOOSE)


def test_recorded_arviz_data_have_their_labels_and_divergences():
    data = arviz_data(4, 1000, divergences=3)

    verdict = ma.assert_converged(data, max_divergences=3)

    assert {"mu", "theta[A]", "theta[B]"} <= {finding.name for finding in verdict.findings}
    with pytest.raises(AssertionError, match=r"failed.*3.*diverge"):
        ma.assert_converged(data, max_divergences=0)


def test_more_chains_than_draws_need_named_dimensions():
    walkers = np.random.default_rng(1).normal(size=(1000, 32))
    walkers[:, 0] += 5

    for draws in (walkers, {"mu": walkers}):
        with pytest.raises(ValueError, match=r"\(chains, draws, \.\.\.\).*1,000 chains of 32 draws.*swapaxes"):
            ma.assert_converged(draws)
    with pytest.raises(AssertionError, match="failed"):
        ma.assert_converged(walkers.swapaxes(0, 1))
    ma.assert_converged(xarray.Dataset({"mu": (("chain", "draw"), walkers[:, 1:])}), max_rhat=1.1)


def test_vectorized_density_gives_the_same_verdict_in_fewer_calls():
    sizes = []

    @ma.vectorized
    def at_once(x):
        sizes.append(len(x))
        return named_log_density(x)

    one, other = (ma.assert_targets(f, ma.from_runs(named_draws), **LOOSE) for f in (named_log_density, at_once))

    assert one.steps == other.steps
    assert one.findings[0].estimate == pytest.approx(other.findings[0].estimate, abs=1e-6)
    assert np.mean(sizes) > 2


def test_statistic_may_change_its_argument():
    def f(x):
        x += 10
        return x[0]

    ma.assert_estimate_within(10, chain(), f, **LOOSE)
