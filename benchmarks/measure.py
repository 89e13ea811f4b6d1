"""Runs one process, and measures its wall time and peak memory, under a memory cap if asked."""

import os
import signal
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

MEGABYTE = 1_000_000


class CannotCap(Exception):
    """This machine or user cannot make a memory cgroup."""


@dataclass
class Process:
    status: int
    stdout: str
    stderr: str
    wall_seconds: float
    peak_bytes: int | None  # Resident, pages of mapped files included. None if it was killed.
    timed_out: bool


def own_memory_cgroup() -> tuple[Path, str]:
    """The folder of this process's cgroup, and the name of the file that holds a limit."""
    lines = [line.split(":", 2) for line in Path("/proc/self/cgroup").read_text().splitlines()]
    paths = {name: path for _, names, path in lines for name in names.split(",")}
    if "memory" in paths:
        return Path("/sys/fs/cgroup/memory" + paths["memory"]), "memory.limit_in_bytes"
    return Path("/sys/fs/cgroup" + paths.get("", "")), "memory.max"


@contextmanager
def memory_cap(limit_bytes: int | None) -> Iterator[list[str]]:
    """Yields the words that start a command in a new cgroup, nested in this process's own."""
    if limit_bytes is None:
        yield []
        return
    parent, limit_file = own_memory_cgroup()
    group = parent / f"trifix-benchmark-{os.getpid()}"
    try:
        try:
            group.mkdir()
            (group / limit_file).write_text(str(limit_bytes))
        except OSError as error:
            raise CannotCap(error.strerror) from error
        yield ["sh", "-c", 'echo $$ > "$0" && exec "$@"', str(group / "cgroup.procs")]
    finally:
        with suppress(OSError):
            group.rmdir()


def run(command: list[str], timeout: float | None = None, cap_bytes: int | None = None) -> Process:
    # A child of Python starts with Python's peak memory on its account; one of GNU time does not.
    with tempfile.NamedTemporaryFile("r") as usage, memory_cap(cap_bytes) as enter_cgroup:
        start = time.perf_counter()
        child = subprocess.Popen(
            ["/usr/bin/time", "-q", "-f", "%M", "-o", usage.name, *enter_cgroup, *command],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )
        try:
            stdout, stderr = child.communicate(timeout=timeout)
            timed_out = False
        except (subprocess.TimeoutExpired, KeyboardInterrupt) as stop:
            os.killpg(child.pid, signal.SIGKILL)
            stdout, stderr = child.communicate()
            if isinstance(stop, KeyboardInterrupt):
                raise
            timed_out = True
        wall_seconds = time.perf_counter() - start
        peak = None if timed_out else int(usage.read()) * 1024
    return Process(child.returncode, stdout, stderr, wall_seconds, peak, timed_out)
