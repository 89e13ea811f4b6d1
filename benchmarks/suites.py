#!/usr/bin/python3
"""Scores trifix on public suites, against their best published values.

    benchmarks/suites.py --data DIR
    benchmarks/suites.py --data DIR --only '^(pace|cplib)/' --prove --time-limit 30
    benchmarks/suites.py --data DIR --exact --baseline old/trifix --baseline-options=--prove

DIR/suites/values.tsv lists the files and their values; docs/data-sets.md says how, and where the
values are published. Other options go to trifix.

The exit status is 1 if a run fails, a bound passes a published value, or labels beat a proven one.
"""

import csv
import re
import shlex
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from cases import MAXIMISED
from runs import Run, Runner, make_data_parser, program, report, run_folder
from tables import duration, print_header, print_row, skip

TOLERANCE = 1e-9


@dataclass
class Instance:
    file: str
    command: str
    best: float
    optimal: bool

    @property
    def suite(self) -> str:
        return self.file.split("/")[0]

    def excess(self, value: float) -> float:
        """How much worse a value is than the published one, as a share of that."""
        sign = -1 if self.command.split()[0] in MAXIMISED else 1
        return sign * (value - self.best) / (abs(self.best) or 1)


@dataclass
class Score:
    instance: Instance
    run: Run
    baseline: Run | None = None

    @property
    def shortfall(self) -> float:
        return self.instance.excess(self.run.summary["objective"])

    @property
    def bound(self) -> float:
        """Release 1.0 has only the bound of the relaxation."""
        return self.run.summary.get("objective_bound", self.run.summary["bound"])

    def fault(self) -> str:
        if self.run.summary.get("objective") is None:
            return "the run gave no labels"
        if self.instance.excess(self.bound) > TOLERANCE:
            return f"the bound {self.bound} passes the published {self.instance.best:.10g}"
        if self.instance.optimal and self.shortfall < -TOLERANCE:
            return f"the labels beat the published optimum {self.instance.best:.10g}"
        return ""


def read_instances(table: Path, only: re.Pattern[str]) -> list[Instance]:
    with table.open(newline="") as lines:
        return [
            Instance(row["file"], row["command"], float(row["best"]), row["status"] == "optimal")
            for row in csv.DictReader(lines, delimiter="\t")
            if row["best"] and only.search(row["file"])
        ]


def print_instance(score: Score) -> None:
    summary = score.run.summary
    print_row([
        score.instance.file,
        f"{score.instance.best:.10g}",
        f"{summary['objective']:.10g}",
        f"{score.bound:.8g}",
        "yes" if summary["proven_optimal"] else "no",
        summary["status"],
        duration(score.run.seconds),
    ])


def print_suite(name: str, scores: list[Score]) -> None:
    seconds = [score.run.seconds for score in scores]
    print_row([
        name,
        len(scores),
        sum(score.shortfall <= TOLERANCE for score in scores),
        f"{statistics.mean(max(score.shortfall, 0) for score in scores):.3%}",
        sum(score.run.summary["proven_optimal"] for score in scores),
        f"{statistics.mean(score.run.summary['objective_gap'] for score in scores):.2%}",
        duration(statistics.median(seconds)),
        duration(max(seconds)),
        duration(sum(seconds)),
    ])


def print_comparison(name: str, scores: list[Score]) -> None:
    """Of the files that the baseline proves."""
    ratios = [score.run.seconds / score.baseline.seconds for score in scores
              if score.baseline and score.baseline.summary.get("proven_optimal")]
    if ratios:
        print_row([name, len(ratios), f"{statistics.geometric_mean(ratios):.2f}",
                   f"{max(ratios):.2f}"])


def main() -> int:
    parser = make_data_parser(__doc__)
    parser.add_argument("--each", action="store_true", help="list every file, not only the misses")
    parser.add_argument("--baseline", type=program, help="another build, to run on each file too")
    parser.add_argument("--baseline-options", type=shlex.split, default=[], metavar="OPTIONS")
    args, options = parser.parse_known_args()
    table = args.data / "suites" / "values.tsv"
    if not table.is_file():
        parser.error(f"{table} is missing; see docs/data-sets.md")
    instances = read_instances(table, args.only)
    if not instances:
        parser.error(f"no file in {table} has a value and matches '{args.only.pattern}'")

    suites: dict[str, list[Score]] = {}
    faults = []
    print_header("File", "Published", "Objective", "Bound", "Proven", "Status", "Time")
    with run_folder(args.work) as folder:
        runner = Runner(args.trifix, options, folder / "run.h5")
        for instance in instances:
            path = table.parent / instance.file
            if not path.is_file():
                skip(str(path))
                continue
            score = Score(instance, runner.run(instance.command, path))
            if fault := score.fault():
                faults.append(f"{instance.file}: {fault}")
                continue
            if args.baseline:
                other = Runner(args.baseline, args.baseline_options, runner.output)
                score.baseline = other.run(instance.command, path)
            suites.setdefault(instance.suite, []).append(score)
            if args.each or abs(score.shortfall) > TOLERANCE:
                print_instance(score)

    print()
    print_header(
        "Suite", "Files", "Best value", "Mean shortfall", "Proven", "Mean gap", "Median", "Longest",
        "Total",
    )
    for name, scores in suites.items():
        print_suite(name, scores)
    if args.baseline:
        print()
        print_header("Suite", "Baseline proves", "Time / baseline: geometric mean", "Worst")
        for name, scores in suites.items():
            print_comparison(name, scores)
    return report(faults)


if __name__ == "__main__":
    sys.exit(main())
