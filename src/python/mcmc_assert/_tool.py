"""The `mcmc-assert` process, and the pipes to it. docs/worker.md describes what goes through them."""

from __future__ import annotations

import contextlib
import json
import math
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping
from io import BufferedReader
from pathlib import Path
from typing import IO, Any, cast

import numpy as np

from ._states import Table

PROTOCOL_VERSION = 1

# How much of the tool's error output a message quotes, in bytes.
_ERROR_OUTPUT_SHOWN = 2000

_RUNTIME_SETTINGS = {
    # A killed runtime would leave its debugger's pipes in the temporary folder.
    "DOTNET_EnableDiagnostics": "0",
    # In hexadecimal. Optimising only what is called this often takes a third off the tool's time in a short check.
    "DOTNET_TC_CallCountThreshold": "2000",
}


class ToolError(RuntimeError):
    """The tool is missing, or ended without a verdict. It says nothing about the sampler."""

    __module__ = "mcmc_assert"


def find_tool() -> str:
    bundled = Path(__file__).with_name("mcmc-assert.exe" if os.name == "nt" else "mcmc-assert")
    path = os.environ.get("MCMC_ASSERT_TOOL") or str(bundled)
    if not os.path.isfile(path):
        raise ToolError(f"There is no tool at {path}. Install this package with pip, or set MCMC_ASSERT_TOOL.")
    return path


def main() -> None:
    """The `mcmc-assert` command of an installed wheel."""
    command = [find_tool(), *sys.argv[1:]]
    if os.name == "nt":
        sys.exit(subprocess.call(command))
    # Python ignores this signal, and the samplers that the tool starts would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(command[0], command)


class Connection:
    """The pipes to a running `mcmc-assert serve`."""

    def __init__(self, process: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
        self._process, self._errors = process, errors
        self._input = cast(IO[bytes], process.stdin)
        self._output = BufferedReader(cast(Any, process.stdout), buffer_size=1 << 16)

    def ask_for(self, check: Mapping[str, Any]) -> None:
        self._write(f"@mcmc hello {PROTOCOL_VERSION}\n@mcmc check {json.dumps(_plain(check))}\n".encode())

    def receive(self) -> tuple[str, str]:
        """The first word of the tool's next line, and the rest."""
        line = self._output.readline()
        if not line.endswith(b"\n"):
            raise self._ended()
        verb, _, rest = line.decode().partition(" ")
        return verb, rest

    def receive_table(self, rows: int, columns: int) -> Table:
        table = np.empty((rows, columns))
        if self._output.readinto(table.data) != table.nbytes:
            raise self._ended()
        return table

    def send_table(self, request: int, table: Table, details: Mapping[str, Any] | None) -> None:
        rows, columns = table.shape
        said = f" {json.dumps(details)}" if details else ""
        self._write(f"@mcmc table {request} {rows} {columns}{said}\n".encode() + table.tobytes())

    def send_fault(self, request: int, words: str) -> None:
        self._write(f"@mcmc failed {request} {' '.join(words.split())}\n".encode(errors="replace"))

    def _write(self, data: bytes) -> None:
        try:
            left = memoryview(data)
            while left:
                left = left[self._input.write(left) :]
        except OSError:
            # At a time limit the tool leaves its verdict and goes. The next read finds that, or the tool's end.
            pass

    def _ended(self) -> ToolError:
        code = self._process.wait()
        self._errors.seek(0)
        said = self._errors.read()[-_ERROR_OUTPUT_SHOWN:].decode(errors="replace").strip()
        return ToolError(f"mcmc-assert exited with code {code} before it had a verdict. {said}".strip())


@contextlib.contextmanager
def connect() -> Iterator[Connection]:
    """Starts the tool, and ends it however the block is left."""
    with tempfile.TemporaryFile() as errors:
        # Apart from the terminal, the tool does not see Ctrl-C, which then arrives here alone as a KeyboardInterrupt.
        # Unbuffered pipes leave nothing for a forked child of the sampler to write again.
        process = subprocess.Popen(
            [find_tool(), "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            bufsize=0,
            env=os.environ | _RUNTIME_SETTINGS,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        with process:
            try:
                yield Connection(process, errors)
            finally:
                process.kill()


def _plain(value: Any) -> Any:
    """A value in the types of JSON, which has no NumPy numbers and spells those that are not finite as text."""
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    if isinstance(value, float) and value.is_integer() and abs(value) < 2**63:
        # So that a count may be written as 1e6.
        return int(value)
    return os.fspath(value) if isinstance(value, os.PathLike) else value
