"""Compares the time of each check with that spent in the user's functions, which take 20 µs a call.

The time is the CPU time of Python and the tool together. They take turns, so on an idle machine it is the wall time.
"""

import math
import os
import time

import mcmc_assert as ma
import numpy as np

CALL = 20e-6


class Padded:
    """A function that is padded to 20 µs with an empty loop. Reading a CPU clock in each call costs too much."""

    def __init__(self, function, *sample):
        self.function, self.calls, self.padding = function, 0, range(0)
        bare = self.time_a_call(sample)
        self.padding = range(1000)
        per_turn = (self.time_a_call(sample) - bare) / 1000
        self.padding = range(round((CALL - bare) / per_turn))
        self.seconds_each = self.time_a_call(sample)
        self.calls = 0

    def __call__(self, *arguments):
        self.calls += 1
        for _ in self.padding:
            pass
        return self.function(*arguments)

    def time_a_call(self, sample):
        started = time.process_time()
        for _ in range(10_000):
            self(*sample)
        return (time.process_time() - started) / 10_000


def measure(name, check, dimension):
    def start(rng):
        return rng.normal(size=dimension)

    def log_density(x):
        return -x @ x / 2

    def metropolis(x, rng):
        y = x + 2.4 / math.sqrt(dimension) * start(rng)
        return y if math.log(rng.random()) < log_density(y) - log_density(x) else x

    rng = np.random.default_rng(1)
    density, step = Padded(log_density, start(rng)), Padded(metropolis, start(rng), rng)
    before = os.times()
    check(density, start, step)
    cpu = sum(os.times()[:4]) - sum(before[:4])
    own = sum(function.calls * function.seconds_each for function in (density, step))
    print(
        f"{name}, d = {dimension}: {cpu:.2f} s, of which {own:.2f} s in the functions; the limit is {2 * own + 1:.2f} s"
    )
    return cpu <= 2 * own + 1


CHECKS = {
    "estimate_within": lambda _, start, step: ma.assert_estimate_within(
        1, ma.from_step(start, step), lambda x: x[0] ** 2, tol=0.05, alpha=1e-6
    ),
    "targets": lambda density, start, step: ma.assert_targets(density, ma.from_step(start, step), tol=0.05, alpha=1e-6),
    "detailed_balance": lambda density, start, step: ma.assert_detailed_balance(
        density, start, {"walk": step}, tol=0.05, alpha=1e-6
    ),
}

if __name__ == "__main__":
    results = [measure(name, check, dimension) for name, check in CHECKS.items() for dimension in (1, 5)]
    raise SystemExit(not all(results))
