"""Closed forms for the risk difference, beside cddlib on the same polyhedra.

Bracket is timed as a whole process that finds both ends and the testable implications. cddlib gets
one end alone, as the dual feasible set with one row for each distinct column. Its vertices are
compared with Bracket's terms.
"""
import itertools
import subprocess
from fractions import Fraction

import harness

SMALL = [(2, 2, 2), (3, 2, 2), (4, 2, 2), (2, 3, 2), (2, 2, 3), (3, 3, 2)]
LARGE = [(2, 2, 6), (3, 3, 3)]
PATIENCE = 20


def plan(z, d, y, target):
    return harness.write("derive.bracket", f"instrument Z in 0..{z - 1}\ntreatment D(Z) in 0..{d - 1}\n"
                                           f"outcome Y(D) in 0..{y - 1}\nbound it: {target}\n")


def dual(z, d, y, cost):
    """The prices that cost no type more than its value. Each later arm's last price is fixed at zero."""
    cheapest = {}
    for taken in itertools.product(range(d), repeat=z):
        for outcomes in itertools.product(range(y), repeat=d):
            cells = tuple((arm * d + t) * y + outcomes[t] for arm, t in enumerate(taken))
            cheapest[cells] = min(cost(outcomes), cheapest.get(cells, y))
    free = [cell for cell in range(z * d * y) if cell < d * y or (cell + 1) % (d * y)]
    rows = [" ".join(map(str, [value] + [-(cell in cells) for cell in free])) for cells, value in cheapest.items()]
    return harness.write("dual.ine", f"H-representation\nbegin\n{len(rows)} {len(free) + 1} integer\n"
                                     + "\n".join(rows) + "\nend\n")


def as_vertex(term, size):
    """A term as prices, fixed in the same way."""
    prices = [Fraction(c) for c in term["coefficients"]]
    first, *later = [prices[start:start + size] for start in range(0, len(prices), size)]
    shift = Fraction(term["constant"]) + sum(arm[-1] for arm in later)
    return tuple([price + shift for price in first] + [price - arm[-1] for arm in later for price in arm[:-1]])


def cddlib(path, terms, size):
    try:
        timed = harness.timed(["scdd_gmp", path], timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return f"over {PATIENCE}", "not known"
    lines = path.with_suffix(".ext").read_text().split("begin\n")[1].split("end")[0].splitlines()[1:]
    vertices = {tuple(map(Fraction, line.split()[1:])) for line in lines if line.split()[0] == "1"}
    if vertices != {as_vertex(term, size) for term in terms} or len(vertices) != len(terms):
        raise AssertionError("cddlib's vertices are not Bracket's terms")
    return timed.cpu_seconds, "yes"


def row(z, d, y, mean):
    target = "E[Y(1) - Y(0)]" if mean else f"P[Y(1) == {y - 1}] - P[Y(0) == {y - 1}]"
    value = (lambda level: level) if mean else (lambda level: int(level == y - 1))
    timed = harness.bracket("derive", plan(z, d, y, target), "--json", repeats=3 if (z, d, y) in SMALL else 1)
    terms = timed.json()["bounds"][0]["lower"]
    return [f"{z},{d},{y}", target, len(terms), timed.seconds, timed.cpu_seconds,
            *cddlib(dual(z, d, y, lambda outcomes: value(outcomes[1]) - value(outcomes[0])), terms, d * y)]


def run(quick):
    cases = [(*size, False) for size in SMALL]
    if not quick:
        cases += [(*size, mean) for size in LARGE for mean in (False, True)]
    harness.table(["levels of Z, D, Y", "target", "terms an end", "Bracket, both ends (s)", "its CPU (s)",
                   "cddlib, one end (CPU s)", "same terms"], (row(*case) for case in cases))
