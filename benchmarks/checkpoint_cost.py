#!/usr/bin/python3
"""Measures what checkpoints and the final write cost, as shares of a run.

    benchmarks/checkpoint_cost.py build/trifix cluster graph.txt --weights jaccard

The same solve runs with the default interval, and with about ten checkpoints. The second gives
the cost of one checkpoint, which is set against the default minute.
"""

import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

DEFAULT_INTERVAL = 60
WRITING = re.compile(r"writing took (\S+) s for the result and (\S+) s for (\d+) checkpoint")


@dataclass
class Cost:
    seconds: float
    result_seconds: float
    checkpoint_seconds: float
    checkpoints: int
    megabytes: float


def measure(command: list[str]) -> Cost:
    with tempfile.TemporaryDirectory(dir=".") as folder:
        output = Path(folder) / "run.h5"
        started = time.perf_counter()
        done = subprocess.run([*command, "-o", str(output)], capture_output=True, text=True)
        seconds = time.perf_counter() - started
        found = WRITING.search(done.stderr)
        if found is None:
            sys.exit(done.stderr)
        return Cost(seconds, float(found[1]), float(found[2]), int(found[3]),
                    output.stat().st_size / 1e6)


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    usual = measure(sys.argv[1:])
    eager = measure([*sys.argv[1:], "--checkpoint-every", str(usual.seconds / 10)])
    each = max(eager.seconds - usual.seconds, eager.checkpoint_seconds) / eager.checkpoints
    print(f"whole run              {usual.seconds:8.3f} s")
    print(f"its checkpoints        {usual.checkpoint_seconds:8.3f} s  "
          f"{usual.checkpoint_seconds / usual.seconds:6.2%} of the run, {usual.checkpoints} in all")
    print(f"its result             {usual.result_seconds:8.3f} s  "
          f"{usual.result_seconds / usual.seconds:6.2%} of the run, {usual.megabytes:.1f} MB")
    print(f"one checkpoint         {each:8.3f} s  "
          f"{each / DEFAULT_INTERVAL:6.2%} of the default interval, mean of {eager.checkpoints}")


if __name__ == "__main__":
    main()
