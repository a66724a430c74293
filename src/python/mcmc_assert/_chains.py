"""How you describe a sampler."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

Start = Callable[[np.random.Generator], Any]
Step = Callable[[Any, np.random.Generator], Any]
Run = Callable[[int, int], Any]


@dataclass(frozen=True)
class Kernel:
    start: Start
    step: Step


@dataclass(frozen=True)
class WholeRuns:
    run: Run
    warm_up: int
    start_cost: int
    walkers: int | None


@dataclass(frozen=True)
class Chain:
    """An immutable recipe for independent runs of a sampler. `from_step` and `from_runs` make one."""

    _source: Kernel | WholeRuns
    _names: tuple[str, ...] | None
    _run_length: int | None = None
    _burn_in: int = 0

    def with_run_length(self, draws: int, burn_in: int = 0) -> Chain:
        """The run as you ship it: checks are then about independent runs of exactly this many draws.

        Each first makes `burn_in` draws that are dropped, and nothing is assumed about how fast the chain mixes.
        """
        return replace(self, _run_length=_count(draws, "draws", 1), _burn_in=_count(burn_in, "burn_in", 0))


def from_step(start: Start, step: Step, *, names: Sequence[str] | None = None) -> Chain:
    """A chain from a start and a transition kernel.

    Args:
        start: `start(rng)` draws a first state: a vector, a number, an array of any shape, or a dict of those.
            Dispersed starts let a check notice separate modes.
        step: `step(x, rng)` returns the next state, and may change `x` in place. It must take all its randomness
            from `rng`, and must not adapt. Several chains take turns, so it must keep no state of its own.
        names: What messages call the coordinates.
    """
    require_functions(start=start, step=step)
    return Chain(Kernel(start, step), as_names(names))


def from_runs(
    run: Run, warm_up: int = 0, *, walkers: int | None = None, start_cost: int = 0, names: Sequence[str] | None = None
) -> Chain:
    """A chain from a sampler that makes a whole run in one call. It may warm up and adapt.

    Args:
        run: `run(seed, draws)` returns that many draws of one chain, without its warm-up: an array (draws, d), a dict
            of arrays, or ArviZ data. Seeds are from 1 to 2³¹ - 1. One short run comes first, to show the variables.
        warm_up: The steps that each run takes before its first draw. A plan makes fewer runs to save them.
        walkers: The size of an ensemble. Every length is then in sweeps, and arrays are (draws, walkers, d).
        start_cost: What else a call costs, in steps, such as compiling. A higher cost plans fewer, longer runs.
        names: What messages and references call the coordinates.
    """
    require_functions(run=run)
    size = None if walkers is None else _count(walkers, "walkers", 1)
    runs = WholeRuns(run, _count(warm_up, "warm_up", 0), _count(start_cost, "start_cost", 0), size)
    return Chain(runs, as_names(names))


def describe_sampler(chain: Chain) -> dict[str, Any]:
    """The fields of a check that tell the tool about a chain. The tool counts each walker's draws and steps."""
    if not isinstance(chain, Chain):
        raise TypeError(f"chain must come from from_step or from_runs, but is a {type(chain).__name__}.")

    source = chain._source
    walkers = 1 if isinstance(source, Kernel) else source.walkers or 1
    sampler: dict[str, Any] = {"steps": isinstance(source, Kernel)}
    if isinstance(source, WholeRuns):
        sampler |= {"warm_up": walkers * source.warm_up, "start_cost": source.start_cost, "walkers": source.walkers}
    if chain._run_length is not None:
        sampler |= {"run_length": walkers * chain._run_length, "burn_in": walkers * chain._burn_in}
    return {"sampler": sampler, "names": chain._names}


def as_names(names: Sequence[str] | None) -> tuple[str, ...] | None:
    if names is not None and (isinstance(names, str) or not all(isinstance(name, str) for name in names)):
        raise TypeError(f"names must be a list of strings, but is {names!r}.")
    if names is not None and len({name for name in names if name.strip()}) != len(names):
        raise ValueError(f"Each name must differ from the others, and none may be blank, but they are {names!r}.")
    return None if names is None else tuple(names)


def require_functions(**functions: Any) -> None:
    for name, function in functions.items():
        if not callable(function):
            raise TypeError(f"{name} must be a function, but is a {type(function).__name__}.")


def _count(value: int, name: str, least: int) -> int:
    count = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    if not least <= count < 2**31:
        raise ValueError(f"{name} must be from {least} to {2**31 - 1:,}, but was {value}.")
    return count
