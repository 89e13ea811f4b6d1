"""The linear programs that HiGHS is given, built with NumPy and SciPy alone."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

Reals = NDArray[np.float64]
Kind = Literal["cluster", "modularity", "sparsest-cut", "max-cut", "cluster-deletion"]

JACCARD_DELTA = 0.05
JACCARD_EPSILON = 0.01


@dataclass
class MetricProgram:
    """Minimise constant + the sum over pairs of costs * x, with x between 0 and `upper`.

    Only triangles that have a `support` pair as a short side are needed: shortest paths over those
    pairs then give a metric that is no worse.
    """

    kind: Kind
    costs: Reals
    support: sparse.csr_matrix
    constant: float = 0
    upper: float = 1

    @property
    def sign(self) -> int:
        """The factor from the minimised objective to the problem's own."""
        return -1 if self.kind in ("modularity", "max-cut") else 1

    def objective(self, x: Reals) -> float:
        return self.constant + float(np.vdot(self.costs, x)) / 2

    def start(self) -> Reals:
        """Where each pair lies while no constraint holds it."""
        x = np.where(self.costs > 0, 0.0, self.upper)
        if self.kind == "max-cut":
            x[self.costs == 0] = 0.5
        np.fill_diagonal(x, 0)
        return x

    def feasible_objective(self, x: Reals, violation: float) -> float:
        """The objective of a feasible point near x, whose largest violation is given."""
        if self.kind in ("max-cut", "cluster-deletion"):
            # With every distance at this value, each constraint has as much slack.
            inner = 0.5 if self.kind == "max-cut" else 1.0
            return self.objective(x + (inner - x) * violation / (violation + inner))
        lengths = self.support.copy()
        lengths.data = np.maximum(x[self.support.nonzero()], 1e-300)
        if self.kind != "sparsest-cut":
            return self.objective(np.minimum(dijkstra(lengths, limit=1), 1))
        paths = dijkstra(lengths)
        return self.objective(paths / paths.sum()) * 2 * len(x)


def jaccard_weights(adjacency: sparse.csr_matrix) -> Reals:
    nodes = adjacency.shape[0]
    degrees = adjacency.getnnz(axis=1)
    common = (adjacency @ adjacency).tocoo()
    rows, columns = common.row, common.col
    excess = common.data / (degrees[rows] + degrees[columns] - common.data) - JACCARD_DELTA
    adjacent = np.asarray(adjacency[rows, columns]).ravel() > 0
    direction = np.where(excess == 0, np.where(adjacent, 1, -1), np.sign(excess))
    weights = np.full((nodes, nodes), 2 * np.arctanh(-JACCARD_DELTA))
    weights[rows, columns] = 2 * np.arctanh(excess) + JACCARD_EPSILON * direction
    return weights


def clustering_weights(adjacency: sparse.csr_matrix, weights: str) -> Reals:
    if weights == "signed":
        return adjacency.toarray()
    if weights == "unit":
        return 2.0 * (adjacency.toarray() != 0) - 1
    if weights == "jaccard":
        return jaccard_weights((adjacency != 0).astype(float))
    raise ValueError(f"no HiGHS model for {weights} weights")


def build(kind: Kind, adjacency: sparse.csr_matrix, weights: str) -> MetricProgram:
    """`weights` is that of trifix cluster, and is ignored for the other problems."""
    nodes = adjacency.shape[0]
    edges = (adjacency != 0).astype(float)
    if kind == "cluster-deletion":
        return MetricProgram(kind, adjacency.toarray(), edges)
    if kind == "max-cut":
        return MetricProgram(kind, -adjacency.toarray(), edges)
    if kind == "sparsest-cut":
        return MetricProgram(kind, adjacency.toarray(), edges, upper=nodes / (nodes - 1))

    if kind == "modularity":
        degrees = np.asarray(adjacency.sum(axis=1)).ravel()
        total = degrees.sum()
        costs = 2 * (adjacency.toarray() - np.outer(degrees, degrees) / total) / total
    else:
        costs = clustering_weights(adjacency, weights)
    np.fill_diagonal(costs, 0)
    constant = 0 if kind == "modularity" else -float(costs[costs < 0].sum()) / 2
    return MetricProgram(kind, costs, sparse.csr_matrix(costs > 0, dtype=float), constant)
