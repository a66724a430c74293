"""Writes the emcee and NetCDF files of this folder. Needs emcee, h5py, xarray, h5netcdf and netCDF4."""
import os

import emcee
import h5py
import numpy as np
import xarray as xr

np.random.seed(1)
rng = np.random.default_rng(1)

# One real ensemble run, in the three forms in which people save it. It stops 20 steps early, as a killed run does.
for name in ["emcee.h5", "arviz-h5netcdf.nc", "arviz-netcdf4.nc"]:
    if os.path.exists(name):
        os.remove(name)
backend = emcee.backends.HDFBackend("emcee.h5")
sampler = emcee.EnsembleSampler(8, 2, lambda x: -0.5 * np.sum((x - [1, -2]) ** 2), backend=backend)
for step, _ in enumerate(sampler.sample(rng.normal([1, -2], size=(8, 2)), iterations=120), 1):
    if step == 100:
        break
chain = backend.get_chain()
np.savetxt("emcee-flat.txt", backend.get_chain(flat=True), header="x[0], x[1]", fmt="%.8g")
rows = [[step, walker, *chain[step, walker]] for walker in range(8) for step in range(100)]
np.savetxt("emcee-by-walker.csv", rows, header="step,walker,x[0],x[1]", comments="", delimiter=",", fmt="%.8g")
print("Means of the fourth walker:", chain[:, 3].mean(axis=0).tolist())

# InferenceData's layout, through each of xarray's engines. Every value is 1000 * chain + draw + a tenth of its place.
base = xr.DataArray(1000.0 * np.arange(2)[:, None] + np.arange(20), coords={"chain": [0, 1], "draw": np.arange(20)})
school = xr.DataArray([0.1, 0.2], coords={"school": ["St. Paul's", "Zürich"]})
posterior = xr.Dataset({
    "mu": base.astype("float32"),
    "theta": base + school,
    "m": (base + xr.DataArray([[0.1, 0.2, 0.3], [0.4, 0.5, 0.6]], dims=["year", "k"], coords={"year": [1999, 2024]})).transpose("year", "draw", "k", "chain"),
    "count": base.astype("int32"),
    "energy": -base,
    "fixed": school,
})
stats = xr.Dataset({"diverging": base % 1000 < 2, "energy": base, "step_size": 0 * base + 0.5})
for engine in ["h5netcdf", "netcdf4"]:
    path = f"arviz-{engine}.nc"
    posterior.to_netcdf(path, group="posterior", engine=engine, encoding={"theta": {"zlib": True, "shuffle": True}})
    stats.to_netcdf(path, group="sample_stats", engine=engine, mode="a")
    (posterior[["mu"]] + 99).to_netcdf(path, group="warmup_posterior", engine=engine, mode="a")

# One dimension for chains and draws together, as arviz.extract leaves them.
posterior[["mu"]].stack(sample=("chain", "draw")).reset_index("sample").to_netcdf("arviz-stacked.nc", engine="netcdf4")

# A few bytes that declare 64 GB of draws.
with h5py.File("emcee-huge.h5", "w") as file:
    group = file.create_group("mcmc")
    group.attrs.update(nwalkers=8, iteration=10**9)
    group.create_dataset("chain", (10**9, 8, 1), dtype="f8", chunks=(1000, 8, 1))
