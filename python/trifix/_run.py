"""A run: its figures and labels, and all that can be done with it."""

import os
import pathlib
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _calls, _core
from ._calls import wait_for
from ._labels import user_labels
from ._log import Log
from ._nodes import Nodes
from ._options import encoded, is_path, settings, with_options
from ._results import Check, Distances, Score, Verification, VerificationError


class Run:
    """A run as it stood when it stopped or was opened. It never changes, and can be pickled.

    Each key of the summary is an attribute. One that does not apply, such as `qp_dual` without
    `regularized`, is None, and a figure that is not known yet is NaN. A problem without labels
    raises AttributeError for `labels`, `membership` and `communities`.
    """

    problem: str
    method: str
    status: Literal["converged", "stalled", "pass-limit", "time-limit", "interrupted", "running",
                    "infeasible", "labels-only"]
    nodes: int
    passes: int
    seconds: float
    threads: int
    bound: float
    """A proven bound on the LP optimum, and so on all labels, whatever the status."""
    relaxation: float
    """The objective of `distances`."""
    gap: float
    """The relative distance between `bound` and `relaxation`."""
    objective: float | Any
    """The score of `labels`."""
    clusters: int | Any
    objective_bound: float | Any
    """A proven bound on all labels. It equals `bound` unless proving has improved it."""
    objective_gap: float | Any
    """The relative distance between `objective` and `objective_bound`."""
    proven_optimal: bool | Any
    parts: int | Any
    """The independent parts that the problem was solved in."""
    parts_proven: int | Any
    """The parts whose labels are proven optimal."""
    tree_nodes: int | Any
    """The subproblems of branch and cut that have been solved."""
    open_nodes: int | Any
    """Those that wait."""
    nonzero_duals: int
    qp_dual: float | None
    qp_primal: float | None
    max_violation: float | None
    approximation_ratio: float | None
    a_priori_ratio: float | None
    path: pathlib.Path | None
    """The run file, or None for a run in memory."""
    verdict: str
    """What the run proves of its labels, in words."""

    def __init__(self, run: _core.Run, nodes: Nodes | None) -> None:
        self._held = run
        self._summary = run.summary()
        self._labels = np.asarray(run.labels())
        if nodes is None:
            nodes = Nodes.from_names(run.names())
        elif len(nodes) != self._summary["nodes"]:  # Only the largest component was kept.
            nodes = nodes.called(run.names())
        self._nodes = nodes
        vars(self).update(dict.fromkeys(Run.__annotations__), **self._summary)
        self.path = pathlib.Path(os.fsdecode(run.path())).absolute() if run.path() else None
        self.verdict = " ".join(run.verdict())

    def __repr__(self) -> str:
        figures = f"bound={self.bound:.6g}, gap={self.gap:.2g}"
        if self.objective is not None:
            proof = f"objective_gap={self.objective_gap:.2g}"
            figures = (f"{self.clusters} clusters, objective={self.objective:.6g}, "
                       f"{'proven optimal' if self.proven_optimal else proof}")
        return f"<trifix.Run {self.problem}: {self.status}, {self.nodes} nodes, {figures}>"

    def __getstate__(self) -> dict[str, Any]:
        state = {key: value for key, value in vars(self).items() if not hasattr(Run, key)}
        if self.path is None and "_packed" not in state:
            state["_packed"] = self._held.pack()
        return state

    @cached_property
    def _held(self) -> _core.Run:
        """After unpickling, only what goes beyond the figures and the labels needs this."""
        if self.path is None:
            return _core.unpack(vars(self)["_packed"])
        run = _open(self.path)
        if repr(run.summary()) != repr(self._summary):
            raise OSError(f"{self.path} has changed since this run was pickled; open it again")
        return run

    def _checked_labels(self) -> NDArray[np.uint32]:
        if len(self._labels) == 0:
            raise AttributeError(f"this {self.problem} run has no labels")
        return self._labels

    @property
    def summary(self) -> dict[str, Any]:
        """The keys that apply, as the command's JSON has them."""
        return dict(self._summary)

    @cached_property
    def node_names(self) -> list[Any]:
        """The user's nodes, in the order of `labels` and `distances`."""
        return list(self._nodes.values)

    @cached_property
    def labels(self) -> NDArray[np.int64]:
        """The cluster of each node, numbered from 0 in order of first appearance."""
        return self._checked_labels().astype(np.int64)

    @cached_property
    def membership(self) -> dict[Any, int]:
        """{node: cluster}"""
        return dict(zip(self._nodes.values, self._checked_labels().tolist()))

    @cached_property
    def communities(self) -> list[set[Any]]:
        """The nodes of each cluster, as NetworkX takes them."""
        parts: list[set[Any]] = [set() for _ in range(int(self._checked_labels().max()) + 1)]
        for node, cluster in zip(self._nodes.values, self._checked_labels().tolist()):
            parts[cluster].add(node)
        return parts

    @property
    def distances(self) -> Distances:
        """The metric whose objective is `relaxation`."""
        return Distances(self._held, self._nodes)

    @cached_property
    def history(self) -> dict[str, NDArray[Any]]:
        """An array for each figure, with an entry for each pass; `pandas.DataFrame` takes it."""
        return {name: np.asarray(column) for name, column in self._held.history().items()}

    def details(self) -> dict[str, Any]:
        """How sure the run is of each node, as columns that `pandas.DataFrame` takes.

        They are `node`, `cluster`, its independent `part`, whether that part is `proven` optimal,
        and the `margin`: how much the objective worsens if that node alone makes its best other
        move.
        """
        clusters = self.labels.copy()
        part, proven, margin = map(np.asarray, wait_for(self._held.details()))
        return {"node": list(self._nodes.values), "cluster": clusters,
                "part": part.astype(np.int64), "proven": proven.astype(bool), "margin": margin}

    def disagreements(self) -> dict[str, Any]:
        """The listed pairs that the labels go against, heaviest first.

        They come as the columns `u`, `v` and `weight`, which `pandas.DataFrame` takes.
        """
        self._checked_labels()
        u, v, weight = map(np.asarray, wait_for(self._held.disagreements()))
        nodes = self.node_names
        return {"u": [nodes[end] for end in u], "v": [nodes[end] for end in v], "weight": weight}

    def certificate(self) -> dict[str, NDArray[Any]]:
        """The arrays that prove the bounds, by their names in the run file."""
        arrays = wait_for(self._held.certificate())
        return {name: np.asarray(values) for name, values in arrays.items()}

    @with_options("resume")
    def resume(self, **options: Any) -> "Run":
        """Continues the run, or its file as that is now, and returns the new one.

        Tolerances that are not given stay as they were.
        """
        nodes = self._nodes

        def wrap(run: _core.Run) -> Run:
            names = nodes.names or list(map(str, nodes.values))
            return Run(run, nodes if self.path is None or run.names() == names else None)

        output = os.fsencode(self.path) if self.path else None
        given = settings("resume", options)
        call = _core.resume(output, given) if output else self._held.resume(given)
        return _calls.solve(call, Log(options.get("quiet")), output, wrap)

    @with_options("verify")
    def verify(self, **options: Any) -> Verification:
        """Recomputes every figure from the certificate, the distances and the labels.

        Raises VerificationError if one does not come out.
        """
        rows = wait_for(self._held.verify(settings("verify", options)))
        checks = tuple(Check(*row) for row in rows)
        failures = [check.name for check in checks if not check.passed]
        verification = Verification(not failures, checks)
        if failures:
            what = self.path or "the run"
            error = VerificationError(f"{what} fails verification: {', '.join(failures)}")
            error.verification = verification
            raise error
        return verification

    def score(self, labels: Any) -> Score:
        """Scores your own labels against `objective_bound`.

        They are the cluster of each node in order, a dict or Series from node to cluster, a list
        of sets of nodes, an igraph clustering, another run, or the path of a file of labels.
        """
        if is_path(labels):
            return Score(**wait_for(self._held.score_file(encoded(labels, "labels"))))
        return Score(**wait_for(self._held.score(*user_labels(labels, self._nodes))))

    def report(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Writes one HTML page with plots. Without `force`, only an earlier one is overwritten."""
        wait_for(self._held.write_report(encoded(path, "path"), bool(force)))

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Writes a run that is in memory as a run file."""
        wait_for(self._held.save(encoded(path, "path"), bool(force)))


def _open(path: object) -> _core.Run:
    file = encoded(path, "path")
    _calls.await_file(file)
    return wait_for(_core.open(file))


def open(path: str | os.PathLike[str], *, nodes: Iterable[Hashable] | None = None) -> Run:
    """Reads a run file, and tests its checksums. It works while a job writes the file.

    A file holds the nodes as text. They come back as integers if all spell one, and otherwise as
    strings. For your own objects, give them as `nodes`, in any order; a NetworkX graph will do.
    """
    run = _open(path)
    return Run(run, None if nodes is None else Nodes.given(nodes).called(run.names()))
