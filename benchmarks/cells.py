"""The text of the benchmark's table cells."""

from measure import MEGABYTE
from solvers import Outcome

ABSENT = "-"


def number(value: float) -> str:
    """Three significant digits, and all those before the point."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ABSENT
    return f"{number(seconds / 3600)} h" if seconds >= 3600 else f"{number(seconds)} s"


def timing(outcome: Outcome, with_wall: bool = True) -> str:
    if outcome.failure:
        return outcome.failure
    if outcome.converged:
        wall = f" ({number(outcome.process.wall_seconds)})" if with_wall else ""
        return f"{number(outcome.seconds)} s{wall}"
    gap = outcome.summary.get("gap")
    return f"> {number(outcome.seconds)} s" + ("" if gap is None else f", gap {gap:.2g}")


def memory(outcome: Outcome) -> str:
    peak = outcome.process.peak_bytes
    return ABSENT if peak is None else number(peak / MEGABYTE)


def figure(outcome: Outcome, key: str) -> str:
    value = outcome.summary.get(key)
    return ABSENT if value is None else f"{value:.7g}"


def speed_up(peer_seconds: float, ours: Outcome, prefix: str = "") -> str:
    """How many times longer the peer takes than our solve, and than our whole process."""
    if not ours.converged:
        return ABSENT
    by_wall = peer_seconds / ours.process.wall_seconds
    return f"{prefix}{number(peer_seconds / ours.seconds)} ({number(by_wall)})"


def speed_up_over(peer: Outcome, ours: Outcome) -> str:
    return ABSENT if peer.failure else speed_up(peer.seconds, ours, "" if peer.converged else "> ")


def ratio(one: Outcome, other: Outcome) -> str:
    return number(one.seconds / other.seconds) if one.converged and other.converged else ABSENT
