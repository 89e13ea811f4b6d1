"""Run files of every released format: each opens whole, verifies, reports and resumes."""

import shutil
import unittest
from pathlib import Path

import h5py
import numpy as np

from support import PROBLEMS, ROOT, CommandTest, summary_of

MAXIMISED = ("modularity", "max-cut")


class Format1(CommandTest):
    version = 1

    def fixtures(self):
        return sorted((ROOT / "tests/fixtures").glob(f"format{self.version}-*.h5"))

    def each_fixture(self, check):
        """Calls check(summary) with each fixture as run.h5."""
        for path in self.fixtures():
            with self.subTest(path.name):
                shutil.copyfile(path, "run.h5")
                stored = summary_of("run.h5")
                self.assertEqual(stored.pop("format_version"), self.version)
                check(stored)

    def test_they_cover_every_problem_and_kind_of_stop(self):
        summaries = [summary_of(path) for path in self.fixtures()]
        self.assertEqual({each["problem"] for each in summaries}, set(PROBLEMS))
        self.assertEqual({each["status"] for each in summaries},
                         {"converged", "pass-limit", "time-limit", "running"})

    def test_each_opens_whole(self):
        def check(stored):
            printed = self.summary("inspect run.h5")
            for key, value in stored.items():
                self.assertEqual(printed[key], None if value != value else value, key)
            with h5py.File("run.h5") as run:
                if "labels" in run:
                    rows = self.trifix("inspect run.h5 --labels").stdout.split()[1:]
                    pairs = zip(run["nodes"].asstr()[:], run["labels"][:])
                    self.assertEqual(rows, [f"{node},{label}" for node, label in pairs])
                if "distances" in run:
                    self.trifix("inspect run.h5 --write-matrix x.npy --force")
                    upper = np.load("x.npy")[np.triu_indices(stored["nodes"], 1)]
                    np.testing.assert_array_equal(upper, run["distances"][:])

        self.each_fixture(check)

    def test_each_verifies_and_reports(self):
        def check(stored):
            checked = {each["name"] for each in self.summary("verify run.h5")["checks"]}
            self.assertIn("bound", checked)
            self.assertEqual("relaxation" in checked, stored["status"] != "running")
            self.trifix("report run.h5")
            self.assertIn(f">{stored['status']}<", Path("run.html").read_text())

        self.each_fixture(check)

    def test_each_resumes_to_convergence(self):
        def check(stored):
            resumed = self.summary("resume run.h5 --gap 1e-4")
            self.assertEqual(resumed["status"], "converged")
            self.assertGreaterEqual(resumed["passes"], stored["passes"])
            if "qp_dual" not in stored:
                self.assertLessEqual(resumed["gap"], 1e-4)
            sense = -1 if stored["problem"] in MAXIMISED else 1
            self.assertLessEqual(sense * stored["bound"], sense * resumed["relaxation"])
            self.trifix("verify run.h5")

        self.each_fixture(check)


class Format2(Format1):
    version = 2

    def test_they_cover_every_kind_of_multiplier(self):
        kinds = set()
        for path in self.fixtures():
            with h5py.File(path) as run:
                for group in ("checkpoint", "checkpoint/tightened"):
                    kinds |= {name for name, array in run.get(group, {}).items()
                              if name.endswith("_duals") and array[:].any()}
        wanted = ("triangle", "twin_triangle", "perimeter", "cycle", "partition")
        self.assertLessEqual({f"{kind}_duals" for kind in wanted}, kinds)

    def test_a_stopped_proof_goes_on(self):
        shutil.copyfile(ROOT / "tests/fixtures/format2-inside-proof.h5", "run.h5")
        with h5py.File("run.h5") as run:
            self.assertIn("checkpoint/tightened", run)
        self.assertFalse(summary_of("run.h5")["proven_optimal"])
        self.assertTrue(self.summary("resume run.h5")["proven_optimal"])


if __name__ == "__main__":
    unittest.main()
