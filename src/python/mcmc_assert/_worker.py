"""Answers each of the tool's requests by calling your functions."""

from __future__ import annotations

import copy
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._chains import Chain, Kernel, Start, Step, WholeRuns
from ._draws import as_one_run, read_draws
from ._functions import Answer, Function, as_number, describe, states_at, statistics_at, values_at
from ._states import FaultError, Layout, Table

NO_ROWS: Table = np.empty((0, 0))

# A block of steps ends after this many seconds, so that a slow sampler takes few that are not needed.
_LONGEST_BLOCK = 0.05


def _missing(*_: Any) -> Any:
    raise NotImplementedError("The tool asked for a function that this check does not have.")


@dataclass
class SamplerWorker:
    """Serves a sampler, and functions of its states. Each public method answers the request of its name."""

    start_function: Start = _missing
    step_function: Step = _missing
    runs: WholeRuns | None = None
    statistics: Mapping[str, Function] = field(default_factory=dict)
    log_density: Function = _missing
    gradient_function: Function = _missing
    moves: Sequence[tuple[str, Step]] = ()
    start_name: str = "start"

    _layout: Layout | None = None
    _chains: dict[int, tuple[Any, np.random.Generator]] = field(default_factory=dict)

    @staticmethod
    def of(chain: Chain, **functions: Any) -> SamplerWorker:
        source = chain._source
        if isinstance(source, Kernel):
            return SamplerWorker(source.start, source.step, **functions)
        return SamplerWorker(runs=source, **functions)

    @property
    def layout(self) -> Layout:
        assert self._layout is not None, "The tool asks for a start or a run first."
        return self._layout

    @property
    def starts_from_integers(self) -> bool:
        if self.runs is not None or self._layout is None:
            return False
        return any(one.shape and one.integer_type is not None for one in self._layout.variables.values())

    def start(self, chain: int, seed: int) -> Answer:
        rng = np.random.default_rng(seed)
        try:
            state = self.start_function(rng)
        except Exception as error:
            return Answer(NO_ROWS, error)

        is_first = self._layout is None
        self._layout = self._layout or Layout(state, self.start_name)
        table = np.empty((1, self.layout.size))
        self.layout.write(state, table[0], self.start_name)
        self._keep(chain, self.layout.adopt(state), rng)
        return Answer(table, details={"names": self.layout.names} if is_first else None)

    def step(self, chain: int, count: int) -> Answer:
        (state, rng), layout = self._chains[chain], self.layout
        table = np.empty((count, layout.size))
        deadline = time.perf_counter() + _LONGEST_BLOCK
        taken = 0
        for row in table:
            try:
                state = self.step_function(state, rng)
            except Exception as error:
                return Answer(self._with_statistics(table[:taken]), error)
            layout.write(state, row, "step")
            state = layout.adopt(state)
            taken += 1
            if time.perf_counter() > deadline:
                break
        self._keep(chain, state, rng)
        return Answer(self._with_statistics(table[:taken]))

    def draws(self, seed: int, count: int) -> Answer:
        assert self.runs is not None
        walkers = self.runs.walkers or 1
        sweeps = -(-count // walkers)
        try:
            returned = self.runs.run(seed, sweeps)
        except Exception as error:
            return Answer(NO_ROWS, error)

        draws = read_draws(returned, "run")
        run = as_one_run(draws, sweeps, self.runs.walkers, "run")
        details: dict[str, Any] = {"diverged": draws.diverging is not None and bool(draws.diverging.any())}
        if self._layout is None:
            self._layout = Layout(_first_draw(run), "run", as_vector=True)
            details["names"] = self.layout.names
        table = np.empty((sweeps * walkers, self.layout.size))
        self.layout.write(run, table, "run")
        return Answer(self._with_statistics(table[:count]), details=details)

    # The tool chooses these points, and some are outside the support. NumPy's warnings about those would mislead.
    def density(self, points: Table) -> Answer:
        with np.errstate(all="ignore"):
            return values_at(self.log_density, self.layout, points, "the log density")

    def gradient(self, points: Table) -> Answer:
        with np.errstate(all="ignore"):
            return states_at(self.gradient_function, self.layout, points, "the gradient")

    def move(self, points: Table, index: int, seed: int) -> Answer:
        (name, move), rng = self.moves[index], np.random.default_rng(seed)
        with np.errstate(all="ignore"):
            return states_at(lambda state: move(state, rng), self.layout, points, f"the move '{name}'")

    def _keep(self, chain: int, state: Any, rng: np.random.Generator) -> None:
        # Chains take turns, and a start or a step may return the same object to each.
        self._chains[chain] = (copy.deepcopy(state), rng)

    def _with_statistics(self, table: Table) -> Table:
        if not self.statistics or len(table) == 0:
            return table
        return np.hstack([table, *statistics_at(self.statistics, self.layout, table)])


@dataclass
class FitWorker:
    """Serves a prior, a data model and a fit. It keeps the latest parameter and data, which the tool never sees."""

    prior_function: Start
    data_function: Callable[[Any, np.random.Generator], Any]
    fit_function: Callable[[Any, int, int], Any]
    statistics: Mapping[str, Callable[[Any, Any], Any]]

    _parameter: Any = None
    _data: Any = None

    def prior(self, seed: int) -> Answer:
        try:
            self._parameter = copy.deepcopy(self.prior_function(np.random.default_rng(seed)))
        except Exception as error:
            return Answer(NO_ROWS, error)
        self._layout = Layout(self._parameter, "prior")
        self._parameter = self._layout.adopt(self._parameter)
        return Answer(NO_ROWS)

    def data(self, seed: int) -> Answer:
        try:
            self._data = self.data_function(copy.deepcopy(self._parameter), np.random.default_rng(seed))
        except Exception as error:
            return Answer(NO_ROWS, error)
        return Answer(np.array([self._statistics_at(self._parameter)]))

    def fit(self, seed: int, count: int) -> Answer:
        try:
            returned = self.fit_function(self._data, seed, count)
        except Exception as error:
            return Answer(NO_ROWS, error)

        table = np.empty((count, self._layout.size))
        self._layout.write(
            self._like_the_prior(as_one_run(read_draws(returned, "fit"), count, None, "fit")), table, "fit"
        )
        return Answer(np.array([self._statistics_at(draw) for draw in self._layout.states(table)]))

    def _like_the_prior(self, run: Any) -> Any:
        """Leaves out the variables that a fit derives. For a prior without names, they are joined in their order."""
        if not isinstance(run, Mapping):
            return run
        if self._layout.is_named:
            return {name: array for name, array in run.items() if name in self._layout.variables}
        arrays = list(run.values())
        return arrays[0] if len(arrays) == 1 else np.hstack([array.reshape(len(array), -1) for array in arrays])

    def _statistics_at(self, parameter: Any) -> list[float]:
        values = []
        for name, statistic in self.statistics.items():
            try:
                value = statistic(parameter, self._data)
            except Exception as error:
                raise FaultError(f"{name} raised an exception at {parameter!r:.300}: {describe(error)}") from error
            values.append(value if isinstance(value, float) else as_number(value, name))
        return values


@dataclass
class RecordedWorker:
    """Serves draws that have been made already."""

    table: Table

    def recorded(self) -> Answer:
        return Answer(self.table)


def _first_draw(run: Any) -> Any:
    return {name: array[0] for name, array in run.items()} if isinstance(run, Mapping) else run[0]
