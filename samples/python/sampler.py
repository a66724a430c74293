# Random-walk Metropolis for a standard normal.
# mcmc-assert run --expect x=0 --tol 0.05 --alpha 1e-6 -- python3 sampler.py {seed} {draws} {output}
import math
import random
import sys

seed, draws, output = int(sys.argv[1]), int(sys.argv[2]), sys.argv[3]
rng = random.Random(seed)
x = rng.gauss(0, 2)
with open(output, "w") as file:
    print("x", file=file)
    for _ in range(draws):
        y = x + rng.gauss(0, 2.4)
        if rng.random() < math.exp(min(0, (x * x - y * y) / 2)):
            x = y
        print(x, file=file)
