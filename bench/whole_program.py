"""Bounds from one linear program over all covariate cells, solved by HiGHS.

    whole_program.py rising|either|instrument DATA.csv

Prints JSON: the `ends`, null if the data refute the model, and the `seconds`
of the solves alone.
"""
import itertools
import json
import sys
import time
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import linprog


@dataclass
class Block:
    """One cell's equations, costs, and share of the target's stratum."""
    matrix: sparse.spmatrix
    sides: np.ndarray
    costs: np.ndarray
    ceilings: np.ndarray
    stratum: float


def lee(cell: np.ndarray, either: bool) -> Block:
    """A variable for each outcome's share among those always selected."""
    arm, selected, outcome = cell.T
    sizes = np.bincount(arm.astype(int))
    rates = [selected[arm == d].mean() for d in (0, 1)]
    always = min(rates) if either else rates[0]
    seen = arm[selected == 1].astype(int)
    return Block(sparse.coo_matrix(np.array([1 - seen, seen])),
                 np.full(2, always), (2 * seen - 1) * outcome[selected == 1],
                 1 / sizes[seen], always)


def instrument(cell: np.ndarray) -> Block:
    """A variable for each response type but the defiers."""
    counts = np.bincount((cell @ [4, 2, 1]).astype(int), minlength=8)
    counts = counts.reshape(2, 4)
    types = [((d0, d1), y) for d0, d1, *y
             in itertools.product((0, 1), repeat=4) if d1 >= d0]
    matrix = np.zeros((8, len(types)))
    for column, (d, y) in enumerate(types):
        matrix[[4 * z + 2 * d[z] + y[d[z]] for z in (0, 1)], column] = 1
    return Block(sparse.coo_matrix(matrix),
                 (counts / counts.sum(axis=1, keepdims=True)).ravel(),
                 np.array([y[1] - y[0] for _, y in types]),
                 np.full(len(types), np.inf), 1)


def main(model: str, path: str) -> None:
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    table = table[np.argsort(table[:, 0])]
    cells = np.split(table[:, 1:], np.flatnonzero(np.diff(table[:, 0])) + 1)
    blocks = [instrument(cell) if model == "instrument"
              else lee(cell, model == "either") for cell in cells]
    sized = list(zip(map(len, cells), blocks))
    stratum = sum(size * block.stratum for size, block in sized)
    costs = np.concatenate([size * block.costs for size, block in sized])
    ceilings = np.concatenate([block.ceilings for block in blocks])
    matrix = sparse.block_diag([block.matrix for block in blocks], "csc")
    sides = np.concatenate([block.sides for block in blocks])
    limits = np.column_stack([np.zeros(len(ceilings)), ceilings])
    start = time.perf_counter()
    ends: list[float] = []
    for sign in (1, -1):
        solved = linprog(sign * costs, A_eq=matrix, b_eq=sides, bounds=limits,
                         method="highs")
        if solved.status == 2:
            break
        assert solved.success, solved.message
        ends.append(sign * solved.fun / stratum)
    seconds = time.perf_counter() - start
    print(json.dumps({"ends": ends or None, "seconds": seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
