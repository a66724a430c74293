"""Many draws at once, as samplers return them: an array, a dict of arrays, or ArviZ data."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._states import FaultError, Table, Variable, as_numbers

# What NumPyro, PyMC and Stan call the flag of a divergent transition.
_DIVERGENCE_FLAGS = ("diverging", "divergent__")


@dataclass
class Draws:
    """Arrays by name, with the draws' axes in front. A lone array has the name None."""

    arrays: dict[str | None, NDArray[Any]]
    diverging: NDArray[Any] | None = None
    energy: NDArray[Any] | None = None
    has_chain_axis: bool = False
    """Set for ArviZ data, whose arrays begin with the axes chain and draw."""
    are_walkers: bool = False
    labels: dict[str | None, list[list[str]]] = field(default_factory=dict)
    """For ArviZ data, the coordinates along each further axis."""


def read_draws(returned: Any, culprit: str) -> Draws:
    posterior = getattr(returned, "posterior", returned)
    if hasattr(posterior, "data_vars"):
        return _read_arviz(posterior, getattr(returned, "sample_stats", None), culprit)
    if not hasattr(returned, "keys"):
        return Draws({None: as_numbers(returned, culprit)})

    # By its keys, since a data frame and NumPy's npz files are no Mapping.
    arrays: dict[str | None, NDArray[Any]] = {
        str(key): as_numbers(returned[key], culprit)
        for key in returned.keys()  # noqa: SIM118
    }
    flags = [arrays.pop(name) for name in _DIVERGENCE_FLAGS if name in arrays]
    return Draws(arrays, diverging=flags[0] if flags else None)


def as_one_run(draws: Draws, count: int, walkers: int | None, culprit: str) -> Any:
    """An array or a dict of them, with one axis of draws in front. Walkers are taken sweep by sweep."""
    arrays = {}
    for name, array in draws.arrays.items():
        if draws.has_chain_axis and walkers is None and len(array) > 1:
            raise FaultError(f"{culprit} returned {len(array)} chains. Each call is one run, so ask for one chain.")
        if draws.has_chain_axis:
            array = array[0] if walkers is None else array.swapaxes(0, 1)

        leading = (count,) if walkers is None else (count, walkers)
        if array.shape[: len(leading)] != leading:
            raise FaultError(
                f"{culprit} was asked for {count:,} draws, and returned {name or 'an array'} of shape {array.shape}, "
                f"which does not begin with ({', '.join(map(str, leading))}). Return just those, without the warm-up."
            )
        arrays[name] = array.reshape(count * (walkers or 1), *array.shape[len(leading) :])
    return arrays.get(None, arrays)


def as_chains(draws: Draws) -> tuple[list[str], int, Table]:
    """The name of each number, the count of chains, and a row for each chain of each name."""
    shapes = {array.shape[:2] for array in draws.arrays.values()}
    if len(shapes) != 1 or len(shape := shapes.pop()) != 2 or 0 in shape:
        found = ", ".join(f"{name or 'the array'} is {array.shape}" for name, array in draws.arrays.items())
        raise ValueError(
            f"Every array must begin with the same two axes, chain and draw, but {found or 'none is given'}."
        )
    # Read the wrong way round, a chain that is far off is a few odd draws in every chain, and would pass.
    if shape[0] > shape[1] and not draws.has_chain_axis:
        raise ValueError(
            f"The axes must be (chains, draws, ...), but these would be {shape[0]:,} chains of {shape[1]:,} draws. "
            "If the draws come first, as in emcee's get_chain(), pass array.swapaxes(0, 1). If you do have more chains "
            "than draws, pass ArviZ data or an xarray Dataset, with dimensions named chain and draw."
        )

    names: list[str] = []
    columns = []
    for name, array in draws.arrays.items():
        if labels := draws.labels.get(name):
            names += [f"{name}[{','.join(index)}]" for index in itertools.product(*labels)]
        else:
            names += Variable(name, array.shape[2:], slice(0), None).element_names()
        columns.append(array.reshape(*shape, -1))

    # The tool knows the sampler's own columns by Stan's names.
    if draws.diverging is not None:
        names.append("divergent__")
        columns.append(draws.diverging.reshape(*shape, -1).any(axis=2, keepdims=True))
    if draws.energy is not None and draws.energy.shape == shape:
        names.append("energy__")
        columns.append(draws.energy.reshape(*shape, 1))
    table = np.concatenate(columns, axis=2, dtype=np.float64)
    return names, shape[0], np.moveaxis(table, 2, 0).reshape(-1, shape[1])


def _read_arviz(posterior: Any, statistics: Any, culprit: str) -> Draws:
    draws = Draws({}, has_chain_axis=True, are_walkers=posterior.attrs.get("inference_library") == "emcee")
    for name, variable in posterior.data_vars.items():
        if not {"chain", "draw"} <= set(variable.dims):
            raise FaultError(f"{culprit} returned {name} without the dimensions chain and draw.")
        ordered = variable.transpose("chain", "draw", ...)
        draws.arrays[str(name)] = as_numbers(ordered.values, culprit)
        labels = [[str(label) for label in ordered[axis].values] for axis in ordered.dims[2:]]
        if all(len(set(axis)) == len(axis) for axis in labels):
            draws.labels[str(name)] = labels

    recorded = {} if statistics is None else statistics.data_vars
    draws.diverging, draws.energy = (
        recorded[name].transpose("chain", "draw", ...).values if name in recorded else None
        for name in ("diverging", "energy")
    )
    return draws
