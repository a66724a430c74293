"""What a check found."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any, Literal

Outcome = Literal["passed", "failed", "inconclusive"]


@dataclass(frozen=True)
class Finding:
    """What a check found for one quantity or move. A number that it does not have is None."""

    name: str
    outcome: Outcome
    estimate: float | None
    expected: float | None
    tolerance: float | None
    lower: float | None
    upper: float | None
    detail: str | None


@dataclass(frozen=True)
class Verdict:
    """The result of a check. `str()` gives its whole message, and the deciding finding comes first."""

    outcome: Outcome
    reason: str
    assurance: Literal["guaranteed", "estimated", "asymptotic"]
    alpha: float | None
    steps: int | None
    seed: int | None
    findings: tuple[Finding, ...] = field(repr=False)
    message: str = field(repr=False)

    def __str__(self) -> str:
        return self.message


class McmcAssertionError(AssertionError):
    """A check failed or was inconclusive. If one of your functions raised an exception, that is the cause."""

    __module__ = "mcmc_assert"

    def __init__(self, verdict: Verdict) -> None:
        super().__init__(verdict)
        self.verdict = verdict


def read_verdict(sent: dict[str, Any]) -> Verdict:
    findings = tuple(Finding(**_known(Finding, finding)) for finding in sent["findings"])
    return Verdict(**_known(Verdict, {**sent, "findings": findings}))


def _known(kind: type[Finding | Verdict], sent: dict[str, Any]) -> dict[str, Any]:
    return {one.name: sent[one.name] for one in fields(kind)}
