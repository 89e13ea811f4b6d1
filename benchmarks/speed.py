#!/usr/bin/python3
"""Measures time and peak memory on the hard and the large cases, beside another build.

    benchmarks/speed.py --data DIR --baseline old/trifix
    benchmarks/speed.py --data DIR --groups large --baseline old/trifix --baseline-limit 300
    benchmarks/speed.py --data DIR --only HepPh --baseline-options='--threads 1'

Times are of the whole process, with reading and writing, and `>` marks a run that stopped short of
its gap. MB is peak resident memory, mapped pages included, and a pair is any two nodes. Of jobs
side by side, the slower counts. Other options go to both programs.

The exit status is 1 if a run of --trifix fails, or the bounds of the two programs contradict.
"""

import argparse
import math
import shlex
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

import measure
import runs
import tables
from cases import SPEED, Case
from runs import Run, Runner

# A program that overruns its time limit by this factor is killed.
OVERRUN = 1.25
ALL_PAIRS_PROBLEMS = ("nearness", "sparsest-cut")


@dataclass
class Contender:
    program: Path
    options: list[str]
    longest: float
    patience: float

    def run(self, case: Case, path: Path, work: Path, cap_bytes: int | None = None) -> Run:
        limit = min(self.patience * case.time_limit, self.longest)
        options = ["--time-limit", str(limit), *self.options]

        def job(_: int) -> Run:
            with runs.run_folder(work) as folder:
                output = folder / "run.h5"
                runner = Runner(self.program, options, output, OVERRUN * limit + 5, cap_bytes)
                return runner.run(case.command, path)

        def side_by_side() -> Run:
            with measure.busy_processes(case.busy), ThreadPoolExecutor(case.jobs) as pool:
                jobs = pool.map(job, range(case.jobs))
                return max(jobs, key=lambda run: (run.failed, run.seconds))

        return runs.steadied(side_by_side)


def cells(case: Case, run: Run) -> dict[str, str]:
    time = tables.time_to_goal(run.seconds, run.converged, run.summary.get("gap"))
    pairs = math.comb(run.summary.get("nodes", 0), 2)
    dense = pairs > 0 and case.command.startswith(ALL_PAIRS_PROBLEMS)
    return {
        "Time": "FAILED" if run.failed else time,
        "MB": tables.megabytes(run.peak_bytes),
        "Bytes a pair": tables.number(run.peak_bytes / pairs) if dense else tables.ABSENT,
        "File MB": tables.megabytes(run.file_bytes),
    }


def ratio_cells(ours: Run, theirs: Run) -> dict[str, str]:
    ratios = {
        "Time / baseline": tables.time_ratio(
            ours.seconds, ours.converged, theirs.seconds, theirs.converged
        ),
        "MB / baseline": tables.number(ours.peak_bytes / theirs.peak_bytes),
    }
    return dict.fromkeys(ratios, tables.ABSENT) if ours.failed or theirs.failed else ratios


@dataclass
class Benchmark:
    ours: Contender
    baseline: Contender | None
    work: Path
    memory_share: float | None
    faults: list[str] = field(default_factory=list)

    def row(self, case: Case, path: Path) -> dict[str, str]:
        theirs = self.baseline.run(case, path, self.work) if self.baseline else None
        cap = int(self.memory_share * theirs.peak_bytes) if self.memory_share and theirs else None
        ours = self.ours.run(case, path, self.work, cap)
        if not ours.summary:
            self.faults.append(f"{case.name}: the run failed or overran its time limit")
        row = {"Problem": case.problem, "Input": case.input_name}
        row |= {key.title(): tables.figure(ours.summary.get(key)) for key in ("nodes", "bound")}
        row |= cells(case, ours)
        if not theirs:
            return row
        if fault := runs.contradiction(case, ours.summary, theirs.summary, "bound", "relaxation"):
            self.faults.append(f"{case.name}: {fault}")
        row |= {f"Baseline: {key}": cell for key, cell in cells(case, theirs).items()}
        return row | ratio_cells(ours, theirs)


def parse_arguments() -> tuple[argparse.Namespace, list[str]]:
    parser = runs.make_data_parser(__doc__)
    add = parser.add_argument
    add("--groups", nargs="+", choices=SPEED, help="default: cliffs and targets; with --only, all")
    add("--limit", type=float, default=math.inf, metavar="SECONDS", help="caps every time limit")
    runs.add_patience(parser)
    add("--memory-share", type=float, metavar="SHARE",
        help="caps --trifix at this share of the baseline's peak; needs a memory cgroup")
    add("--baseline", type=runs.program,
        help="another build, to run on each case too; where one is needed, --trifix by default")
    add("--baseline-limit", type=float, default=math.inf, metavar="SECONDS")
    add("--baseline-options", type=shlex.split, default=[], metavar="OPTIONS",
        help="for the baseline alone")
    return parser.parse_known_args()


def main() -> int:
    args, options = parse_arguments()
    ours = Contender(args.trifix, options, args.limit, args.patience)
    benchmark = Benchmark(ours, None, args.work, args.memory_share)
    print(f"{measure.describe_machine()}. {runs.version_of(args.trifix)}.\n")
    if args.baseline or args.baseline_options or args.memory_share:
        limit = min(args.limit, args.baseline_limit)
        program = args.baseline or args.trifix
        flags = options + args.baseline_options
        benchmark.baseline = Contender(program, flags, limit, args.patience)

    groups = args.groups or (SPEED if args.only.pattern else ["cliffs", "targets"])
    inputs = runs.chosen_inputs((case for group in groups for case in SPEED[group]), args)
    try:
        tables.print_table(benchmark.row(case, path) for case, path in inputs)
    except measure.CannotCap as error:
        sys.exit(f"cannot make a memory cgroup: {error}")
    return runs.report(benchmark.faults)


if __name__ == "__main__":
    sys.exit(main())
