"""Publishes the standalone tool with the .NET SDK, and puts it into the wheel."""

import os
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SUFFIX = ".exe" if os.name == "nt" else ""


class ToolHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory(prefix="mcmc-assert-wheel-")
        tool = publish(Path(self.root).parent / "McmcAssert.Tool", Path(self.scratch.name))
        if version == "editable":
            shutil.copy(tool, Path(self.root, "mcmc_assert", f"mcmc-assert{SUFFIX}"))
        else:
            build_data["force_include"][str(tool)] = f"mcmc_assert/mcmc-assert{SUFFIX}"
            build_data["force_include"][str(Path(self.root).parents[1] / "LICENSE")] = "mcmc_assert/LICENSE"

        # The tool suits one kind of machine, and any Python.
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()


def publish(project: Path, scratch: Path) -> Path:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise RuntimeError("Building this wheel takes the .NET 10 SDK, but dotnet is not on PATH. Using it takes none.")

    # Its own folder for intermediate files leaves the checkout's other builds as they are.
    command = [dotnet, "publish", str(project), "-p:PublishProfile=Standalone", "--use-current-runtime"]
    command += ["--artifacts-path", str(scratch / "build"), "--output", str(scratch / "tool")]
    command += ["--disable-build-servers", "-p:RunAnalyzers=false"]
    subprocess.run(command, check=True, cwd=project)
    return scratch / "tool" / f"McmcAssert.Tool{SUFFIX}"
