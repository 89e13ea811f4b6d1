#!/usr/bin/python3
"""Shows how good the labels are, and how close to optimal they are proven, within a time limit.

    benchmarks/gaps.py --data DIR
    benchmarks/gaps.py --data DIR --group prove --only Enron
    benchmarks/gaps.py --data DIR --baseline old/trifix

Other options go to trifix. The exit status is 1 if a run fails, or `verify` refutes one.
"""

import sys

import measure
from cases import GAPS
from runs import Run, Runner, chosen_inputs, make_data_parser, program, run_folder
from tables import duration, megabytes, print_header, print_row

COLUMNS = ("Objective", "Gap", "Status", "Time", "MB")


def cells(run: Run) -> list[str]:
    if not run.summary:
        return ["failed"] * len(COLUMNS)
    gap = f"{100 * run.summary['objective_gap']:.3g}%"
    return [
        f"{run.summary['objective']:.8g}",
        "optimal" if run.summary["proven_optimal"] else gap,
        run.summary["status"],
        duration(run.seconds),
        megabytes(run.peak_bytes),
    ]


def main() -> int:
    parser = make_data_parser(__doc__)
    parser.add_argument("--group", choices=GAPS, default="default")
    parser.add_argument("--baseline", type=program, help="another build, to run on each case too")
    args, options = parser.parse_known_args()

    compared = [f"Baseline: {name}" for name in (*COLUMNS, "Time / ours") if args.baseline]
    parts = ["Parts", "Proven"] if args.group == "parts" else []
    tree = ["Tree nodes", "Open", "File MB"] if args.group in ("exact", "long") else []
    print_header("Problem", "Input", "Nodes", *parts, "Limit", *COLUMNS, *tree, "`verify`",
                 *compared)
    sound = True
    with run_folder(args.work) as folder:
        output = folder / "run.h5"
        for case, path in chosen_inputs(GAPS[args.group], args):
            limited = ["--time-limit", str(case.time_limit), *options]
            ours = Runner(args.trifix, limited, output).run(case.command, path)
            check = measure.run([str(args.trifix), "verify", str(output)])
            sound = sound and bool(ours.summary) and check.status == 0
            row = [case.problem, case.input_name, ours.summary.get("nodes", "")]
            row += [ours.summary.get(key, "") for key in ("parts", "parts_proven") if parts]
            row += [f"{case.time_limit} s", *cells(ours)]
            if tree:
                row += [ours.summary.get(key, "") for key in ("tree_nodes", "open_nodes")]
                row.append(megabytes(ours.file_bytes))
            row.append(duration(check.wall_seconds) if check.status == 0 else "FAILED")
            if args.baseline:
                theirs = Runner(args.baseline, limited, output).run(case.command, path)
                row += [*cells(theirs), f"{theirs.seconds / ours.seconds:.2g}"]
            print_row(row)
    return 0 if sound else 1


if __name__ == "__main__":
    sys.exit(main())
