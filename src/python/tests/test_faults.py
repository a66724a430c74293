"""What happens when a function, an argument or the tool is at fault."""

import os
import signal
import subprocess
import time
import traceback

import mcmc_assert as ma
import numpy as np
import pytest
from samplers import LOOSE, autoregression, chain, first, log_density, normal_draws, start


@pytest.fixture(autouse=True)
def tools(monkeypatch):
    """The processes that a test started. None may be left."""
    started = []

    class Watched(subprocess.Popen):
        def __init__(self, *arguments, **keywords):
            super().__init__(*arguments, **keywords)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Watched)
    yield started
    assert all(process.returncode is not None for process in started)


def breaks_in_the_tail(x, *_):
    if np.max(x[..., 0]) > 2:
        raise ZeroDivisionError("in the tail")
    return x


def mean_of(sampler, f=first, **options):
    return ma.assert_estimate_within(0, sampler, f, **LOOSE | options)


@pytest.mark.parametrize(
    "check",
    [
        lambda: mean_of(ma.from_step(start, lambda x, rng: autoregression()(breaks_in_the_tail(x), rng))),
        lambda: mean_of(ma.from_runs(lambda seed, draws: breaks_in_the_tail(3 + normal_draws(seed, draws)))),
        lambda: mean_of(chain(), lambda x: breaks_in_the_tail(x)[0]),
        lambda: ma.assert_targets(lambda x: log_density(breaks_in_the_tail(x)), chain(), **LOOSE),
        lambda: ma.assert_targets(ma.vectorized(lambda x: breaks_in_the_tail(x)[:, 0]), chain(), **LOOSE),
    ],
    ids=["step", "run", "statistic", "density", "vectorized"],
)
def test_exception_arrives_with_its_traceback(check):
    with pytest.raises(ma.McmcAssertionError, match=r"raised an exception.*ZeroDivisionError: in the tail") as raised:
        check()

    assert traceback.extract_tb(raised.value.__cause__.__traceback__)[-1].name == "breaks_in_the_tail"


@pytest.mark.parametrize(
    ("check", "words"),
    [
        (lambda: mean_of(ma.from_step(start, lambda x, rng: None)), "step returned None"),
        (lambda: mean_of(ma.from_step(start, lambda x, rng: x[0])), r"shape \(\) in place of \(2,\)"),
        (lambda: mean_of(ma.from_runs(lambda seed, draws: normal_draws(seed, draws).T)), r"shape \(2, 1024\)"),
        (lambda: mean_of(ma.from_runs(lambda seed, draws: normal_draws(1, draws))), "ignores its seed"),
        (lambda: mean_of(ma.from_step(lambda rng: np.array([0, 1]), lambda x, rng: None)), "array of integers"),
        (lambda: ma.assert_gradient_matches(lambda x: -x * x / 2, np.negative, start), "in place of one number"),
    ],
    ids=["none", "scalar", "transposed", "seed", "integers", "unsummed"],
)
def test_broken_contract_is_named(check, words):
    with pytest.raises(ma.McmcAssertionError, match=words):
        check()


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"tol": float("nan")}, ValueError, "tol must be"),
        ({"seed": 1.5}, ValueError, "seed .* wrong type"),
        ({"sed": 1}, TypeError, "no argument named 'sed'"),
    ],
)
def test_bad_argument_is_no_verdict(options, kind, words):
    with pytest.raises(kind, match=words):
        mean_of(chain(), **options)


def test_printing_disturbs_nothing():
    def run(seed, draws):
        os.write(1, b"@mcmc table 1 0 0\n")
        return normal_draws(seed, draws)

    mean_of(ma.from_runs(run))


def test_ctrl_c_ends_the_check():
    def step(x, rng):
        signal.raise_signal(signal.SIGINT)

    # A shell starts its background jobs with the signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            mean_of(ma.from_step(start, step))
    finally:
        signal.signal(signal.SIGINT, handler)


def test_time_limit_that_passes_during_a_call(tools):
    seeds = []

    def run(seed, draws):
        seeds.append(seed)
        if len(seeds) > 1:
            tools[0].wait()
        return normal_draws(seed, draws)

    with pytest.raises(ma.McmcAssertionError, match=r"inconclusive.*time_limit"):
        mean_of(ma.from_runs(run), time_limit=0.5)


def test_killed_tool_is_no_verdict(tools):
    def step(x, rng):
        tools[0].kill()
        time.sleep(0.01)
        return x

    with pytest.raises(ma.ToolError, match="before it had a verdict"):
        mean_of(ma.from_step(start, step))
