#!/usr/bin/python3
"""Benchmarks trifix beside its peers, and prints a Markdown table for each group.

    benchmarks/compare.py
    benchmarks/compare.py --groups highs --only dolphins
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import scipy

import cases
import cells
from cases import Case
from measure import MEGABYTE, CannotCap
from solvers import Outcome, Solvers, Variant

ROOT = Path(__file__).resolve().parent.parent
PAPER = "Paper (other hardware)"
CAPPED_SHARE = 0.6
CYCLIC_CUT_SECONDS = 10

Row = dict[str, str]


def own_cells(ours: Outcome, value: str = "Bound") -> Row:
    return {
        "Nodes": cells.figure(ours, "nodes"),
        value: cells.figure(ours, value.lower()),
        "MB": cells.memory(ours),
        "2 threads": cells.timing(ours),
    }


def variant_cells(solvers: Solvers, case: Case, gap: float) -> Row:
    variants = {
        "1 thread": Variant(threads=1),
        "2 threads, in memory": Variant(flags="--in-memory"),
        "1 thread, in memory": Variant(threads=1, flags="--in-memory"),
    }
    row = own_cells(solvers.trifix(case, gap, Variant()))
    return row | {name: cells.timing(solvers.trifix(case, gap, v)) for name, v in variants.items()}


def headline_row(solvers: Solvers, case: Case, gap: float) -> Row:
    row = variant_cells(solvers, case, gap)
    ours = solvers.trifix(case, gap, Variant())
    row["One plain pass"] = row["Plain pass / trifix"] = cells.ABSENT
    if ours.summary and (plain := solvers.plain_pass(case, ours.summary["nodes"])):
        seconds, estimated = plain
        mark = "~" if estimated else ""
        row["One plain pass"] = mark + cells.duration(seconds)
        row["Plain pass / trifix"] = cells.speed_up(seconds, ours, mark)
    return row | {PAPER: cells.duration(case.paper_seconds)}


def highs_row(solvers: Solvers, case: Case, gap: float) -> Row:
    row = variant_cells(solvers, case, gap)
    highs = solvers.highs(case, gap)
    return row | {
        "HiGHS": cells.timing(highs, with_wall=False),
        "HiGHS MB": cells.memory(highs),
        "HiGHS bound": cells.figure(highs, "bound"),
        "HiGHS / trifix": cells.speed_up_over(highs, solvers.trifix(case, gap, Variant())),
    }


def cyclic_cells(solvers: Solvers, case: Case, gap: float, time_limit: float) -> Row:
    cyclic = solvers.trifix(case, gap, Variant(flags="--method cyclic", time_limit=time_limit))
    return {
        "Cyclic, 2 threads": cells.timing(cyclic),
        "Cyclic MB": cells.memory(cyclic),
        "Cyclic / active": cells.speed_up_over(cyclic, solvers.trifix(case, gap, Variant())),
    }


def paper_cut_row(solvers: Solvers, case: Case, gap: float) -> Row:
    row = own_cells(solvers.trifix(case, gap, Variant()), "qp_dual")
    row |= cyclic_cells(solvers, case, gap, CYCLIC_CUT_SECONDS)
    return row | {PAPER: cells.duration(case.paper_seconds)}


def nearness_row(solvers: Solvers, case: Case, gap: float) -> Row:
    row = own_cells(solvers.trifix(case, gap, Variant()))
    return row | cyclic_cells(solvers, case, gap, case.time_limit)


def scale_row(solvers: Solvers, case: Case, gap: float) -> Row:
    ours = solvers.trifix(case, gap, Variant())
    return own_cells(ours) | {"Nonzero duals": cells.figure(ours, "nonzero_duals")}


def capped_row(solvers: Solvers, case: Case, gap: float) -> Row:
    free = solvers.trifix(case, gap, Variant())
    row = own_cells(free) | dict.fromkeys(["Cap MB", "Capped", "Capped / free"], cells.ABSENT)
    if not free.process.peak_bytes:
        return row
    cap = int(CAPPED_SHARE * free.process.peak_bytes)
    row["Cap MB"] = cells.number(cap / MEGABYTE)
    try:
        capped = solvers.trifix(case, gap, Variant(cap_bytes=cap))
    except CannotCap as error:
        return row | {"Capped": f"not run: no memory cgroup ({error})"}
    return row | {"Capped": cells.timing(capped), "Capped / free": cells.ratio(capped, free)}


@dataclass(frozen=True)
class Group:
    title: str
    gap: float
    cases: list[Case]
    row: Callable[[Solvers, Case, float], Row]


PAPER_CUTS = Group("Sparsest cut at the paper's settings", 1e-4, cases.PAPER_CUTS, paper_cut_row)
DEFAULT_GROUPS = {
    "headline": Group("Beside the plain serial loop", 1e-3, cases.HEADLINE, headline_row),
    "highs": Group("Beside HiGHS with lazy constraints", 1e-4, cases.HIGHS, highs_row),
    "sparsest-cut": PAPER_CUTS,
    "nearness": Group("Nearness on a random matrix", 1e-3, cases.NEARNESS, nearness_row),
    "scale": Group("Generated graphs with communities", 1e-3, cases.SCALE, scale_row),
    "capped": Group("With less memory than the run would use", 1e-3, cases.CAPPED, capped_row),
}
GROUPS = DEFAULT_GROUPS | {"largest-cut": replace(PAPER_CUTS, cases=cases.LARGEST_PAPER_CUT)}

LEGEND = """\
Times are seconds to the gap as the solver reports them; in brackets is the whole process, with
start-up, reading and writing. Storage is mapped unless stated. MB is peak resident memory, mapped
pages included. `>` marks a run that met its time limit, and `~` a plain pass scaled by triplets
from the last one measured. Ratios are against trifix with 2 threads. HiGHS is the better of its
interior-point and dual simplex methods, on one core each, without Python's start-up. The paper's
times are for its regularised problem, on a machine with two 14-core 2.66 GHz Xeons."""


def print_table(name: str, solvers: Solvers, only: str) -> None:
    """Prints each row as soon as it is measured."""
    group = GROUPS[name]
    print(f"\n### {group.title}, gap {group.gap:g}\n", flush=True)
    headed = False
    for case in group.cases:
        if not re.search(only, f"{case.problem} {case.source}"):
            continue
        path = solvers.input_of(case)
        if not path.exists():
            print(f"SKIPPED: {path} is missing; see --data", file=sys.stderr)
            continue
        row = {"Problem": case.problem, "Input": path.stem} | group.row(solvers, case, group.gap)
        if not headed:
            print(f"| {' | '.join(row)} |\n|---|---|{'--:|' * (len(row) - 2)}")
            headed = True
        print(f"| {' | '.join(row.values())} |", flush=True)


def describe_machine(trifix: Path) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    version = subprocess.check_output([trifix, "--version"], text=True).strip().replace("\n", ", ")
    return (
        f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores, "
        f"{memory / 2**30:.0f} GiB. {version}. HiGHS of SciPy {scipy.__version__}."
    )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--groups", nargs="+", choices=GROUPS, default=DEFAULT_GROUPS, help="all but largest-cut")
    add("--only", default="", metavar="REGEX", help="only cases whose problem and input match")
    add("--patience", type=float, default=1, metavar="FACTOR", help="scales every time limit")
    add("--full-plain", action="store_true", help="measure long plain passes too")
    add("--build", type=Path, default=ROOT / "build", help="holds trifix, and the working files")
    data = os.environ.get("TRIFIX_DATA", ROOT.parent / "shared" / "data")
    add("--data", type=Path, default=data, help="the folder of the data sets")
    args = parser.parse_args()
    if not (args.build / "trifix").exists():
        parser.error(f"{args.build / 'trifix'} is missing; scripts/test.sh builds everything")
    return args


def main() -> None:
    args = parse_arguments()
    build = args.build.resolve()
    print(describe_machine(build / "trifix"), LEGEND, sep="\n\n")
    with tempfile.TemporaryDirectory(prefix="benchmark-", dir=build) as work:
        solvers = Solvers(build, args.data, Path(work), args.patience, args.full_plain)
        for name in args.groups:
            print_table(name, solvers, args.only)


if __name__ == "__main__":
    main()
