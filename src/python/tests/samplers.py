"""Samplers whose laws are known exactly."""

import math

import mcmc_assert as ma
import numpy as np

LOOSE = {"tol": 0.2, "alpha": 1e-6}


def log_density(x):
    return -x @ x / 2


def start(rng):
    return rng.normal(size=2)


def autoregression(mean=0.0, correlation=0.5):
    """A step whose law is normal, with this mean and a variance of 1 in each coordinate."""
    noise = math.sqrt(1 - correlation**2)
    return lambda x, rng: mean + correlation * (x - mean) + noise * rng.normal(size=2)


def chain(mean=0.0):
    return ma.from_step(start, autoregression(mean))


def normal_draws(seed, draws):
    return np.random.default_rng(seed).normal(size=(draws, 2))


def named_draws(seed, draws):
    rng = np.random.default_rng(seed)
    return {"mu": rng.normal(5, 1, draws), "theta": rng.normal([1, 2], 1, (draws, 2))}


def named_log_density(x):
    return -((x["mu"] - 5) ** 2 + ((x["theta"] - [1, 2]) ** 2).sum(axis=-1)) / 2


def first(x):
    return x[0]
