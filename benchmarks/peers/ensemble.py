# emcee's stretch move on two standard normals with correlation 0.5: E[x] = 0, E[xx] = 1, E[xy] = 0.5.
# The planted fault raises z to the power d in the acceptance ratio, where d - 1 is right.
import sys

import emcee
import numpy as np

WALKERS, WARM_UP_SWEEPS = 32, 100
PRECISION = np.linalg.inv([[1, 0.5], [0.5, 1]])


class WrongPower(emcee.moves.StretchMove):
    def get_proposal(self, s, c, random):
        proposal, log_factor = super().get_proposal(s, c, random)
        d = s.shape[1]
        return proposal, log_factor * d / (d - 1)


def log_density(points):
    return -0.5 * np.sum(points @ PRECISION * points, axis=1)


variant, seed, draws, output = sys.argv[1], int(sys.argv[2]), int(sys.argv[3]), sys.argv[4]
rng = np.random.RandomState(seed)
move = {"correct": emcee.moves.StretchMove, "faulty": WrongPower}[variant]()
sampler = emcee.EnsembleSampler(WALKERS, 2, log_density, moves=move, vectorize=True)
start = emcee.State(2 * rng.randn(WALKERS, 2), random_state=rng.get_state())
sampler.run_mcmc(start, WARM_UP_SWEEPS + -(-draws // WALKERS))
x, y = sampler.get_chain(discard=WARM_UP_SWEEPS, flat=True)[:draws].T
np.savetxt(output, np.column_stack([x, x * x, x * y]), fmt="%.7g", delimiter=",", header="x,xx,xy", comments="")
