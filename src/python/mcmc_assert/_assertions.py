"""The assertions. Each returns a verdict that passed, and raises `McmcAssertionError` with any other."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._chains import Chain, Start, Step, as_names, describe_sampler, require_functions
from ._draws import as_chains, read_draws
from ._functions import Function, Vectorized
from ._options import Options, running_test
from ._session import run_check
from ._states import FaultError
from ._verdict import Verdict
from ._worker import FitWorker, RecordedWorker, SamplerWorker

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

Path = str | os.PathLike[str]

# pytest leaves this module's frames out of its tracebacks.
__tracebackhide__ = True


def assert_estimate_within(
    expected: float,
    chain: Chain,
    f: Function,
    tol: float,
    alpha: float,
    *,
    bounds: tuple[float, float] | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Asserts that the mean of `f(x)` is `expected`.

    A correct sampler fails, and one that is off by `2 * tol` passes, with probability at most `alpha`. `bounds`
    declares the range of `f`, such as (0, 1) for an event.
    """
    claim = {"expected": expected, "tol": tol, "alpha": alpha, "bounds": bounds}
    return _check_chain("EstimateWithin", chain, _only(f), options, **claim)


def assert_quantile_within(
    expected: float, chain: Chain, f: Function, q: float, tol: float, alpha: float, **options: Unpack[Options]
) -> Verdict:
    """Asserts that the `q`-quantile of `f(x)` is `expected`. `tol` is in the units of `f`."""
    return _check_chain("QuantileWithin", chain, _only(f), options, expected=expected, q=q, tol=tol, alpha=alpha)


def assert_moments_within(
    mean: ArrayLike, covariance: ArrayLike, chain: Chain, tol: float, alpha: float, **options: Unpack[Options]
) -> Verdict:
    """Asserts the mean and the covariance matrix of the state. `tol` is in standard deviations."""
    moments = {"mean": np.asarray(mean, float).ravel(), "covariance": np.atleast_2d(np.asarray(covariance, float))}
    return _check_chain("MomentsWithin", chain, {}, options, tol=tol, alpha=alpha, **moments)


