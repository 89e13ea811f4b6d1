#!/usr/bin/python3
"""Solves the problem in a trifix run file with HiGHS, adding violated constraints in rounds.

Prints one JSON line for each round. Only pairs that a constraint names become variables, and the
loop stops as trifix does: when a feasible point is within the gap of the bound. SciPy cannot pass
a basis from one round to the next, so each round adds several constraints for each pair.
"""

import argparse
import json
import time
from collections.abc import Iterator
from typing import cast

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import linprog

from highs_problems import Kind, MetricProgram, Reals, build

Integers = NDArray[np.int64]

# HiGHS meets constraints to 1e-7.
TOLERANCE = 2e-7
# The factors of x(a,b), x(a,c) and x(c,b), and the limit on their sum. Max cut has all four.
FORMS = np.array([[1, -1, -1, 0], [-1, 1, -1, 0], [-1, -1, 1, 0], [1, 1, 1, 2]])


def text(attribute: bytes | str) -> str:
    return attribute.decode() if isinstance(attribute, bytes) else attribute


def read_program(path: str) -> MetricProgram:
    with h5py.File(path) as run:
        problem = run["problem"]
        nodes = int(run.attrs["nodes"])
        half = sparse.csr_matrix(
            (problem["weight"][:], (problem["u"][:], problem["v"][:])), shape=(nodes, nodes)
        )
        kind = cast(Kind, text(run.attrs["problem"]))
        return build(kind, half + half.T, text(problem.attrs.get("weights", "")))


def violated(program: MetricProgram, x: Reals) -> Iterator[tuple[Integers, Reals]]:
    """Columns (a, b, c, form) with (a, c) in the support, and how far each is violated."""
    starts, neighbours = program.support.indptr, program.support.indices
    all_forms = program.kind == "max-cut"
    for c in range(len(x)):
        a = neighbours[starts[c]:starts[c + 1]]
        if program.kind == "cluster-deletion":
            b = a
        else:
            b = np.arange(len(x)) if all_forms else np.flatnonzero(x[c] < program.upper)
        opposite = x[np.ix_(a, b)]
        distinct = (a[:, None] != b) & (b != c)
        for form, (ab, ac, cb, limit) in enumerate(FORMS if all_forms else FORMS[:1]):
            excess = ab * opposite + ac * x[c, a][:, None] + (cb * x[c, b] - limit)
            i, j = np.nonzero((excess > TOLERANCE) & distinct)
            yield np.stack([a[i], b[j], np.full(len(i), c), np.full(len(i), form)]), excess[i, j]


def pair_codes(u: Integers, v: Integers, nodes: int) -> Integers:
    return np.minimum(u, v) * nodes + np.maximum(u, v)


def separate(program: MetricProgram, x: Reals, per_pair: int) -> tuple[Integers, float]:
    """The most violated constraints of each pair (a, b), and the largest violation."""
    parts, excesses = zip(*violated(program, x))
    found, excess = np.hstack(parts), np.hstack(excesses)
    pairs = pair_codes(found[0], found[1], len(x))
    # The first form is found from both of its short sides.
    keys = (np.where(found[3] == 0, pairs, found[0] * len(x) + found[1]) * len(x) + found[2]) * 4
    order = np.unique(keys + found[3], return_index=True)[1]
    # Ties are broken at random, or every pair would take the same few third nodes.
    order = np.random.default_rng(1).permutation(order)
    order = order[np.lexsort((-excess[order], pairs[order]))]
    rank = np.arange(len(order)) - np.searchsorted(pairs[order], pairs[order])
    return found[:, order[rank < per_pair]], float(excess.max(initial=0))


def solve_restricted(
    program: MetricProgram, constraints: Integers, x: Reals, method: str, seconds: float
) -> bool:
    """Moves x to the optimum under `constraints`. False if the time runs out."""
    nodes = len(x)
    a, b, c, form = constraints
    codes = np.stack([pair_codes(u, v, nodes) for u, v in [(a, b), (a, c), (c, b)]], axis=1)
    factors = FORMS[form, :3]
    fixed = np.zeros(codes.shape, dtype=bool)
    if program.kind == "cluster-deletion":
        fixed = program.costs.ravel()[codes] == 0
    total = {}
    if program.kind == "sparsest-cut":
        variables = np.flatnonzero(np.triu(np.ones_like(x), 1))
        total = {"A_eq": np.ones((1, len(variables))), "b_eq": [nodes]}
    else:
        variables = np.unique(codes[~fixed])
    if len(variables) == 0:
        return True

    entries = (np.nonzero(~fixed)[0], np.searchsorted(variables, codes[~fixed]))
    costs = program.costs.ravel()[variables]
    result = linprog(
        costs / (np.abs(costs).max() or 1),
        A_ub=sparse.csr_matrix((factors[~fixed], entries), shape=(len(form), len(variables))),
        b_ub=FORMS[form, 3] - (factors * fixed).sum(axis=1),
        bounds=(0, program.upper),
        method=method,
        options={"time_limit": seconds},
        **total,
    )
    if result.status == 1:
        return False
    if result.status != 0:
        raise RuntimeError(result.message)
    u, v = np.divmod(variables, nodes)
    x[u, v] = x[v, u] = result.x
    return True


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run_file")
    parser.add_argument("--gap", type=float, default=1e-4)
    parser.add_argument("--time-limit", type=float, default=60)
    parser.add_argument("--method", choices=["highs-ipm", "highs-ds"], default="highs-ipm")
    parser.add_argument("--per-pair", type=int, default=4, help="constraints added in a round")
    args = parser.parse_args()

    start = time.perf_counter()
    program = read_program(args.run_file)
    x = program.start()
    constraints = np.empty((4, 0), dtype=np.int64)
    inside_highs = 0.0
    while (before := time.perf_counter()) < (end := start + args.time_limit):
        if not solve_restricted(program, constraints, x, args.method, end - before):
            break
        inside_highs += time.perf_counter() - before
        added, violation = separate(program, x, args.per_pair)
        bound = program.objective(x)
        feasible = program.feasible_objective(x, violation) if violation > 0 else bound
        gap = (feasible - bound) / (max(abs(feasible), abs(bound)) or 1)
        summary = {
            "status": "converged" if gap <= args.gap else "time-limit",
            "seconds": time.perf_counter() - start,
            "seconds_in_highs": inside_highs,
            "bound": program.sign * bound,
            "gap": gap,
            "constraints": constraints.shape[1],
        }
        print(json.dumps(summary), flush=True)
        if gap <= args.gap:
            break
        constraints = np.hstack([constraints, added])


if __name__ == "__main__":
    main()
