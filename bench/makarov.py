"""Makarov's bounds on P[Y(1) > Y(0)] in closed form, from a CSV of D and Y."""
import json
import sys

import numpy as np


def bounds(path: str) -> list[float]:
    arm, outcome = np.loadtxt(path, delimiter=",", skiprows=1, unpack=True)
    control, treated = np.sort(outcome[arm == 0]), np.sort(outcome[arm == 1])
    ahead = (np.searchsorted(control, control, "right") / len(control)
             - np.searchsorted(treated, control, "right") / len(treated))
    behind = (np.searchsorted(control, treated, "left") / len(control)
              - np.searchsorted(treated, treated, "right") / len(treated))
    return [max(0.0, ahead.max()), 1 + min(0.0, behind.min())]


if __name__ == "__main__":
    print(json.dumps(bounds(sys.argv[1])))
