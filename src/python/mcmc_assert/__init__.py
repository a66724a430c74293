"""Assertions for MCMC samplers. Finite-sample bounds decide the run length, and the false-failure rate is known.

The statistics are those of the `mcmc-assert` tool, which each assertion starts. Your functions stay in this process,
and are called on the thread that made the assertion.
"""

from ._assertions import (
    assert_calibrated,
    assert_converged,
    assert_detailed_balance,
    assert_estimate_within,
    assert_gradient_matches,
    assert_matches_baseline,
    assert_matches_reference,
    assert_moments_within,
    assert_quantile_within,
    assert_targets,
)
from ._chains import Chain, from_runs, from_step
from ._functions import vectorized
from ._options import Options
from ._tool import ToolError
from ._verdict import Finding, McmcAssertionError, Verdict

__all__ = [
    "Chain",
    "Finding",
    "McmcAssertionError",
    "Options",
    "ToolError",
    "Verdict",
    "assert_calibrated",
    "assert_converged",
    "assert_detailed_balance",
    "assert_estimate_within",
    "assert_gradient_matches",
    "assert_matches_baseline",
    "assert_matches_reference",
    "assert_moments_within",
    "assert_quantile_within",
    "assert_targets",
    "from_runs",
    "from_step",
    "vectorized",
]
