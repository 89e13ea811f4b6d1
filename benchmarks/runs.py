"""What the scripts share: their options, their inputs, and a run of trifix."""

import argparse
import json
import math
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import generate
import measure
from cases import MAXIMISED, Case
from tables import skip

BUILD = Path(__file__).resolve().parent.parent / "build"
# Converged, stalled, and stopped by a limit. Each leaves a valid result.
FINISHED = (0, 3, 75)
QUICK_SECONDS = 2
# The share by which a bound may pass a value: other solvers work to about this tolerance.
AGREEMENT = 1e-6


@dataclass
class Run:
    summary: dict[str, Any]  # With the keys of trifix --json. Empty if the run failed or hung.
    seconds: float  # Of the whole process.
    peak_bytes: int
    file_bytes: int = 0
    failed: bool = False

    @property
    def converged(self) -> bool:
        return self.summary.get("status") == "converged"


@dataclass
class Runner:
    program: Path
    options: list[str]
    output: Path
    timeout: float = math.inf
    cap_bytes: int | None = None

    def run(self, command: str, path: Path) -> Run:
        name, *flags = command.split()
        output = ["-o", str(self.output), "--force", "--json", "--quiet"]
        words = [str(self.program), name, str(path), *flags, *self.options, *output]
        self.output.unlink(missing_ok=True)
        process = measure.run(words, self.timeout, self.cap_bytes)
        run = Run({}, process.wall_seconds, process.peak_bytes)
        if process.status in FINISHED:
            run.summary = json.loads(process.stdout)
            run.file_bytes = self.output.stat().st_size
        elif not process.timed_out:
            print(f"{path}: exit status {process.status}\n{process.stderr}", file=sys.stderr)
            run.failed = True
        return run


def steadied(run_once: Callable[[], Run]) -> Run:
    """A quick solve is run three times, and the middle one counts, unless one has failed."""
    runs = [run_once()]
    if runs[0].converged and runs[0].seconds < QUICK_SECONDS:
        runs += [run_once(), run_once()]
    middle = sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]
    return next((run for run in runs if run.failed), middle)


def contradiction(
    case: Case, one: dict[str, Any], other: dict[str, Any], bound: str, value: str
) -> str:
    """Says so if the bound in either summary passes the value of a solution in either."""
    sign = -1 if case.command.startswith(MAXIMISED) else 1
    bounds = [sign * each[bound] for each in (one, other) if each.get(bound) is not None]
    values = [sign * each[value] for each in (one, other) if each.get(value) is not None]
    if not bounds or not values or max(bounds) - min(values) <= AGREEMENT * (abs(min(values)) or 1):
        return ""
    return f"the {bound} {sign * max(bounds):.10g} passes the {value} {sign * min(values):.10g}"


def report(faults: list[str]) -> int:
    """Prints the faults, and returns the exit status."""
    for fault in faults:
        print(f"FAULT in {fault}", file=sys.stderr)
    return 1 if faults else 0


def program(text: str) -> Path:
    found = shutil.which(text)
    if not found:
        raise argparse.ArgumentTypeError(f"{text} is not a program")
    return Path(found).resolve()


def version_of(trifix: Path) -> str:
    return subprocess.check_output([trifix, "--version"], text=True).strip().replace("\n", ", ")


def make_parser(description: str | None) -> argparse.ArgumentParser:
    """Its parse_known_args() leaves the options that are meant for trifix."""
    parser = argparse.ArgumentParser(
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("--trifix", type=program, default=str(BUILD / "trifix"), help="the program to run")
    add("--build", dest="trifix", type=lambda folder: program(f"{folder}/trifix"), metavar="DIR",
        default=argparse.SUPPRESS, help="short for --trifix DIR/trifix")
    add("--work", type=Path, default=BUILD / "benchmark-work", metavar="DIR",
        help="keeps the generated inputs, and holds the run files meanwhile")
    return parser


def make_data_parser(description: str | None) -> argparse.ArgumentParser:
    parser = make_parser(description)
    add = parser.add_argument
    data = os.environ.get("TRIFIX_DATA")
    add("--data", type=Path, default=data, required=not data, metavar="DIR",
        help="the data sets, as in docs/data-sets.md; default $TRIFIX_DATA")
    add("--only", type=lambda text: re.compile(text), default="", metavar="REGEX",
        help="only the rows whose problem or input matches")
    return parser


def add_patience(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--patience", type=float, default=1, metavar="FACTOR",
                        help="scales every time limit")


@contextmanager
def run_folder(work: Path) -> Iterator[Path]:
    work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="runs-", dir=work) as folder:
        yield Path(folder)


def chosen_inputs(cases: Iterable[Case], args: argparse.Namespace) -> Iterator[tuple[Case, Path]]:
    """The cases that match --only, each with its file: a generated one, or one below --data."""
    for case in cases:
        if not args.only.search(case.name):
            continue
        if ":" in case.source:
            yield case, generate.made(case.source, args.work)
        elif found := sorted(args.data.rglob(case.source)):
            yield case, found[0]
        else:
            skip(f"{case.source} in {args.data}")
