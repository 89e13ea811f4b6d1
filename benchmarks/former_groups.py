"""The options that compare.py had in release 1.0. Most of its groups are now rows of speed.py."""

import argparse
import math
import subprocess
import sys
from pathlib import Path

import runs
from cases import JACCARD, SPEED, Case

PASSED_ON = ("trifix", "data", "work", "patience", "threads")
RENAMED = {"highs": "lp"}
# For each group, a pattern for its rows, and further options of speed.py.
MOVED: dict[str, tuple[str, list[str]]] = {
    "headline": ("^(cluster, Jaccard (CA-|power)|modularity socfb)", []),
    "sparsest-cut": ("regularised (?!socfb)", []),
    "largest-cut": ("regularised socfb", []),
    "nearness": ("matrix-4000", []),
    "scale": ("Jaccard communities-100000$", []),
    "capped": ("HepPh", ["--memory-share", "0.6"]),
}
PLAIN = Case("cluster, Jaccard", "CA-GrQc.txt", JACCARD, math.inf)


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--full-plain", action="store_true", help="time the plain loop too")


def run_moved(args: argparse.Namespace, options: list[str]) -> int:
    """Runs the groups that have moved, and leaves the others in args. Returns the exit status."""
    speed = [sys.executable, str(Path(__file__).with_name("speed.py")), "--groups", *SPEED]
    speed += [f"--{name}={getattr(args, name)}" for name in PASSED_ON]
    commands = [
        [*speed, "--only", f"^(?=.*(?:{args.only.pattern})).*?{rows}", *own, *options]
        for group, (rows, own) in MOVED.items()
        if group in args.groups
    ]
    if args.full_plain:
        program = str(args.trifix.with_name("bench_cyclic_pass"))
        commands += [[program, str(path)] for _, path in runs.chosen_inputs([PLAIN], args)]
    args.groups = [RENAMED.get(group, group) for group in args.groups if group not in MOVED]
    return max((subprocess.call(command) for command in commands), key=abs, default=0)
