#!/usr/bin/python3
"""Reads a run file with h5py: the summary, the clusters, the distances and the history.

    examples/read_run.py run.h5
"""

import sys

import h5py
import numpy as np
from scipy.sparse import csr_matrix
from scipy.spatial.distance import squareform


def distances_from(run: h5py.File, node: int) -> list[float]:
    """One row of the distance matrix, from whichever form the file holds."""
    if "distances" in run:
        return list(squareform(run["distances"][:])[node])
    sparse = run["sparse_distances"]
    size = run.attrs["nodes"]
    unlisted = sparse.attrs["unlisted"]
    excess = sparse["values"][:] - unlisted
    upper = csr_matrix((excess, sparse["columns"][:], sparse["row_start"][:]), (size, size))
    row = unlisted + (upper + upper.T)[node].toarray()[0]
    row[node] = 0
    return list(row)


def main() -> None:
    with h5py.File(sys.argv[1], "r") as run:
        print(f"{run.attrs['status']} after {run.attrs['passes']} passes")
        print(f"bound {run.attrs['bound']:.6g}, relaxation {run.attrs['relaxation']:.6g}")
        print("latest gaps:", run["history/gap"][:][-3:])
        if run.attrs["status"] == "running":
            return
        names = run["nodes"].asstr()[:]
        if "labels" in run:
            labels = run["labels"][:]
            print(f"with {names[0]}:", ", ".join(names[labels == labels[0]][1:6]))
        row = distances_from(run, 0)
        farthest = np.argmax(row)
        print(f"farthest from {names[0]}: {names[farthest]}, at {row[farthest]:.6g}")


if __name__ == "__main__":
    main()
