#!/usr/bin/env python3
"""Times trifix beside HiGHS and PDLP on the LP, and trifix --prove beside SCIP.

    python3 -m venv ~/peers && ~/peers/bin/pip install -r benchmarks/requirements.txt
    ~/peers/bin/python benchmarks/compare.py --data DIR
    ~/peers/bin/python benchmarks/compare.py --data DIR --only dolphins

Other options go to trifix. The exit status is 1 if a run fails, or if the bounds of a peer and of
trifix contradict each other.
"""

import argparse
import json
import sys
from dataclasses import dataclass, field
from importlib import metadata
from pathlib import Path

import former_groups
import measure
import runs
import tables
from cases import PEERS, Case
from runs import Run, Runner

SOLVE = Path(__file__).resolve().parent / "peers" / "solve.py"
PACKAGES = ("highspy", "ortools", "pyscipopt")
# A peer is stopped once it has taken this many times as long as another.
OUTRUN = 2
# Beyond its limit, a process has this long to start and to report before it is killed.
GRACE_SECONDS = 20

LEGEND = """\
The times of trifix are those of its summary, and in brackets of its whole process. A peer's are
without starting Python and reading the graph; in brackets is the time inside the solver, without
separation, repair and building the model. `>` marks a run that stopped short of the goal. Each
peer counts with its best method. The first ratio is of the times outside brackets, and the second
of those inside, which is the least favourable to trifix. On the LP, where the peers give no labels,
trifix has `--effort 0`. SCIP is given the labels of trifix to start from."""


@dataclass(frozen=True)
class Method:
    peer: str
    name: str
    threads: int

    def __str__(self) -> str:
        return self.name if self.name != "pdlp" else f"{self.threads} thr."


@dataclass
class Timing:
    seconds: float
    bracketed: float
    reached: bool
    gap: float | None

    def __str__(self) -> str:
        total = f"{tables.duration(self.seconds)} ({tables.number(self.bracketed)})"
        if self.reached:
            return total
        return f"> {total}" + ("" if self.gap is None else f", gap {self.gap:.2g}")

    def rank(self) -> tuple[bool, float]:
        return not self.reached, self.seconds if self.reached else self.gap or sys.float_info.max


@dataclass(frozen=True)
class Contest:
    title: str
    flags: list[str]
    methods: list[Method]
    # The keys of the summary.
    bound: str
    value: str
    gap: str


def contests(gap: float, threads: int) -> dict[str, Contest]:
    """PDLP runs on one thread too, since more can slow it on a small LP."""
    lp = [Method("PDLP", "pdlp", count) for count in sorted({1, threads}, reverse=True)]
    lp += [Method("HiGHS", name, threads) for name in ("simplex", "ipx")]
    return {
        "lp": Contest(f"The LP, to a gap of {gap:g}", ["--gap", str(gap), "--effort", "0"],
                      lp, "bound", "relaxation", "gap"),
        "integer": Contest("Proving labels optimal", ["--prove"], [Method("SCIP", "scip", 1)],
                           "objective_bound", "objective", "objective_gap"),
    }


def run_peer(method: Method, run_file: Path, gap: float, limit: float) -> Run:
    flags = f"{method.name} --threads {method.threads} --gap {gap} --time-limit {limit}"
    command = [sys.executable, str(SOLVE), str(run_file), *flags.split()]
    process = measure.run(command, limit + GRACE_SECONDS)
    reports = [line for line in process.stdout.splitlines() if line.startswith("{")]
    run = Run(json.loads(reports[-1]) if reports else {}, limit, process.peak_bytes)
    if run.converged:
        run.seconds = run.summary["seconds"]
    if process.status != 0 and not process.timed_out:
        print(process.stderr, file=sys.stderr)
        run.failed = True
    return run


def ratio_cells(ours: Timing, peers: list[Timing]) -> dict[str, str]:
    fastest = min(peers, key=Timing.rank)
    # A method that was stopped early might still have spent less time in its solver.
    leanest = min(peers, key=lambda peer: peer.bracketed)
    return {
        "Fastest peer / trifix": tables.time_ratio(
            fastest.seconds, fastest.reached, ours.seconds, ours.reached
        ),
        "In brackets": tables.time_ratio(
            leanest.bracketed, leanest.reached, ours.bracketed, ours.reached
        ),
    }


