"""One check, from the start of the tool to its verdict."""

from __future__ import annotations

import json
from typing import Any

from ._functions import Answer, describe
from ._options import Options, require_known, running_test
from ._states import FaultError
from ._tool import Connection, ToolError, connect
from ._verdict import McmcAssertionError, Verdict, read_verdict
from ._worker import FitWorker, RecordedWorker, SamplerWorker

Worker = SamplerWorker | FitWorker | RecordedWorker

# A table of points follows each of these requests.
_REQUESTS_WITH_POINTS = frozenset({"density", "gradient", "move"})

# A log density may raise exceptions without end, at points outside its support.
_EXCEPTIONS_KEPT = 4096

_INTEGER_START = "The start is an array of integers, which cuts off any fraction that is stored in it. Is that meant?"


def run_check(check: str, worker: Worker, options: Options, **fields: Any) -> Verdict:
    """Returns the verdict if it is a pass, and raises it otherwise."""
    __tracebackhide__ = True
    require_known(options)
    test = running_test()
    seed = options.get("seed")
    settings = {**options, "seed": test.seed if seed is None else seed}
    with connect() as tool:
        tool.ask_for({"check": check, "file": test.file, "test": test.name, "options": settings, **fields})
        session = _Session(tool, worker)
        verb, sent = session.serve()

    cause = session.fault_cause or session.exceptions.get(sent["error"])
    if verb == "refused":
        raise ValueError(sent["message"]) from cause
    if sent["outcome"] != "passed" and isinstance(worker, SamplerWorker) and worker.starts_from_integers:
        sent["message"] += f"\n{_INTEGER_START}"
    verdict = read_verdict(sent)
    if verdict.outcome != "passed":
        raise McmcAssertionError(verdict) from cause
    return verdict


class _Session:
    def __init__(self, tool: Connection, worker: Worker) -> None:
        self._tool, self._worker = tool, worker
        self.fault_cause: BaseException | None = None
        self.exceptions: dict[str, Exception] = {}
        """By their description, which is how the tool says which one ended the check."""

    def serve(self) -> tuple[str, dict[str, Any]]:
        """Answers requests, and returns the tool's last message."""
        __tracebackhide__ = True
        while True:
            verb, rest = self._tool.receive()
            if verb in ("verdict", "refused"):
                return verb, json.loads(rest)
            self._answer(verb, *map(int, rest.split()))

    def _answer(self, verb: str, request: int, *numbers: int) -> None:
        __tracebackhide__ = True
        method = getattr(self._worker, verb, None)
        if method is None:
            raise ToolError(f"The tool asked for '{verb}', which this release of the package does not know.")

        try:
            answer: Answer = (
                method(self._tool.receive_table(*numbers[:2]), *numbers[2:])
                if verb in _REQUESTS_WITH_POINTS
                else method(*numbers)
            )
        except FaultError as fault:
            self.fault_cause = fault.__cause__
            self._tool.send_fault(request, str(fault))
            return

        details = answer.details if answer.error is None else {"error": self._keep(answer.error)}
        self._tool.send_table(request, answer.table, details)

    def _keep(self, error: Exception) -> str:
        if isinstance(error, MemoryError):
            # It is the machine's fault, and no verdict on the sampler.
            raise error

        description = describe(error).encode(errors="replace").decode()
        self.exceptions.pop(description, None)
        self.exceptions[description] = error
        if len(self.exceptions) > _EXCEPTIONS_KEPT:
            del self.exceptions[next(iter(self.exceptions))]
        return description
