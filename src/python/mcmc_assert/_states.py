"""States as your functions know them, and as rows of numbers for the tool."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Table: TypeAlias = NDArray[np.float64]


class FaultError(Exception):
    """One of your functions broke its contract. The check fails with these words, which start in lower case."""


def as_numbers(value: Any, culprit: str) -> NDArray[Any]:
    """An array of real numbers. NumPy by itself would take None for NaN, and drop an imaginary part."""
    try:
        array = np.asarray(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise FaultError(f"{culprit} returned a {type(value).__name__} that is no array of numbers: {error}") from error
    if array.dtype.kind not in "biuf":
        found = "None" if value is None else f"a {type(value).__name__} of {array.dtype}"
        raise FaultError(f"{culprit} returned {found} in place of real numbers.")
    return array


@dataclass(frozen=True)
class Variable:
    """One array in a state, and its columns in a row. The name is None where it is the whole state."""

    name: str | None
    shape: tuple[int, ...]
    columns: slice
    integer_type: np.dtype[Any] | None

    def element_names(self) -> list[str]:
        name = "x" if self.name is None else self.name
        return [f"{name}[{','.join(map(str, index))}]" if index else name for index in np.ndindex(self.shape)]

    def take(self, rows: Table) -> Any:
        """Its value in a row, or in each row of a table. Integers come back as such wherever they are still whole."""
        values = rows[..., self.columns].reshape(rows.shape[:-1] + self.shape)
        if self.integer_type is not None:
            with np.errstate(invalid="ignore"):
                whole = values.astype(self.integer_type)
            values = whole if (whole == values).all() else values
        return values[()]


class NamedVector(np.ndarray[Any, np.dtype[np.float64]]):
    """A draw of several variables. It is a vector, and `x["mu"]` gives a variable in its own shape."""

    variables: Mapping[str | None, Variable] = {}

    def __getitem__(self, key: Any) -> Any:
        plain = self.view(np.ndarray)
        return self.variables[key].take(plain) if isinstance(key, str) else plain[key]

    def __array_finalize__(self, source: Any) -> None:
        # A copy keeps the names.
        if isinstance(source, NamedVector) and source.shape == self.shape:
            self.variables = source.variables

    def keys(self) -> Iterable[str | None]:
        return self.variables.keys()


class ListVector(np.ndarray[Any, np.dtype[np.float64]]):
    """A state that began as a list. Code for lists takes `x[:]` for a copy, so here it is one."""

    def __getitem__(self, key: Any) -> Any:
        item = super().__getitem__(key)
        return item.copy() if type(key) is slice else item


class Layout:
    """How states lie in rows. It is learnt from one state: a number, an array, a list, or a dict of those."""

    def __init__(self, state: Any, culprit: str, *, as_vector: bool = False) -> None:
        """`as_vector` has a dict given back as a `NamedVector`."""
        self.is_named = isinstance(state, Mapping)
        self._as_vector = as_vector
        self._is_list = isinstance(state, list | tuple | ListVector)
        self.variables: dict[str | None, Variable] = {}
        self.size = 0
        for name, value in state.items() if self.is_named else [(None, state)]:
            array = as_numbers(value, culprit)
            is_integer = array.dtype.kind != "f" and not isinstance(value, list | tuple)
            columns = slice(self.size, self.size + array.size)
            self.variables[name] = Variable(name, array.shape, columns, array.dtype if is_integer else None)
            self.size += array.size
        if self.size == 0:
            raise FaultError(f"{culprit} returned a state without any numbers.")

        only = self.variables.get(None)
        self._vector_shape = (self.size,) if only is not None and only.shape == (self.size,) else None
        self._is_float_vector = self._vector_shape is not None and only is not None and only.integer_type is None

    @property
    def names(self) -> list[str] | None:
        names = [name for variable in self.variables.values() for name in variable.element_names()]
        return names if self.is_named else None

    def adopt(self, state: Any) -> Any:
        """A state that one of your functions returned, as the next one gets it. Only a list is changed."""
        return np.array(state, dtype=float).view(ListVector) if isinstance(state, list | tuple) else state

    def write(self, state: Any, row: Table, culprit: str) -> None:
        """Puts a state into a row, or with more axes in front, several states into a table."""
        if type(state) is np.ndarray and state.shape == row.shape == self._vector_shape and state.dtype.kind == "f":
            row[:] = state
            return

        for variable, value in zip(self.variables.values(), self._parts(state, culprit), strict=True):
            array, expected = as_numbers(value, culprit), row.shape[:-1] + variable.shape
            # A number and a vector of one are often mixed, and mean the same.
            is_one_number = math.prod(variable.shape) == 1 and array.size == math.prod(expected)
            if array.shape != expected and not is_one_number:
                what = "an array" if variable.name is None else variable.name
                raise FaultError(f"{culprit} returned {what} of shape {array.shape} in place of {expected}.")
            row[..., variable.columns] = array.reshape((*row.shape[:-1], -1))

    def states(self, table: Table) -> Iterable[Any]:
        """The state in each row. They share the table's memory."""
        if self._is_float_vector and not self._is_list:
            return table
        return map(self.restore, table)

    def restore(self, rows: Table) -> Any:
        """The state in a row. For a table, each of its arrays has one more axis in front."""
        if not self.is_named:
            value = self.variables[None].take(rows)
            return value.view(ListVector) if self._is_list else value
        if not self._as_vector:
            return {name: variable.take(rows) for name, variable in self.variables.items()}
        vector = rows.view(NamedVector)
        vector.variables = self.variables
        return vector

    def _parts(self, state: Any, culprit: str) -> list[Any]:
        if not self.is_named:
            return [state]
        if not isinstance(state, Mapping) or state.keys() != self.variables.keys():
            found = list(state) if isinstance(state, Mapping) else f"a {type(state).__name__}"
            raise FaultError(f"{culprit} returned {found} in place of the variables {list(self.variables)}.")
        return [state[name] for name in self.variables]