@dataclass
class Comparison:
    args: argparse.Namespace
    options: list[str]
    run_file: Path
    faults: list[str] = field(default_factory=list)

    def race(self, contest: Contest, case: Case, ours: Run) -> dict[Method, Timing]:
        """The peers take the graph from our run file, so that all solve the very same problem."""
        timings: dict[Method, Timing] = {}
        limit = self.args.patience * case.time_limit
        for method in contest.methods:
            run = run_peer(method, self.run_file, self.args.gap, limit)
            fault = "the run failed" if run.failed else runs.contradiction(
                case, ours.summary, run.summary, contest.bound, contest.value
            )
            if fault:
                self.faults.append(f"{case.name}, beside {method.name}: {fault}")
                continue
            inside = run.summary.get("solver_seconds", 0)
            timings[method] = Timing(run.seconds, inside, run.converged, run.summary.get("gap"))
            if run.converged:
                limit = min(limit, OUTRUN * run.seconds + 1)
        return timings

    def row(self, contest: Contest, case: Case, path: Path) -> dict[str, str]:
        limit = self.args.patience * case.time_limit
        flags = [*contest.flags, "--threads", str(self.args.threads), "--time-limit", str(limit)]
        runner = Runner(self.args.trifix, flags + self.options, self.run_file)
        run = runs.steadied(lambda: runner.run(case.command, path))
        summary = run.summary
        row = {"Problem": case.problem, "Input": case.input_name}
        row["Nodes"] = tables.figure(summary.get("nodes"))
        row["Bound"] = tables.figure(summary.get(contest.bound))
        peers = [method.peer for method in contest.methods]
        row |= dict.fromkeys(["trifix", *peers, "Fastest peer / trifix", "In brackets"], "FAULT")
        if run.failed:
            self.faults.append(f"{case.name}: the run of trifix failed")
            return row

        reached = summary["proven_optimal"] if "--prove" in flags else run.converged
        ours = Timing(summary["seconds"], run.seconds, reached, summary[contest.gap])
        row["trifix"] = str(ours)
        timings = self.race(contest, case, run)
        if len(timings) < len(peers):
            return row
        for method in sorted(timings, key=lambda each: timings[each].rank(), reverse=True):
            choice = f", {method}" if peers.count(method.peer) > 1 else ""
            row[method.peer] = f"{timings[method]}{choice}"
        return row | ratio_cells(ours, list(timings.values()))


def main() -> int:
    parser = runs.make_data_parser(__doc__)
    add = parser.add_argument
    groups = [*PEERS, *former_groups.RENAMED, *former_groups.MOVED]
    add("--groups", nargs="+", choices=groups, default=list(PEERS), help="default: lp and integer")
    add("--gap", type=float, default=1e-4, help="of the LP, for every solver")
    add("--threads", type=int, default=2, help="for every solver; SCIP uses only one")
    runs.add_patience(parser)
    former_groups.add_options(parser)
    args, options = parser.parse_known_args()
    status = former_groups.run_moved(args, options)
    if not args.groups:
        return status
    try:
        versions = ", ".join(f"{name} {metadata.version(name)}" for name in PACKAGES)
    except metadata.PackageNotFoundError as missing:
        parser.error(f"{missing.name} is missing; install benchmarks/requirements.txt, see --help")

    print(f"{measure.describe_machine()}. {runs.version_of(args.trifix)}.")
    print(f"{versions}. Threads: {args.threads}.\n\n{LEGEND}")
    with runs.run_folder(args.work) as folder:
        comparison = Comparison(args, options, folder / "run.h5")
        for group in args.groups:
            contest = contests(args.gap, args.threads)[group]
            print(f"\n### {contest.title}\n", flush=True)
            inputs = runs.chosen_inputs(PEERS[group], args)
            tables.print_table(comparison.row(contest, case, path) for case, path in inputs)
    return runs.report(comparison.faults) or status


if __name__ == "__main__":
    sys.exit(main())
