"""Writes HDF5, NetCDF, NumPy and Parquet files over a grid of layouts, for FileGridTests to read.

Usage: python write_grid.py FOLDER [--fixtures]
Needs h5py, netCDF4 and pyarrow. With hdf5plugin, polars, fastparquet and duckdb it writes more.

Each file is read back by the library that wrote it. FOLDER/expected.tsv has the SHA-256 of those numbers, as
little-endian doubles in the order variable, chain, draw. It also has the words of the one refusal that is acceptable,
if there is one. With --fixtures, only the few files that the repository keeps are written.
"""

import ctypes
import hashlib
import importlib.util
import itertools
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import h5py
import netCDF4
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

TYPES = ["f8", "f4", "f2", "i8", "i4", "i2", "i1", "u8", "u4", "u2", "u1"]
ORDERS = {"le": "<", "be": ">"}
SHAPE = (3, 50, 2)
NEWER = "newer format"


@dataclass
class Case:
    """A file's name, and how to write it. `write` returns the numbers, by chain, draw and variable."""

    name: str
    write: Callable[[Path], Any]
    refusal: str = ""


def numbers(shape: tuple[int, ...], dtype: str = "f8") -> Any:
    """Random values that fill the type, and keep clear of NetCDF's fill values at the ends of its range."""
    rng, kind = np.random.default_rng(1), np.dtype(dtype)
    if kind.kind == "b":
        return rng.random(shape) < 0.3
    if kind.kind == "f":
        return rng.normal(size=shape).astype(kind)
    limits = np.iinfo(kind)
    return rng.integers(limits.min // 2, limits.max - limits.max // 8, shape, kind.newbyteorder("=")).astype(kind)


def has(package: str) -> bool:
    return importlib.util.find_spec(package) is not None


def write_h5py(path: Path, libver: Any, shape: tuple[int, ...] = SHAPE, dtype: str = "f8", **layout: Any) -> Any:
    with h5py.File(path, "w", libver=libver) as file:
        group = file.create_group("posterior")
        if tune := layout.pop("tune", None):
            layout["dcpl"] = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
            tune(layout["dcpl"])
        values = numbers(shape, dtype)
        if layout.pop("half_zeros", False):
            values[:, : shape[1] // 2] = 0
        if "scaleoffset" in layout and values.dtype.kind != "f":
            values //= 100  # HDF5 1.14 cannot read back integers that need all their bits.
        array = group.create_dataset("x", data=values, **layout)
        for axis, name in enumerate(["chain", "draw", "k"][: len(shape)]):
            scale = group.create_dataset(name, data=np.arange(shape[axis], dtype="i4"))
            scale.make_scale(name)
            array.dims[axis].attach_scale(scale)
    with h5py.File(path) as file:
        return file["posterior/x"][...]


def allocate_early(properties: Any) -> None:
    properties.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)


def leave_edges_unfiltered(properties: Any) -> None:
    """h5py has no call for this option."""
    properties.set_chunk((2, 16, 1))
    ctypes.CDLL(h5py.h5p.__file__).H5Pset_chunk_opts(ctypes.c_int64(properties.id), 2)


def h5py_cases() -> Iterator[Case]:
    versions: dict[str, Any] = {"earliest": "earliest", "v108": ("v108", "v108"), "v110": ("v110", "v110")}
    versions |= {"v114": ("v114", "v114"), "latest": "latest", "default": None}
    chunk_shapes = {"whole": SHAPE, "row": (1, 10, 2), "ragged": (2, 16, 1), "cell": (1, 1, 1)}
    largest_shapes = {
        "fixed": None,
        "spare": (5, 80, 3),
        "chains": (None, 50, 2),
        "draws": (3, None, 2),
        "last": (4, 60, None),
        "both": (None, None, 2),
    }
    filters: dict[str, dict[str, Any]] = {
        "plain": {},
        "gzip": {"compression": "gzip"},
        "shuffle-gzip-fletcher": {"compression": "gzip", "shuffle": True, "fletcher32": True},
        # LZF is skipped for a chunk that it cannot shrink, so these files have chunks of both kinds.
        "shuffle-lzf": {"compression": "lzf", "shuffle": True, "half_zeros": True},
    }
    others: dict[str, tuple[dict[str, Any], str]] = {
        "compact": ({"tune": lambda properties: properties.set_layout(h5py.h5d.COMPACT)}, ""),
        "implicit": ({"chunks": (2, 16, 1), "tune": allocate_early}, ""),
        "implicit-spare": ({"chunks": (2, 16, 1), "maxshape": (5, 80, 3), "tune": allocate_early}, ""),
        "raw-edges": ({"chunks": (2, 16, 1), "shuffle": True, "tune": leave_edges_unfiltered}, ""),
        "oversized-chunk": ({"chunks": (4, 64, 2), "maxshape": (None, None, 2), "compression": "gzip"}, ""),
        "paged-fixed": ({"shape": (3, 400), "dtype": "i1", "chunks": (1, 1)}, ""),
        "bool": ({"dtype": "?"}, ""),
        "szip": ({"compression": "szip"}, "szip"),
        "long-double": ({"dtype": "f16"}, "cannot be read"),
    }
    for dtype, digits in [("f8", 3), ("f4", 3), ("i4", 0), ("u2", 0), (">f8", 3), (">i2", 0)]:
        refusal = "scale-offset" if dtype.startswith(">") else ""
        others[f"scaleoffset-{dtype.replace('>', 'be')}"] = ({"dtype": dtype, "scaleoffset": digits}, refusal)
    # So many chunks fill the pages of the arrays that index them, and the deeper levels of the trees.
    for (largest, maxshape), (packing, options) in itertools.product(
        {"fixed": None, "draws": (4, None), "both": (None, None)}.items(), list(filters.items())[:2]
    ):
        others[f"many-{largest}-{packing}"] = (
            {"shape": (4, 37000), "chunks": (1, 1), "maxshape": maxshape} | options,
            "",
        )
    if has("hdf5plugin"):
        import hdf5plugin

        others["zstd"] = ({"chunks": (2, 16, 1), **hdf5plugin.Zstd()}, "")
        for name in ["Blosc", "Blosc2", "LZ4", "BZip2", "Bitshuffle"]:
            others[name.lower()] = ({"half_zeros": True, **getattr(hdf5plugin, name)()}, name.lower())

    for version, libver in versions.items():
        write = partial(write_h5py, libver=libver)
        newer = NEWER if version in ("v114", "latest") else ""
        for (chunk, chunks), (largest, maxshape), (packing, options) in itertools.product(
            chunk_shapes.items(), largest_shapes.items(), filters.items()
        ):
            layout = partial(write, chunks=chunks, maxshape=maxshape, **options)
            yield Case(f"h5py-{version}-{chunk}-{largest}-{packing}.h5", layout, newer)
        for dtype, (order, mark), packing in itertools.product(
            TYPES, ORDERS.items(), ["plain", "shuffle-gzip-fletcher"]
        ):
            layout = partial(write, dtype=mark + dtype, **filters[packing])
            yield Case(f"h5py-{version}-{dtype}-{order}-{packing}.h5", layout, newer)
        for name, (options, refusal) in others.items():
            if version in ("earliest", "v110") or not name.startswith(("many", "raw")):
                yield Case(f"h5py-{version}-{name}.h5", partial(write, **options), newer or refusal)


def write_netcdf(path: Path, unlimited: str, dtype: str = "f8", endian: Any = "little", **layout: Any) -> Any:
    dimensions = ("chain", "draw", "k")
    with netCDF4.Dataset(path, "w") as file:
        group = file.createGroup("posterior")
        for name, length in zip(dimensions, SHAPE, strict=True):
            group.createDimension(name, None if name in unlimited.split("-") else length)
        group.createVariable("k", str, ("k",))[:] = np.array(["a", "b"], dtype=object)
        kind = np.dtype(dtype).newbyteorder(">" if endian == "big" else "<")
        array = group.createVariable("x", kind, dimensions, endian=endian, **layout)
        array[: SHAPE[0], : SHAPE[1]] = numbers(SHAPE, dtype)
    with netCDF4.Dataset(path) as file:
        file.set_auto_mask(False)
        return file["posterior/x"][...]


def netcdf_cases() -> Iterator[Case]:
    filters: dict[str, dict[str, Any]] = {
        "plain": {},
        "zlib": {"compression": "zlib"},
        "zlib-fletcher": {"compression": "zlib", "fletcher32": True},
        "zstd": {"compression": "zstd"},
        "quantized": {"compression": "zlib", "significant_digits": 3},
        "bzip2": {"compression": "bzip2"},
    }
    for unlimited, (chunk, chunks), (packing, options) in itertools.product(
        ["fixed", "draw", "chain", "chain-draw"], {"auto": None, "ragged": (2, 16, 1)}.items(), filters.items()
    ):
        write = partial(write_netcdf, unlimited=unlimited, chunksizes=chunks, **options)
        yield Case(f"netcdf-{unlimited}-{chunk}-{packing}.nc", write, "bzip2" if packing == "bzip2" else "")
    for dtype, endian, fill in itertools.product([t for t in TYPES if t != "f2"], ["little", "big"], [False, True]):
        lowest = {"f": -999, "i": -(2 ** (8 * int(dtype[1]) - 1)), "u": 2 ** (8 * int(dtype[1])) - 1}[dtype[0]]
        write = partial(write_netcdf, unlimited="draw", dtype=dtype, endian=endian, fill_value=lowest if fill else None)
        yield Case(f"netcdf-{dtype}-{endian}{'-fill' if fill else ''}.nc", write)


def write_numpy(path: Path, dtype: str, order: Any, form: str) -> Any:
    values = np.asarray(numbers((2, 20, 2, 3), dtype), order=order)
    if form.startswith("npy"):
        with path.open("wb") as file:
            np.lib.format.write_array(file, values, version=(int(form[-1]), 0))
        return np.load(path).reshape(2, 20, 6)
    (np.savez if form == "stored" else np.savez_compressed)(path, theta=values)
    return np.load(path)["theta"].reshape(2, 20, 6)


def numpy_cases() -> Iterator[Case]:
    for dtype, (endian, mark), order, form in itertools.product(
        [*TYPES, "b1"], ORDERS.items(), "CF", ["npy1", "npy2", "npy3", "stored", "deflated"]
    ):
        name = f"numpy-{dtype}-{endian}-{order}-{form}.{'npy' if form.startswith('npy') else 'npz'}"
        yield Case(name, partial(write_numpy, dtype=mark + dtype, order=order, form=form))


def write_parquet(path: Path, save: Callable[[Any, Path], Any], dtype: str = "f8", draws: int = 50) -> Any:
    values = numbers((3, draws, 2), dtype)
    columns = {"chain": np.repeat(["a", "b", "c"], draws), "draw": np.tile(np.arange(draws), 3)}
    gaps = np.arange(3 * draws) % 17 == 5
    save(pa.table(columns | {"x": values[..., 0].ravel(), "y": pa.array(values[..., 1].ravel(), mask=gaps)}), path)
    back = pq.read_table(path)
    return np.array([back[name].to_pylist() for name in "xy"], dtype="f8").T.reshape(3, draws, 2)


def other_parquet_writers() -> Iterator[tuple[str, Callable[[Any, Path], Any]]]:
    if has("polars"):
        import polars

        yield "polars", lambda table, path: polars.DataFrame(table).write_parquet(path)
    if has("fastparquet"):
        types = {"chain": object, "y": "f8"}
        yield "fastparquet", lambda table, path: table.to_pandas().astype(types).to_parquet(path, engine="fastparquet")
    if has("duckdb"):
        import duckdb

        yield "duckdb", lambda table, path: duckdb.from_arrow(table).write_parquet(str(path))


def parquet_cases() -> Iterator[Case]:
    for codec, pages, dictionary, draws in itertools.product(
        ["none", "snappy", "gzip", "brotli", "zstd", "lz4"], ["1.0", "2.0"], [True, False], [50, 60000]
    ):
        save = partial(
            pq.write_table,
            compression=codec,
            data_page_version=pages,
            use_dictionary=dictionary,
            write_page_checksum=codec != "gzip",
            row_group_size=draws * 5 // 2,
        )
        name = f"parquet-{codec}-v{pages[0]}-{'dictionary' if dictionary else 'plain'}-{draws}.parquet"
        yield Case(name, partial(write_parquet, save=save, draws=draws))
    for dtype, draws in itertools.product([*TYPES, "b1"], [50, 20000]):
        encodings = {"f": ["BYTE_STREAM_SPLIT"], "b": ["RLE"]}.get(
            dtype[0], ["BYTE_STREAM_SPLIT", "DELTA_BINARY_PACKED"]
        )
        writers: dict[str, Any] = {"default": pq.write_table}
        for encoding, pages in itertools.product(["PLAIN", *encodings], ["1.0", "2.0"]):
            writers[f"{encoding.lower()}-v{pages[0]}"] = partial(
                pq.write_table,
                use_dictionary=False,
                column_encoding=dict.fromkeys("xy", encoding),
                data_page_version=pages,
            )
        if dtype != "f2":
            writers |= other_parquet_writers()
        for writer, save in writers.items():
            write = partial(write_parquet, save=save, dtype=dtype, draws=draws)
            is_rare = writer.startswith("rle") or (dtype in ("i1", "u1") and writer.startswith(("byte", "delta")))
            yield Case(
                f"parquet-{dtype}-{writer}-{draws}.parquet", write, "not read" if is_rare or dtype == "f2" else ""
            )


def digest(values: Any) -> str:
    by_variable = np.moveaxis(np.asarray(values, "<f8").reshape(*values.shape[:2], -1), 2, 0)
    # Zeros and NaNs each have several patterns of bits.
    return hashlib.sha256(np.where(np.isnan(by_variable), np.inf, by_variable + 0.0).tobytes()).hexdigest()


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    cases = [*h5py_cases(), *netcdf_cases(), *numpy_cases(), *parquet_cases()]
    if "--fixtures" in sys.argv:
        kept = Path(__file__).with_name("fixtures.txt").read_text().split()
        cases = [case for case in cases if case.name in kept]
    lines = [f"{case.name}\t{digest(case.write(folder / case.name))}\t{case.refusal or '-'}\n" for case in cases]
    (folder / "expected.tsv").write_text("".join(lines))
    print(f"Wrote {len(lines)} files with HDF5 {h5py.version.hdf5_version} and pyarrow {pa.__version__}.")


if __name__ == "__main__":
    main()
