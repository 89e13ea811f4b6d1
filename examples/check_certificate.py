#!/usr/bin/python3
"""Checks the bounds of a run file in exact fractions, with nothing but h5py.

    examples/check_certificate.py run.h5

It takes cluster, modularity, cluster-deletion and max-cut, and follows docs/certificate.md. Weights
that are logarithms are taken as the doubles nearest to them; all else is exact.
"""

import heapq
import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import combinations, count, cycle, islice, product
from operator import mul
from typing import Any

import h5py

Pair = tuple[int, int]
Row = tuple[list[tuple[Pair, int]], int]  # Terms and limit: the sum of sign * x is at most that.


@dataclass
class Costs:
    """Labels cost `apart` for each pair that they split, and `together` for each that they don't.

    `unlisted` is the cost together of the other pairs, or None if they must be apart. The user's
    objective is offset + factor * the sum, and two objectives differ by a multiple of `unit`.
    With `only_listed`, no other pair has a cost, and the unit follows from the weights at hand.
    """

    apart: dict[Pair, Fraction] = field(default_factory=lambda: defaultdict(Fraction))
    together: dict[Pair, Fraction] = field(default_factory=lambda: defaultdict(Fraction))
    unlisted: Callable[[Pair], Fraction | None] = lambda pair: Fraction(0)
    offset: Fraction = Fraction(0)
    factor: Fraction = Fraction(1)
    unit: Fraction = Fraction(0)
    only_listed: bool = False
    repulsion: Fraction = Fraction(0)  # Between two nodes of mass 1, in a flow.

    def add(self, pair: Pair, weight: Fraction) -> None:
        self.apart[pair] += max(weight, Fraction(0))
        self.together[pair] += max(-weight, Fraction(0))


def ordered(u: int, v: int) -> Pair:
    return (u, v) if u < v else (v, u)


def common_unit(values: list[Fraction]) -> Fraction:
    denominator = math.lcm(*(value.denominator for value in values))
    return Fraction(math.gcd(*(int(value * denominator) for value in values)) or 1, denominator)


def jaccard_costs(edges: list[tuple[Pair, Fraction]], settings: Any) -> Costs:
    neighbours: dict[int, set[int]] = defaultdict(set)
    for (u, v), _ in edges:
        neighbours[u].add(v)
        neighbours[v].add(u)

    def weight(pair: Pair) -> Fraction:
        first, second = neighbours[pair[0]], neighbours[pair[1]]
        overlap = len(first & second) / max(len(first | second), 1)
        shifted = overlap - settings["jaccard_delta"]
        score = math.log((1 + shifted) / (1 - shifted))
        if overlap == 0 and not settings["jaccard_as_printed"]:
            return Fraction(score)
        attracts = score > 0 or (score == 0 and pair[1] in first)
        return Fraction(score + (1 if attracts else -1) * settings["jaccard_epsilon"])

    costs = Costs(unlisted=lambda pair: -weight(pair))
    near = {pair for around in neighbours.values() for pair in combinations(sorted(around), 2)}
    for pair in near | {pair for pair, _ in edges}:
        costs.add(pair, weight(pair))
    return costs


def cluster_costs(edges: list[tuple[Pair, Fraction]], settings: Any) -> Costs:
    kind = settings["weights"].decode()
    if kind == "jaccard":
        return jaccard_costs(edges, settings)
    costs = Costs()
    repulsion = Fraction(0)
    if kind == "log-odds":
        clipped = ((pair, min(max(float(p), 2**-53), 1 - 2**-53)) for pair, p in edges)
        edges = [(pair, Fraction(math.log(p / (1 - p)))) for pair, p in clipped]
    elif kind != "signed":
        repulsion = Fraction(1 if kind == "unit" else settings["lambda"])
        attraction = Fraction(1 if kind == "unit" else 1 - settings["lambda"])
        edges = [(pair, attraction) for pair in {pair for pair, _ in edges}]
    for pair, weight in edges:
        costs.add(pair, weight)
    costs.unlisted = lambda pair: repulsion
    costs.unit = common_unit([repulsion] + [weight for _, weight in edges])
    costs.only_listed = repulsion == 0
    costs.repulsion = repulsion
    return costs


