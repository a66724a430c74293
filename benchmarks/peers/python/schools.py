"""The eight schools (Rubin 1981), with the priors of posteriordb's reference posterior."""

import os
from pathlib import Path

import numpy as np

EFFECTS = np.array([28.0, 8, -3, 7, -1, 1, 18, 12])
ERRORS = np.array([15.0, 10, 16, 11, 9, 11, 10, 18])

# posteriordb's files are not part of this repository.
REFERENCE = Path(os.environ["MCMC_EXTERNAL_DATA"], "data/posteriordb/eight_schools.mean_value.json")
