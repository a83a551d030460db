"""Both ends of one of the scale suite's bounds, by column generation written for that model alone.

    column_generation.py MODEL COUNTS.csv

It lists the treatment's responses, or with monotone response the outcome's, and prices the rest in
closed form. Each round adds 600 varied columns to a master that HiGHS solves by interior point.
"""
import itertools
import sys
from typing import Callable

import numpy as np
from scipy.optimize._highs._highs_wrapper import _highs_wrapper
from scipy.sparse import csc_matrix, hstack, identity

ROUND = 600
PENALTY = 20.0
Array = np.ndarray
# From the cells' prices and the sign of the cost: the best type, then so many others.
Pricing = Callable[[Array, int, int], tuple[Array, Array]]
random = np.random.default_rng(0)


def varied(reduced: Array, count: int) -> Array:
    """The best candidate, then the better of random pairs of the improving ones."""
    improving = np.append(np.flatnonzero(reduced < 0), reduced.argmin())
    pairs = random.choice(improving, (2, count))
    return np.append(reduced.argmin(), np.where(reduced[pairs[0]] < reduced[pairs[1]], *pairs))


def by_treatment(k: int, costs: Array, no_defiers: bool) -> Pricing:
    """Given the arms in which a unit takes d, its best Y(d) depends on nothing else."""
    ds = np.indices((k,) * k, dtype=np.int8).reshape(k, -1).T
    if no_defiers:
        ds = ds[(np.take_along_axis(ds, ds, axis=1) == ds).all(axis=1)]
    arms = np.array([sum((ds[:, z] == d).astype(np.int16) << z for z in range(k)) for d in range(k)])
    members = (np.arange(2**k)[:, None] >> np.arange(k)) & 1

    def price(prices: Array, sign: int, count: int) -> tuple[Array, Array]:
        table = sign * costs - np.einsum("sz,zdy->sdy", members, prices)
        least = table.min(axis=2).T.copy()
        chosen = varied(sum(least[d][arms[d]] for d in range(k)), count)
        own = table[arms[:, chosen].T, np.arange(k)]
        return ds[chosen], (own + noise(own.shape, -own[0].min(axis=1).sum() / k)).argmin(axis=2)
    return price


def by_outcome(k: int) -> Pricing:
    """Given a unit's outcomes, its best treatment in each arm depends on nothing else."""
    ys = np.array(list(itertools.combinations_with_replacement(range(k), k)))

    def price(prices: Array, sign: int, count: int) -> tuple[Array, Array]:
        gains = prices[:, np.arange(k), ys].transpose(1, 0, 2)
        reduced = sign * (ys[:, 3] > ys[:, 1]) - gains.max(axis=2).sum(axis=1)
        chosen = varied(reduced, count)
        return (gains[chosen] + noise((len(chosen), k, k), -reduced.min() / k)).argmax(axis=2), ys[chosen]
    return price


def noise(shape: tuple[int, ...], size: float) -> Array:
    """It varies all the types but the first, which must be the best."""
    drawn = abs(size) * random.random(shape)
    drawn[0] = 0
    return drawn


def master(cost: Array, matrix: csc_matrix, shares: Array) -> tuple[float, Array]:
    """SciPy's linprog always crosses over to a vertex, whose prices take many more rounds."""
    solved = _highs_wrapper(cost, matrix.indptr, matrix.indices, matrix.data, shares, shares, np.zeros(len(cost)),
                            np.full(len(cost), np.inf), np.zeros(0, dtype=np.uint8),
                            {"solver": "ipm", "run_crossover": False, "presolve": False, "sense": 1, "output_flag": False,
                             "log_to_console": False})
    return solved["fun"], np.array(solved["lambda"])


def end(shares: Array, price: Pricing, target: Callable[[Array], Array], sign: int) -> float:
    k = len(shares)
    matrix, cost = identity(k**3, format="csc"), np.full(k**3, PENALTY)
    while True:
        value, prices = master(cost, matrix, shares.ravel())
        d, y = price(prices.reshape(k, k, k), sign, 2 * ROUND)
        cells = (np.arange(k) * k + d) * k + np.take_along_axis(y, d.astype(int), axis=1)
        costs = sign * target(y)
        reduced = costs - prices[cells].sum(axis=1)
        if reduced[0] > -1e-7:
            return float(sign * value)
        added = np.flatnonzero(reduced < 0)
        added = added[np.sort(np.unique(np.column_stack([cells, costs])[added], axis=0, return_index=True)[1])][:ROUND]
        new = csc_matrix((np.ones(len(added) * k), cells[added].ravel(), k * np.arange(len(added) + 1)), shape=(k**3, len(added)))
        matrix, cost = hstack([matrix, new], format="csc"), np.append(cost, costs[added])


def main(model: str, path: str) -> None:
    rows = np.loadtxt(path, delimiter=",", skiprows=1, dtype=int)
    k = rows[:, 0].max() + 1
    counts = np.zeros((k, k, k))
    counts[tuple(rows[:, :3].T)] = rows[:, 3]
    shares = counts / counts.sum(axis=(1, 2), keepdims=True)
    costs = np.zeros((k, k))
    costs[0], costs[2 if model == "no defiers" else 1] = -np.arange(k), np.arange(k)
    monotone = model == "monotone response"
    price = by_outcome(k) if monotone else by_treatment(k, costs, model == "no defiers")

    def target(y: Array) -> Array:
        return 1.0 * (y[:, 3] > y[:, 1]) if monotone else costs[np.arange(k), y].sum(axis=1)

    print(*(end(shares, price, target, sign) for sign in (1, -1)))


if __name__ == "__main__":
    main(*sys.argv[1:])
