"""--exact: its summary, its log, its certificate, and runs that are killed or continued."""

import itertools
import random
import subprocess
import sys
import unittest
from pathlib import Path

import h5py

from support import ROOT, CommandTest, summary_of, wait_until

QUICK = "--effort 0.02 --force"


def write_dense(path, nodes, copies=1, seed=3, draw=lambda rng: rng.randint(-100, 100)):
    """Random signs on all pairs of each copy, which no root proves."""
    rng = random.Random(seed)
    Path(path).write_text("".join(
        f"{first + u} {first + v} {draw(rng)}\n"
        for first in range(0, copies * nodes, nodes)
        for u, v in itertools.combinations(range(nodes), 2)))


class Exact(CommandTest):
    def check_exactly(self, status=0):
        script = ROOT / "examples" / "check_certificate.py"
        done = subprocess.run([sys.executable, script, "run.h5"], capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def test_both_checkers_confirm_the_proof(self):
        write_dense("whole.txt", 42)
        write_dense("parts.txt", 36, copies=9)
        write_dense("fractions.txt", 32, draw=lambda rng: rng.uniform(-1, 1))
        write_dense("cut.txt", 70, draw=lambda rng: rng.choice([-1, 1]) * rng.randint(1, 1000))
        for line in ("cluster whole.txt", "cluster parts.txt", "cluster fractions.txt",
                     "max-cut cut.txt"):
            with self.subTest(line):
                run = self.summary(f"{line} --exact -o run.h5 {QUICK}")
                self.assertEqual((run["status"], run["open_nodes"]), ("converged", 0))
                self.assertTrue(run["proven_optimal"])
                self.assertGreater(run["tree_nodes"], 0)
                self.assertRegex(self.trifix("verify run.h5").stdout, r"\ntree .* ok")
                self.assertIn("are optimal", self.check_exactly())

    def test_both_checkers_refute_swapped_branches_and_a_dropped_leaf(self):
        write_dense("g.txt", 42)

        def swap(arrays):
            sizes, proofs = arrays["proof_sizes"], arrays["proofs"]
            arrays["proofs"] = proofs[sizes[0]:] + proofs[:sizes[0]]
            arrays["proof_sizes"] = sizes[1:] + sizes[:1]

        def drop(arrays):
            del arrays["pairs"][-2:], arrays["proofs"][-arrays["proof_sizes"].pop():]

        for alter in (swap, drop):
            with self.subTest(alter.__name__):
                self.trifix(f"cluster g.txt --exact -o run.h5 {QUICK}")
                with h5py.File("run.h5", "r+") as run:
                    volume = run["checkpoint/tree/0"]
                    arrays = {name: volume[name][:].tolist() for name in volume}
                    alter(arrays)
                    for name, values in arrays.items():
                        del volume[name]
                        volume.create_dataset(name, data=values, dtype="u4")
                self.assertRegex(self.trifix("verify run.h5", 1).stdout, "proven_optimal.*FAILED")
                self.assertIn("FAILED", self.check_exactly(1))

    def test_a_stop_has_the_bound_of_the_worst_open_node(self):
        write_dense("g.txt", 52)
        log = self.trifix(f"cluster g.txt --exact -o whole.h5 {QUICK}").stderr
        self.assertRegex(log, "objective_gap .* tree_nodes +open_nodes +nodes_left")
        with h5py.File("whole.h5") as whole:
            history = {name: values[:] for name, values in whole["history"].items()}
        widest = history["open_nodes"].argmax()
        run = self.summary(f"cluster g.txt --exact -o run.h5 {QUICK} --max-passes {widest + 1}", 75)
        self.assertEqual(run["open_nodes"], history["open_nodes"][widest])
        self.assertGreater(run["open_nodes"], 2)
        self.assertLess(run["objective_bound"], run["objective"])
        self.assertTrue((history["objective_bound"][1:] >= history["objective_bound"][:-1]).all())
        self.trifix("verify run.h5")
        self.assertNotIn("are optimal", self.check_exactly())
        self.trifix("resume run.h5 --threads 3")
        self.assert_same_run("whole.h5", "run.h5")

    def test_a_killed_tree_resumes_on_other_threads_to_the_same_bits(self):
        write_dense("g.txt", 56)
        line = "cluster g.txt --exact --effort 0.02"
        self.trifix(f"{line} -o whole.h5 --threads 2")
        nodes = summary_of("whole.h5")["tree_nodes"]
        for threads, share in ((1, 0.1), (3, 0.4)):
            process = self.start(
                f"{line} -o run.h5 --resume --threads {threads} --checkpoint-every 0.001")
            wait_until(lambda: process.poll() is not None or Path("run.h5").exists()
                       and summary_of("run.h5").get("tree_nodes", 0) > share * nodes, pause=0.02)
            process.kill()
            process.wait()
            self.trifix("verify run.h5")
        self.trifix("resume run.h5 --threads 2")
        self.assert_same_run("whole.h5", "run.h5")

    def test_a_proof_gives_up_on_a_hopeless_tree_and_exact_goes_on(self):
        write_dense("g.txt", 130)
        done = self.trifix(f"cluster g.txt --prove -o run.h5 {QUICK} --threads 2")
        self.assertIn("trifix resume run.h5 --exact", done.stdout)
        before = summary_of("run.h5")
        self.assertLess(before["tree_nodes"], 100)
        after = self.summary(f"resume run.h5 --exact --max-passes {before['passes'] + 2}", 75)
        self.assertEqual(after["passes"], before["passes"] + 2)
        self.assertGreaterEqual(after["objective_bound"], before["objective_bound"])

    def test_the_block_narrows_the_gap_of_a_graph_that_no_tree_finishes(self):
        rng = random.Random(1)
        pairs = (pair for pair in itertools.combinations(range(300), 2) if rng.random() < 0.05)
        Path("g.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
        run = self.summary(f"max-cut g.txt --exact --objective-gap 0.045 -o run.h5 {QUICK}")
        self.assertGreater(run["bound"], 1.08 * run["objective"])
        self.assertLess(run["tree_nodes"], 2)
        self.trifix("verify run.h5")
        self.check_exactly()

    def test_a_goal_ends_it_sooner(self):
        write_dense("g.txt", 60)
        run = self.summary(f"cluster g.txt --exact --objective-gap 0.02 -o run.h5 {QUICK}")
        self.assertTrue(0 < run["objective_gap"] <= 0.02)
        self.trifix("verify run.h5")

    def test_what_cannot_branch_is_refused(self):
        write_dense("g.txt", 6, draw=lambda rng: 1)
        self.assert_refused("sparsest-cut g.txt --exact -o run.h5", "no exact solve")
        self.assert_refused("modularity g.txt --exact --method flow -o run.h5", "flow method")
        self.assert_refused("modularity g.txt --exact --labels-only -o run.h5", "labels alone")


if __name__ == "__main__":
    unittest.main()
