# Random-walk Metropolis for a standard normal, as a resident worker: it starts once, and makes many runs.
# mcmc-assert run --worker --expect x=0 --tol 0.05 --alpha 1e-6 -- python3 worker.py
import math
import random
import sys


def run(seed, draws, output):
    rng = random.Random(seed)
    x = rng.gauss(0, 2)
    with open(output, "w") as file:
        print("x", file=file)
        for _ in range(draws):
            y = x + rng.gauss(0, 2.4)
            if rng.random() < math.exp(min(0, (x * x - y * y) / 2)):
                x = y
            print(x, file=file)


print("@mcmc hello 1", flush=True)
# Slow imports and compiling go here, after the greeting.
for line in sys.stdin:
    _, request, seed, draws, output = line.rstrip("\n").split(" ", 4)
    run(int(seed), int(draws), output)
    print(f"@mcmc done {request}", flush=True)
