"""How a check is run, and what the running test adds to that."""

from __future__ import annotations

import inspect
import os
from dataclasses import dataclass, field
from types import CodeType
from typing import TypedDict


class Options(TypedDict, total=False):
    """The keywords that every assertion takes. One that is left out is taken from pytest or the environment."""

    seed: int | None
    """By default it follows from the names of the test and its file."""
    max_steps: int | None
    """A check that needs more is inconclusive. It is 10⁹ by default."""
    time_limit: float | None
    """In seconds. It is heeded between calls of your functions, and a check never passes for lack of time."""
    stop_early: bool | None
    """Whether to stop as soon as the draws decide."""
    require_guarantee: bool | None
    """Makes a check inconclusive where its pass would rest on an estimate."""
    name: str | None
    """Leads the message, and tells the baselines of one test apart."""


@dataclass
class RunningTest:
    """The test that makes an assertion, with the settings of its suite."""

    file: str
    name: str
    seed: int | None = None
    accepts_baselines: bool = False
    line: int | None = None
    """Of the assertion. It is known only outside pytest, where the length of a test is not."""
    baselines: dict[str | None, int | None] = field(default_factory=dict)
    """The line that has used each name so far."""

    def claim_baseline(self, name: str | None) -> None:
        """Two checks with one baseline would each take the other's results for their own."""
        if name in self.baselines and (self.line is None or self.line != self.baselines[name]):
            raise ValueError(f"Two checks in {self.name} would share a baseline. Give each a name= of its own.")
        self.baselines[name] = self.line


# The pytest plugin sets it for the length of each test.
under_pytest: RunningTest | None = None

_baselines_of_callers: dict[CodeType, dict[str | None, int | None]] = {}


def running_test() -> RunningTest:
    """The test that pytest is running, or else the function that called into this package."""
    if under_pytest is not None:
        return under_pytest

    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
    if frame is None:
        return RunningTest(file="", name="")

    code = frame.f_code
    test = RunningTest(os.path.abspath(code.co_filename), code.co_name.strip("<>"), line=frame.f_lineno)
    test.baselines = _baselines_of_callers.setdefault(code, {})
    return test


def require_known(options: Options) -> None:
    for keyword in options.keys() - Options.__optional_keys__:
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"There is no argument named '{keyword}'. The options of every assertion are {known}.")
