"""Gives each assertion the name of its test, and adds --mcmc-seed and --mcmc-accept. pytest loads it by itself."""

from __future__ import annotations

import argparse
import secrets
from collections.abc import Iterator
from typing import Any

import pytest

from . import _options


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("mcmc-assert")
    group.addoption(
        "--mcmc-seed",
        type=_seed,
        metavar="N|random",
        help="The seed of every check that sets none. By default it follows from the test's name.",
    )
    group.addoption("--mcmc-accept", action="store_true", help="Replace missing and changed baselines with this run.")


def pytest_report_header(config: pytest.Config) -> str | None:
    seed = config.getoption("mcmc_seed")
    return None if seed is None else f"mcmc-seed: {seed}"


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Iterator[Any]:
    outer = _options.under_pytest
    _options.under_pytest = _options.RunningTest(
        file=str(item.path),
        name=item.nodeid.partition("::")[2].replace("::", "."),
        seed=item.config.getoption("mcmc_seed"),
        accepts_baselines=item.config.getoption("mcmc_accept"),
    )
    yield
    _options.under_pytest = outer


def _seed(text: str) -> int:
    if text.lower() == "random":
        return secrets.randbits(31)
    if text.removeprefix("-").isdecimal() and -(2**63) <= int(text) < 2**63:
        return int(text)
    raise argparse.ArgumentTypeError(f"must be a whole number that fits 64 bits, or 'random', but was '{text}'")
