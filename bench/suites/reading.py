"""Reading large files: a whole run under a 256 MB heap, beside Python's csv module counting the same cells."""
import gzip
import random
import struct
import sys

import harness

COLUMNS = ["z", "d", "y"] + [f"x{i}" for i in range(17)]
BLOCK = 100_000
PLAN = """
inference { intervals none }
instrument Z in {0, 1} from z
treatment D(Z) in {0, 1} from d
outcome Y(D) in {0, 1} from y
assume no_defiers: D(1) >= D(0)
bound late: E[Y(1) - Y(0) | D(1) > D(0)]
"""
BASELINE = """
import collections, csv, gzip, operator, sys
with (gzip.open if sys.argv[1].endswith(".gz") else open)(sys.argv[1], "rt", newline="") as file:
    rows = csv.reader(file)
    next(rows)
    cells = collections.Counter(map(operator.itemgetter(0, 1, 2), rows))
def shift(place):
    means = [sum(n for c, n in cells.items() if c[0] == z and c[place] == "1") /
             sum(n for c, n in cells.items() if c[0] == z) for z in "01"]
    return means[1] - means[0]
print(shift(2) / shift(1))
"""


def simulated():
    """A block of units: three binary columns, nine small codes and eight amounts with decimals."""
    draw = random.Random(1)
    for _ in range(BLOCK):
        z = draw.random() < 0.5
        d = draw.random() < 0.2 + 0.5 * z
        y = draw.random() < 0.3 + 0.2 * d
        yield [int(z), int(d), int(y)] + [draw.randrange(100) for _ in range(9)] + \
              [round(draw.gauss(0, 10), 2) for _ in range(8)]


def stata_header(rows):
    """Release 114, with twelve byte columns and eight float ones."""
    count = len(COLUMNS)
    return (struct.pack("<4BHI", 114, 2, 1, 0, count, rows) + bytes(99) + bytes([251] * 12 + [254] * 8)
            + b"".join(name.encode().ljust(33, b"\0") for name in COLUMNS)
            + bytes(2 * (count + 1) + (49 + 33 + 81) * count + 5))


def run(quick):
    units = list(simulated())
    header = (",".join(COLUMNS) + "\n").encode()
    text = "".join(",".join(map(str, unit)) + "\n" for unit in units).encode()
    formats = {
        "csv": (lambda rows: header, text),
        "csv.gz": (lambda rows: gzip.compress(header), gzip.compress(text, 6)),
        "dta": (stata_header, b"".join(struct.pack("<12b8f", *unit) for unit in units)),
    }
    top = 2 if quick else 10
    cases = [("csv", millions) for millions in ([1, 2] if quick else [1, 2, 5, 10])] + [("csv.gz", top), ("dta", top)]
    plan = harness.write("reading.bracket", PLAN)

    def measure():
        wald = None
        for ending, millions in cases:
            rows = millions * 1_000_000
            start, block = formats[ending]
            path = harness.SCRATCH / f"reading.{ending}"
            with path.open("wb") as file:
                file.write(start(rows))
                for _ in range(rows // BLOCK):
                    file.write(block)
            ours = harness.run_plan(plan, "--data", path, heap="256m")
            theirs = None if ending == "dta" else harness.timed([sys.executable, "-c", BASELINE, path])
            wald = float(theirs.out) if theirs else wald
            if ours.json()["data"]["rows_used"] != rows or abs(ours.result("late")["lower"] - wald) > 1e-8:
                raise RuntimeError(f"{path.name}: the result differs from the baseline's Wald ratio, {wald}")
            yield [ending, f"{rows:,}", path.stat().st_size >> 20, ours.seconds, ours.cpu_seconds,
                   ours.seconds / millions, theirs.seconds if theirs else "-", theirs.cpu_seconds if theirs else "-"]
            path.unlink()

    print("Simulated files of 20 columns, of which the plan uses three. Bracket's time includes Java's start, "
          "the file's SHA-256, the bounds and the report.\n")
    harness.table(["format", "rows", "MB", "Bracket, s", "CPU s", "s per million rows", "Python csv, s", "CPU s"], measure())