def modularity_costs(weights: dict[Pair, Fraction], problem: Any) -> Costs:
    listed = problem["self_loops"][:].tolist() if "self_loops" in problem else []
    loops = [Fraction(loop) for loop in listed]
    degree = defaultdict(Fraction, {u: 2 * loop for u, loop in enumerate(loops)})
    for (u, v), weight in weights.items():
        degree[u] += weight
        degree[v] += weight
    total = sum(degree.values(), Fraction(0))
    resolution = Fraction(problem.attrs["resolution"])

    def expected(pair: Pair) -> Fraction:
        return resolution * degree[pair[0]] * degree[pair[1]] / total

    costs = Costs(unlisted=expected, factor=-2 / total, repulsion=resolution / total)
    for pair, weight in weights.items():
        costs.add(pair, weight - expected(pair))
    diagonal = sum(loops) - sum((expected((u, u)) for u in list(degree)), Fraction(0)) / 2
    costs.offset = 2 * (sum(costs.apart.values()) + diagonal) / total
    share = common_unit([*weights.values(), *loops]) / total
    costs.unit = 2 * common_unit([Fraction(1), resolution]) * share**2
    return costs


def read_costs(problem: Any) -> Costs:
    name = problem.attrs["problem"].decode()
    if name not in ("cluster", "modularity", "cluster-deletion", "max-cut"):
        sys.exit(f"this script does not check {name}")
    columns = (problem[column][:].tolist() for column in ("u", "v", "weight"))
    edges = [(ordered(u, v), Fraction(weight)) for u, v, weight in zip(*columns)]
    if name == "cluster":
        return cluster_costs(edges, problem.attrs)
    weights: dict[Pair, Fraction] = defaultdict(Fraction)
    for pair, weight in edges:
        weights[pair] += weight
    if name == "modularity":
        return modularity_costs(weights, problem)
    costs = Costs(only_listed=True)
    for pair, weight in weights.items():
        costs.add(pair, weight if name == "cluster-deletion" else -weight)
    if name == "cluster-deletion":
        costs.unlisted = lambda pair: None
    else:
        costs.offset, costs.factor = sum(costs.together.values(), Fraction(0)), Fraction(-1)
    return costs


