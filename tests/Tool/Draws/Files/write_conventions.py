"""Writes the conventions-* files of this folder. Needs xarray, h5netcdf, netCDF4, h5py, pandas and pyarrow.

Every draw is 1000 * chain + draw.
"""

from typing import Any

import h5py
import netCDF4
import numpy as np
import pandas as pd
import xarray as xr


def draws(chains: int, length: int) -> Any:
    values = 1000.0 * np.arange(chains)[:, None] + np.arange(length)
    return xr.DataArray(values, coords={"chain": np.arange(chains), "draw": np.arange(length)})


def save(name: str, posterior: Any, stats: Any = None) -> None:
    posterior.to_netcdf(f"conventions-{name}.nc", group="posterior", engine="h5netcdf")
    if stats is not None:
        stats.to_netcdf(f"conventions-{name}.nc", group="sample_stats", engine="h5netcdf", mode="a")


# The statistics have 30 rows a chain. Rows 2, 3 and 25 diverge.
whole = draws(2, 30)
statistics = xr.Dataset({"diverging": (whole % 1000).isin([2, 3, 25]), "energy": whole})
save("warm-up", xr.Dataset({"mu": draws(2, 20) + 10}), statistics)
save("sliced", xr.Dataset({"mu": whole}).sel(chain=[1], draw=slice(3, 22)), statistics)

days = xr.DataArray([0, 0], coords={"day": pd.to_datetime(["2020-02-28", "2020-03-01"])})
times = xr.DataArray([0, 0], coords={"time": pd.to_datetime(["2020-01-01 06:00:00.0", "2020-01-01 06:00:01.5"])})
save("dates", xr.Dataset({"y": draws(2, 20) + days, "z": draws(2, 20) + times}))

# The chains stop after 20 and 15 of 30 draws, and each variable has a gap of its own kind.
with netCDF4.Dataset("conventions-fills.nc", "w") as file:
    group = file.createGroup("posterior")
    group.createDimension("chain", 2)
    group.createDimension("draw", 30)
    for name, dtype in [("count", "i4"), ("single", "f4"), ("flagged", "f8")]:
        array = group.createVariable(name, dtype, ("chain", "draw"), chunksizes=(1, 4))
        array[0, :20], array[1, :15] = whole.values[0, :20], whole.values[1, :15]
    group["flagged"].missing_value = -999.0
    group["flagged"][0, 1] = -999.0
    group["single"][0, 2] = np.ma.masked

# Without NetCDF, a place that was never written holds 0.
with h5py.File("conventions-zeros.h5", "w") as plain:
    backend = plain.create_group("mcmc")
    backend.attrs.update(nwalkers=2, iteration=30)
    backend.create_dataset("chain", (30, 2, 1), "f8", chunks=(10, 2, 1))[:15] = 1

frame = xr.Dataset({"mu": draws(2, 20)}).to_dataframe().reset_index()
frame = frame.assign(warmup=frame["draw"] < 5, diverging=frame["draw"] == 7, label="a", day=pd.Timestamp("2020-01-01"))
frame.set_axis(frame.index.to_numpy() ** 2).to_parquet("conventions-columns.parquet")
frame[["chain", "mu"]].assign(theta=[[1.0, 2.0]] * 40).to_parquet("conventions-lists.parquet")