def assert_matches_reference(
    chain: Chain,
    reference: Path | Sequence[Path],
    tol: float,
    alpha: float,
    *,
    variables: Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Asserts that the draws agree with a reference, whose own Monte Carlo error is allowed for.

    Args:
        chain: Named variables are matched by name, also where the reference counts from 1. A plain vector must be in
            the reference's order.
        reference: One file or several, in the current folder or beside the test: posteriordb's means and squares, a
            table of names, values and standard errors, or reference draws.
        tol: In posterior standard deviations.
        variables: Those of the reference that are checked; all by default.
    """
    files = [reference] if isinstance(reference, str | os.PathLike) else list(reference)
    claim = {"reference": [_locate(file) for file in files], "variables": as_names(variables)}
    return _check_chain("MatchesReference", chain, {}, options, tol=tol, alpha=alpha, **claim)


def assert_matches_baseline(
    chain: Chain,
    statistics: Mapping[str, Function],
    tol: float,
    alpha: float,
    *,
    path: Path | None = None,
    accept: bool | None = None,
    max_slowdown: float | None = None,
    tolerances: Mapping[str, float] | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Asserts that the means of some statistics, and the sampler's efficiency, are those of a stored run.

    Args:
        path: The baseline, relative to the test's file. By default it is named after the test, and lies beside it.
        accept: Whether this run replaces a missing or changed baseline. By default `--mcmc-accept` decides.
        max_slowdown: The factor by which the variance per step may grow: 2 by default, and `math.inf` for any.
        tolerances: By name, for statistics on another scale than `tol`.
    """
    test, name = running_test(), options.get("name")
    if path is None:
        test.claim_baseline(name)

    baseline = {
        "name": name if path is None else None,
        "path": path,
        "accept": (test.accepts_baselines or None) if accept is None else accept,
        "max_slowdown": max_slowdown,
        "tolerances": tolerances,
    }
    named = _named("statistics", statistics)
    return _check_chain("MatchesBaseline", chain, named, options, baseline=baseline, tol=tol, alpha=alpha)


def assert_targets(
    log_density: Function, chain: Chain, tol: float, alpha: float, **options: Unpack[Options]
) -> Verdict:
    """Asserts that a sampler draws from a density, when no true value is known.

    `log_density(x)` is up to a constant, and -inf outside the support. For a normal target, a `tol` of 0.05 catches a
    shift of about 0.1 standard deviations. A mode that the sampler never reaches can go unseen.
    """
    require_functions(log_density=log_density)
    sampler = describe_sampler(chain)
    worker = SamplerWorker.of(chain, log_density=log_density)
    return run_check("Targets", worker, options, tol=tol, alpha=alpha, **sampler)


def assert_detailed_balance(
    log_density: Function,
    start: Start,
    moves: Mapping[str, Step],
    tol: float,
    alpha: float,
    *,
    names: Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Asserts that each `move(x, rng)` keeps detailed balance for a density, and names those that do not.

    Nothing has to mix. A sweep in a fixed order is not balanced even if it is right, so give its parts as separate
    moves. `start(rng)` gives a state inside the support, and `tol` is in standard deviations.
    """
    require_functions(log_density=log_density, start=start)
    worker = SamplerWorker(start, log_density=log_density, moves=list(_named("moves", moves).items()))
    return run_check("DetailedBalance", worker, options, moves=list(moves), names=as_names(names), tol=tol, alpha=alpha)


def assert_gradient_matches(
    log_density: Function,
    gradient: Function,
    at: Start,
    *,
    points: int = 100,
    names: Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Asserts that `gradient(x)` is that of the log density, at points that `at(rng)` draws.

    It compares with finite differences and their own estimated error, so there is no tolerance and no alpha.
    """
    require_functions(log_density=log_density, gradient=gradient, at=at)
    if isinstance(gradient, Vectorized):
        raise TypeError("gradient is called at one state at a time, so it cannot be vectorized.")
    worker = SamplerWorker(at, log_density=log_density, gradient_function=gradient, start_name="at")
    return run_check("GradientMatches", worker, options, points=points, names=as_names(names))


def assert_calibrated(
    prior: Start,
    data: Callable[[Any, np.random.Generator], Any],
    fit: Callable[[Any, int, int], Any],
    statistics: Mapping[str, Callable[[Any, Any], Any]],
    tol: float,
    alpha: float,
    *,
    draws: int = 100,
    **options: Unpack[Options],
) -> Verdict:
    """Asserts that a whole fit, model code included, is calibrated on data simulated from the prior.

    Args:
        prior: `prior(rng)` draws a parameter.
        data: `data(parameter, rng)` simulates data, which may be any object.
        fit: `fit(y, seed, draws)` returns that many posterior draws, as a run of `from_runs` does. Named variables are
            matched to those of a prior that returns a dict, and are otherwise joined in their order.
        statistics: Each `statistic(parameter, y)` is ranked. Include one that uses `y`, such as the log-likelihood,
            since a fit that ignores the data passes without.
        tol: On the mean rank, and below 0.25. For a normal posterior, 0.03 catches a shift of 0.22 deviations.
    """
    require_functions(prior=prior, data=data, fit=fit)
    worker = FitWorker(prior, data, fit, _named("statistics", statistics))
    return run_check("Calibrated", worker, options, statistics=list(statistics), draws=draws, tol=tol, alpha=alpha)


def assert_converged(
    draws: Any,
    *,
    max_rhat: float | None = None,
    min_ess: float | None = None,
    max_divergences: int | None = None,
    may_be_constant: Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Verdict:
    """Asserts that recorded draws pass the usual diagnostics. These have no error rate.

    Args:
        draws: ArviZ data, an array (chains, draws, ...), or a dict of such arrays, which may have one for `diverging`.
        max_rhat: 1.01 by default.
        min_ess: For the bulk and the tails, over all chains; 400 by default.
        max_divergences: By default they are only noted.
        may_be_constant: Variables that are constant by construction.
    """
    try:
        recorded = read_draws(draws, "the sampler")
    except FaultError as fault:
        raise ValueError(f"These draws cannot be used: {fault}") from fault.__cause__

    names, chains, table = as_chains(recorded)
    limits = {"max_rhat": max_rhat, "min_ess": min_ess, "max_divergences": max_divergences}
    about = {"chains": chains, "are_walkers": recorded.are_walkers, "may_be_constant": as_names(may_be_constant)}
    return run_check("Converged", RecordedWorker(table), options, names=names, recorded=limits | about)


def _check_chain(
    check: str, chain: Chain, statistics: Mapping[str, Function], options: Options, /, **claim: Any
) -> Verdict:
    sampler = describe_sampler(chain)
    worker = SamplerWorker.of(chain, statistics=statistics)
    return run_check(check, worker, options, statistics=list(statistics), **sampler, **claim)


def _locate(file: Path) -> Path:
    beside_the_test = os.path.join(os.path.dirname(running_test().file), file)
    return beside_the_test if os.path.exists(beside_the_test) and not os.path.exists(file) else file


def _only(f: Function) -> dict[str, Function]:
    require_functions(f=f)
    name = getattr(f, "__name__", "")
    return {name if name.isidentifier() else "f": f}


def _named(argument: str, functions: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(functions, Mapping) or not all(isinstance(name, str) for name in functions):
        raise TypeError(f"{argument} must be a dict from names to functions.")
    require_functions(**functions)
    return dict(functions)