def require(holds: bool, failure: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {failure}")


def cycle_row(nodes: list[int], signs: list[int], two_sides: bool) -> Row:
    marked = signs.count(1)
    require(marked % 2 == 1 if two_sides else marked == 1, "a cycle has the wrong signs")
    require(len(set(nodes)) == len(nodes) >= 3, "a cycle repeats a node")
    edges = [ordered(u, v) for u, v in zip(nodes, nodes[1:] + nodes[:1])]
    return [(edge, 1 if sign == 1 else -1) for edge, sign in zip(edges, signs)], marked - 1


def two_set_row(s: list[int], t: list[int], two_sides: bool) -> Row:
    require(len(set(s + t)) == len(s + t), "two sets repeat a node")
    inside = [(pair, 1) for side in (s, t) for pair in combinations(sorted(side), 2)]
    between = [(ordered(u, v), -1) for u in s for v in t]
    limit = min(len(s), len(t)) + len(inside) - len(between)
    return inside + between, (len(s) - len(t)) ** 2 // 4 if two_sides else limit


def read_rows(group: Any, two_sides: bool, for_labels: bool) -> Iterator[tuple[Row, float]]:
    """Each inequality, rebuilt from its nodes, with its multiplier."""

    def column(name: str) -> list[Any]:
        return group[name][:].tolist() if name in group else []

    def split(name: str, sizes: list[int]) -> list[list[int]]:
        values = iter(column(name))
        return [[next(values) for _ in range(size)] for size in sizes]

    triplets = [("triangle", -1, 0), ("twin_triangle", -1, 0)] + [("perimeter", 1, 2)] * two_sides
    for name, sign, limit in triplets:
        duals = column(f"{name}_duals")
        for (a, b, c), dual in zip(split(f"{name}s", [3] * len(duals)), duals):
            require(len({a, b, c}) == 3, f"a {name} repeats a node")
            yield ([(ordered(a, b), 1), (ordered(a, c), sign), (ordered(b, c), sign)], limit), dual

    sizes = column("cycle_sizes")
    cycles = zip(split("cycle_nodes", sizes), split("cycle_signs", sizes), column("cycle_duals"))
    for nodes, signs, dual in cycles:
        yield cycle_row(nodes, signs, two_sides), dual

    sets = split("partition_nodes", column("partition_sizes")) if for_labels else []
    for s, t, dual in zip(sets[::2], sets[1::2], column("partition_duals")):
        yield two_set_row(s, t, two_sides), dual


class Groups:
    """Pairs that some row names together. Each group is bounded by itself, as no row joins two.

    All pairs among the nodes of a tree are in one group too.
    """

    def __init__(self, trees: list[list[int]]) -> None:
        self.above: dict[Pair, Pair] = {}
        self.trees_at: dict[int, set[int]] = defaultdict(set)
        for tree, nodes in enumerate(trees):
            met = [other for u in nodes for other in self.trees_at[u]]
            require(len(set(met)) == len(met) and len(set(nodes)) == len(nodes),
                    "two trees share a pair")
            for u in nodes:
                self.trees_at[u].add(tree)

    def of(self, pair: Pair) -> Pair:
        for tree in self.trees_at[pair[0]] & self.trees_at[pair[1]] if self.trees_at else ():
            pair = (-1, tree)
        while (above := self.above.get(pair, pair)) != pair:
            self.above[pair] = self.above.get(above, above)
            pair = above
        return pair

    def join(self, pair: Pair, other: Pair) -> None:
        self.above[self.of(pair)] = self.of(other)


@dataclass
class Lagrangian:
    """A'y by pair, and -b'y with each row's share under one of its pairs."""

    net: dict[Pair, Fraction] = field(default_factory=lambda: defaultdict(Fraction))
    constants: dict[Pair, Fraction] = field(default_factory=lambda: defaultdict(Fraction))


def share_out(net: dict[Pair, Fraction], twins: list[int], groups: Groups) -> dict[Pair, Fraction]:
    """A node of a row stands for the mean over its class."""
    members = defaultdict(list)
    for node, first in enumerate(twins):
        members[first].append(node)
    shared: dict[Pair, Fraction] = defaultdict(Fraction)
    for (a, b), value in net.items():
        pairs = [ordered(u, v) for u in members[a] for v in members[b]]
        require(bool(pairs), "a row names a node that stands for no class")
        for pair in pairs:
            shared[pair] = value / len(pairs)
            groups.join(pair, (a, b))
    return shared


def read_lagrangian(group: Any, two_sides: bool, for_labels: bool, groups: Groups) -> Lagrangian:
    scale = Fraction(group["dual_scale"][0])
    found = Lagrangian()
    for (terms, limit), dual in read_rows(group, two_sides, for_labels):
        require(dual >= 0 and scale >= 0, "a multiplier is negative")
        multiplier = scale * Fraction(dual)
        found.constants[terms[0][0]] -= multiplier * limit
        for pair, sign in terms:
            found.net[pair] += sign * multiplier
            groups.join(pair, terms[0][0])
    if "twins" in group:
        found.net = share_out(found.net, group["twins"][:].tolist(), groups)
    return found


def read_flows(checkpoint: Any) -> Iterator[dict[str, list[Any]]]:
    """The arrays of each block that has a flow."""
    arrays = {name: values[:].tolist() for name, values in checkpoint["flow"].items()}
    if "blocks" not in checkpoint:
        yield arrays
        return
    sizes = checkpoint["blocks/flow"]
    entries = {name: iter(values) for name, values in arrays.items()}
    for block, has_flow in enumerate(sizes["batches"][:]):
        own = {name: list(islice(entries[name], int(sizes[name][block]))) for name in arrays}
        if has_flow:
            yield defaultdict(list, own)


def shortest_tree(source: int, arcs: dict[int, list[tuple[int, int]]], lengths: list[int],
                  place: dict[int, int], cap: float) -> list[tuple[int, int, int]]:
    """(node, parent, edge) for each other node within the cap, nearest first."""
    tree, seen = [], set()
    heap = [(0, -1, source, source, -1)]
    while heap:
        distance, _, v, parent, edge = heapq.heappop(heap)
        if v in seen or distance >= cap:
            continue
        seen.add(v)
        tree.append((v, parent, edge))
        for target, onward in arcs[v]:
            heapq.heappush(heap, (distance + lengths[onward], place[v], target, v, onward))
    return tree[1:]


def add_flow(flow: dict[str, list[Any]], costs: Costs, found: Lagrangian, groups: Groups) -> None:
    """Routes it again. What a pair is sent is a multiplier on: its distance is at most its path."""
    mass_unit, cap, top, highest = flow["constants"]
    place = {u: index for index, u in enumerate(flow["nodes"])}
    mass = dict(zip(flow["nodes"], flow["masses"]))
    edges = [ordered(u, v) for u, v in zip(flow["edges"][::2], flow["edges"][1::2])]
    arcs = defaultdict(list)
    for edge, (u, v) in enumerate(edges):
        arcs[u].append((v, edge))
        arcs[v].append((u, edge))
    levels, sizes = flow["levels"], flow["batch_sizes"]
    scale = costs.repulsion * Fraction(mass_unit) ** 2 / (2 * max(len(flow["steps"]) // 3, 1))
    sources = cycle(flow["sources"])
    net: dict[Pair, int] = defaultdict(int)
    for number in range(flow["batches"][0]):
        turn, batch = divmod(number, len(sizes))
        parts = (math.modf(max(min(level, top), 0)) for level in levels)
        lengths = [int((1 + fraction) * 2**whole) for fraction, whole in parts]
        loads = [0] * len(edges)
        for source in islice(sources, sizes[batch]):
            below: dict[int, int] = defaultdict(int)
            for v, parent, edge in reversed(shortest_tree(source, arcs, lengths, place, cap)):
                net[ordered(source, v)] += mass[source] * mass[v]
                below[parent] += below[v] + mass[v]
                loads[edge] += mass[source] * (below[v] + mass[v])
        rise, fall, leak = flow["steps"][3 * turn:3 * turn + 3]
        for edge, (load, gain, floor) in enumerate(zip(loads, flow["gains"], flow["floors"])):
            net[edges[edge]] -= load
            drop = flow["batch_shares"][batch] * (fall + leak * (levels[edge] - floor))
            levels[edge] = max(floor, min(levels[edge] + rise * (load * gain) - drop, highest))
    for pair, amount in net.items():
        found.net[pair] += scale * amount
        groups.join(pair, edges[0])


def read_leaves(tree: Any) -> Iterator[tuple[list[tuple[int, int, bool]], bytes]]:
    """Each leaf's branchings, as two nodes and whether they are apart, and its proof."""
    path: list[tuple[int, int, bool]] = []
    for volume in (tree.get(str(number)) for number in count()):
        require(volume is not None, "the leaves do not cover all labels")
        proofs, sizes = volume["proofs"][:].astype("<u4"), iter(volume["proof_sizes"][:].tolist())
        for u, v in volume["pairs"][:].reshape(-1, 2).tolist():
            if u != v:
                path.append((u, v, False))
                continue
            size = next(sizes, 0)
            yield path, proofs[:size].tobytes()
            proofs = proofs[size:]
            while path and path[-1][2]:
                path.pop()
            if not path:
                return
            path[-1] = (*path[-1][:2], True)


def read_numbers(proof: bytes) -> Iterator[int]:
    """In base 128. Zeros follow the end, so an empty proof has no rows and no matrix."""
    number = shift = 0
    for byte in proof:
        number, shift = number | (byte & 127) << shift, shift + 7
        if byte < 128:
            yield number
            number = shift = 0
    yield from [0] * 4


def read_leaf(proof: bytes, two_sides: bool) -> tuple[dict[Pair, Fraction], Fraction]:
    """A'y by pair, and -b'y, where the semidefinite matrix counts as one more row."""
    numbers = read_numbers(proof)

    def signed() -> int:
        number = next(numbers)
        return -(number + 1) // 2 if number % 2 else number // 2

    rows: list[tuple[Row, int, int]] = []  # With multipliers of a whole number times a power of 2.
    for is_cycle in (True, False):
        for _ in range(next(numbers)):
            members = [divmod(next(numbers), 2) for _ in range(next(numbers))]
            if is_cycle:
                row = cycle_row([u for u, _ in members], [sign for _, sign in members], two_sides)
            else:
                s, t = ([u for u, flag in members if flag == side] for side in (1, 0))
                row = two_set_row(s, t, two_sides)
            rows.append((row, next(numbers), signed()))

    # Any F F' is semidefinite, as is 1 - x for a clustering and 1 - 2x for a cut.
    nodes = [next(numbers) for _ in range(next(numbers))]
    require(nodes == sorted(set(nodes)), "a matrix repeats a node")
    exponent = signed()
    factor = [[signed() for _ in range(row + 1)] for row in range(len(nodes))]
    terms = [((u, v), sum(map(mul, first, second)) * (4 if two_sides else 2))
             for (u, first), (v, second) in combinations(zip(nodes, factor), 2)]
    limit = sum(sum(row[k] for row in factor[k:]) ** 2 for k in range(len(nodes)))
    rows.append(((terms, limit), 1, 2 * exponent - 1))

    lowest = min(power for _, _, power in rows)
    net: dict[Pair, int] = defaultdict(int)
    constant = 0
    for (terms, limit), digits, power in rows:
        multiplier = digits << power - lowest
        constant -= multiplier * limit
        for pair, coefficient in terms:
            net[pair] += coefficient * multiplier
    scale = Fraction(2) ** lowest
    return {pair: value * scale for pair, value in net.items()}, constant * scale


def tree_bound(tree: Any, nodes: list[int], costs: Costs, two_sides: bool) -> Fraction | float:
    """The least cost of the pairs among the nodes, which the tree numbers by their places."""
    place = {u: index for index, u in enumerate(nodes)}
    first = tree["twins"][:].tolist() if "twins" in tree else range(len(nodes))
    twins = defaultdict(list)
    for u, own in zip(nodes, first, strict=True):
        twins[own].append(u)
    listed = [pair for pair in costs.apart if pair[0] in place and pair[1] in place]
    unavoidable = sum(min(costs.apart[pair], costs.together[pair]) for pair in listed)
    named = {ordered(first[place[u]], first[place[v]]) for u, v in listed}
    require(not two_sides or len(twins) == len(nodes), "a cut has no twins")

    def avoidable(pair: Pair) -> tuple[Fraction | float, Fraction | float]:
        if pair not in costs.apart:
            together = costs.unlisted(pair)
            return 0, math.inf if together is None else together
        excess = costs.apart[pair] - costs.together[pair]
        return max(excess, Fraction(0)), max(-excess, Fraction(0))

    # Giving each class of twins the label of a random member costs no more than this says.
    @cache
    def costs_of(u: int, v: int) -> list[Fraction | float]:
        each = [avoidable(ordered(*pair)) for pair in product(twins[u], twins[v])]
        return [len(each) * min((own[end] for own in each), default=0) for end in (0, 1)]

    def leaf_bound(path: list[tuple[int, int, bool]], proof: bytes) -> Fraction | float:
        sides = {u: (u, False) for u in range(len(nodes))}  # Its class, and whether it is opposite.
        for u, v, apart in (fixed for fixed in path if two_sides or not fixed[2]):
            (kept, side), (joining, other) = sides[u], sides[v]
            flips = (side != other) != apart
            if kept == joining and flips:
                return math.inf
            sides |= {w: (kept, opposite != flips) for w, (own, opposite) in sides.items()
                      if own == joining}
        members = defaultdict(list)
        for u, (own, _) in sides.items():
            members[own].append(u)
        fixed = {ordered(sides[u][0], sides[v][0]) for u, v, apart in path if apart > two_sides}
        net, constant = read_leaf(proof, two_sides)
        total: Fraction | float = constant
        touched = {ordered(sides[u][0], sides[v][0]) for u, v in net.keys() | named}
        for a, b in touched | {(own, own) for own in members}:
            ends: list[Fraction | float] = [0, 0]  # If the two classes are apart, and together.
            for u, v in combinations(members[a], 2) if a == b else product(members[a], members[b]):
                if_apart, if_together = costs_of(u, v)
                flips = sides[u][1] != sides[v][1]
                ends[flips] += if_apart + net.get(ordered(u, v), 0)
                ends[not flips] += if_together
            total += min(math.inf if a == b else ends[0], math.inf if (a, b) in fixed else ends[1])
        return total

    return unavoidable + min(leaf_bound(path, proof) for path, proof in read_leaves(tree))


def read_trees(run: Any) -> list[tuple[Any, list[int]]]:
    """Each tree, with its nodes."""
    checkpoint = run["checkpoint"]
    if "tree" in checkpoint:
        return [(checkpoint["tree"], list(range(run.attrs["nodes"])))]
    blocks = (block for name, block in checkpoint.get("blocks", {}).items() if name.isdigit())
    return [(block["tree"], block["nodes"][:].tolist()) for block in blocks]


def least_costs(costs: Costs, lagrangian: Lagrangian, groups: Groups) -> dict[Pair, Fraction]:
    """By group, the least of the Lagrangian over 0 <= x <= 1, where each pair chooses its end."""
    least: dict[Pair, Fraction] = defaultdict(Fraction)
    for pair, constant in lagrangian.constants.items():
        least[groups.of(pair)] += constant
    for pair in lagrangian.net.keys() | costs.apart.keys():
        listed = pair in costs.apart
        together = costs.together[pair] if listed else costs.unlisted(pair)
        apart = lagrangian.net[pair] + (costs.apart[pair] if listed else 0)
        least[groups.of(pair)] += apart if together is None else min(apart, together)
    return least


def best_of(proofs: list[dict[Pair, Fraction]]) -> dict[Pair, Fraction]:
    return {group: max(proof.get(group, Fraction(0)) for proof in proofs)
            for group in set().union(*proofs)}


def paid_costs(costs: Costs, labels: list[int], groups: Groups) -> dict[Pair, Fraction]:
    """By group, what the labels cost."""
    paid: dict[Pair, Fraction] = defaultdict(Fraction)
    for u, v in costs.apart:
        together = labels[u] == labels[v]
        paid[groups.of((u, v))] += costs.together[u, v] if together else costs.apart[u, v]
    clusters = defaultdict(list)
    for node, label in enumerate(labels):
        clusters[label].append(node)
    for pair in (pair for cluster in clusters.values() for pair in combinations(cluster, 2)):
        cost = Fraction(0) if pair in costs.apart else costs.unlisted(pair)
        require(cost is not None, "a cluster is no clique")
        if cost:
            paid[groups.of(pair)] += cost
    return paid


def units(costs: Costs, groups: Groups) -> dict[Pair, Fraction]:
    """By group, a number such that the costs of any two labels differ by a multiple of it."""
    if not costs.only_listed:
        return defaultdict(lambda: costs.unit / abs(costs.factor))
    weights = defaultdict(list)
    for pair in costs.apart:
        weights[groups.of(pair)].append(costs.apart[pair] - costs.together[pair])
    return defaultdict(Fraction, {group: common_unit(own) for group, own in weights.items()})


def check(run: Any) -> None:
    costs = read_costs(run["problem"])
    two_sides = run.attrs["problem"] == "max-cut"
    sense = 1 if costs.factor > 0 else -1

    def total(by_group: dict[Pair, Fraction]) -> Fraction:
        return costs.offset + costs.factor * sum(by_group.values(), Fraction(0))

    trees = read_trees(run)
    groups = Groups([nodes for _, nodes in trees])
    checkpoint = run["checkpoint"]
    lagrangians = [read_lagrangian(checkpoint, two_sides, False, groups), Lagrangian()]
    for flow in read_flows(checkpoint) if "flow" in checkpoint else []:
        add_flow(flow, costs, lagrangians[1], groups)
    if "tightened" in checkpoint:
        lagrangians.append(read_lagrangian(checkpoint["tightened"], two_sides, True, groups))
    proofs = [least_costs(costs, lagrangian, groups) for lagrangian in lagrangians]
    bound = total(best_of(proofs[:2]))
    print(f"bound on the LP      {float(bound):.12g}")
    require(sense * (bound - Fraction(run.attrs["bound"])) >= 0, "the stored bound is stronger")
    for tree, nodes in trees:
        own = tree_bound(tree, nodes, costs, two_sides)
        proofs.append({groups.of(ordered(*nodes[:2])): Fraction(own)})
    least = best_of(proofs)
    print(f"bound on all labels  {float(total(least)):.12g}")
    if "labels" not in run:
        return

    labels = run["labels"][:].tolist()
    require(not two_sides or len(set(labels)) <= 2, "a cut has more than two sides")
    paid = paid_costs(costs, labels, groups)
    objective = total(paid)
    print(f"objective            {float(objective):.12g}")
    # Where the next better cost of a group would pass its bound, the labels' cost is a bound too.
    unit = units(costs, groups)
    for group in least.keys() | paid.keys():
        if paid[group] - least.get(group, 0) < unit[group]:
            least[group] = paid[group]
    bound = total(least)
    stored = Fraction(run.attrs.get("objective_bound", run.attrs["bound"]))
    require(sense * (bound - stored) >= 0, "the stored objective_bound is stronger")
    optimal = objective == bound
    close = abs(objective - bound) <= max(abs(objective), abs(bound)) / 10**9
    if close:
        print("The labels are optimal" + ("." if optimal else " to within 1e-9."))
    require(close or not run.attrs["proven_optimal"], "the labels are not proven")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with h5py.File(sys.argv[1], "r") as run:
        check(run)


if __name__ == "__main__":
    main()
