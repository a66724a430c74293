"""Calls your functions at many states."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ._states import FaultError, Layout, Table, as_numbers

Function = Callable[[Any], Any]


class Answer(NamedTuple):
    """A table for the tool. If a function raised an exception, it has the rows before that."""

    table: Table
    error: Exception | None = None
    details: Mapping[str, Any] | None = None


class Vectorized:
    def __init__(self, function: Function) -> None:
        functools.update_wrapper(self, function, updated=())
        self._function = function

    def __call__(self, states: Any) -> Any:
        return self._function(states)


def vectorized(function: Function) -> Function:
    """Declares that a log density or a statistic takes many states at once.

    It is given an array with one more axis in front, such as (n, d) for vectors, and returns n values.
    """
    return Vectorized(function)


def describe(error: BaseException) -> str:
    # Some libraries explain an error in pages, which the traceback still shows.
    text = " ".join(str(error).split())[:300].rstrip(".")
    return f"{type(error).__name__}: {text}." if text else f"{type(error).__name__}."


def as_number(value: Any, culprit: str) -> float:
    array = as_numbers(value, culprit)
    if array.size != 1:
        raise FaultError(f"{culprit} returned an array of shape {array.shape} in place of one number.")
    return float(array.item())


def values_at(function: Function, layout: Layout, points: Table, culprit: str) -> Answer:
    """A column of the function's values, as far as its first exception. The function may change the points."""
    if isinstance(function, Vectorized):
        return _values_at_once(function, layout, points, culprit)

    values: list[float] = []
    for state in layout.states(points):
        try:
            value = function(state)
        except Exception as error:
            return Answer(_column(values), error)
        values.append(value if isinstance(value, float) else as_number(value, culprit))
    return Answer(_column(values))


def statistics_at(statistics: Mapping[str, Function], layout: Layout, draws: Table) -> list[Table]:
    """A column for each statistic. These are the sampler's own draws, so an exception is a fault."""
    columns = []
    for name, statistic in statistics.items():
        column, error, _ = values_at(statistic, layout, draws.copy(), name)
        if error is not None:
            at = np.array2string(draws[len(column)], separator=", ", threshold=16)
            raise FaultError(f"{name} raised an exception at the draw {at}: {describe(error)}") from error
        columns.append(column)
    return columns


def states_at(function: Function, layout: Layout, points: Table, culprit: str) -> Answer:
    """As `values_at`, for a function that returns something in the shape of a state."""
    results = np.empty_like(points)
    for index, state in enumerate(layout.states(points)):
        try:
            result = function(state)
        except Exception as error:
            return Answer(results[:index], error)
        layout.write(result, results[index], culprit)
    return Answer(results)


def _values_at_once(function: Function, layout: Layout, points: Table, culprit: str) -> Answer:
    try:
        returned = function(layout.restore(points.copy()))
    except Exception as error:
        if len(points) == 1:
            return Answer(_column([]), error)
        return _values_by_halves(function, layout, points, culprit)

    values = as_numbers(returned, culprit)
    if values.size != len(points):
        raise FaultError(f"{culprit} is vectorized, but gave shape {values.shape} for {len(points):,} states.")
    return Answer(_column(values))


def _values_by_halves(function: Function, layout: Layout, points: Table, culprit: str) -> Answer:
    """Finds the first state at which a vectorized function raises an exception."""
    first, second = np.array_split(points, 2)
    before = _values_at_once(function, layout, first, culprit)
    if before.error is not None:
        return before
    after = _values_at_once(function, layout, second, culprit)
    return Answer(np.vstack([before.table, after.table]), after.error)


def _column(values: Any) -> Table:
    return np.array(values, dtype=np.float64).reshape(-1, 1)
