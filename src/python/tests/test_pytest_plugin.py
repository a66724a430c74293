"""The package as a new test suite meets it."""

import re
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[3]

SUITE = """
import mcmc_assert as ma, numpy as np, pytest

runs = ma.from_runs(lambda seed, draws: np.random.default_rng(seed).normal(size=draws))

@pytest.mark.parametrize("case", ["a", "b/c"])
def test_mean(case):
    print("used", ma.assert_matches_baseline(runs, {"x": ma.vectorized(lambda x: x)}, tol=0.3, alpha=1e-6).seed)
"""


def seeds(result):
    return re.findall(r"(?:used|\n.* seed +) (\d+)", result.stdout.str())


def test_seeds_and_baselines_follow_the_tests_names(pytester):
    pytester.makepyfile(test_suite=SUITE)

    missing = pytester.runpytest_inprocess("--tb=short")
    missing.assert_outcomes(failed=2)
    accepted = pytester.runpytest_inprocess("-s", "--mcmc-accept")
    accepted.assert_outcomes(passed=2)
    reseeded = pytester.runpytest_inprocess("-s", "--mcmc-seed=12")
    reseeded.assert_outcomes(passed=2)

    assert len(set(seeds(accepted))) == 2
    assert set(seeds(missing)) == set(seeds(accepted))
    assert seeds(reseeded) == ["12", "12"]
    assert len(list(pytester.path.glob("test_suite.test_mean*.mcmc.json"))) == 2


def test_two_checks_cannot_share_a_baseline(pytester):
    pytester.makepyfile(SUITE + "\ndef test_twice():\n    test_mean(1)\n    test_mean(2)\n")

    result = pytester.runpytest_inprocess("--mcmc-accept", "-k", "twice")

    result.stdout.fnmatch_lines(["*ValueError: Two checks in test_twice would share a baseline*"])


def test_readme_example_passes_with_nothing_on_the_path(tmp_path):
    example = (ROOT / "samples/python/test_sampler.py").read_text()
    (tmp_path / "test_sampler.py").write_text(example)

    subprocess.run([sys.executable, "-m", "pytest", "-q"], cwd=tmp_path, env={"PATH": ""}, check=True)

    assert example in (ROOT / "README.md").read_text(encoding="utf-8")


def test_installed_command_runs_the_sample_worker():
    command = Path(sysconfig.get_path("scripts"), "mcmc-assert")
    claim = ["--expect", "x=0", "--tol", "0.1", "--alpha", "1e-6"]

    subprocess.run(
        [command, "run", "--worker", *claim, "--", sys.executable, ROOT / "samples/python/worker.py"], check=True
    )
