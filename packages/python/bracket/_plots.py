"""Plots, with matplotlib. Colours are Okabe and Ito's, as in the report."""

from __future__ import annotations

import math
from collections.abc import Sequence

from matplotlib import pyplot
from matplotlib.axes import Axes

from ._results import Row

BLUE, ORANGE = "#0072b2", "#e69f00"
ENDS = ("lower", "upper", "value", "nearest_lower", "nearest_upper")
INTERVAL = ("interval_lower", "interval_upper")


def results(rows: list[Row], run: Row, names: Sequence[str] | None, ax: Axes | None) -> Axes:
    ranges = [row["name"] for row in rows if row["kind"] in ("bound", "estimate")]
    sweeps = {result["name"]: result for result in run["results"] if result["kind"] == "sweep"}
    wanted = list(names or ranges or list(sweeps)[:1])
    chosen = [row for row in rows if row["name"] in wanted]
    if len(wanted) == 1 and wanted[0] in sweeps:
        return _sweep([row for row in chosen if row["kind"] == "sweep"], sweeps[wanted[0]], ax)
    if not wanted or not set(wanted) <= set(ranges):
        known = ", ".join(dict.fromkeys([*ranges, *sweeps])) or "none"
        raise ValueError(f"a plot shows bounds and estimates, or one sweep; this plan has {known}")
    return _ranges([row for row in chosen if row["kind"] in ("bound", "estimate", "subgroup")], ax)


def _axes(ax: Axes | None, height: float = 4.5) -> Axes:
    return ax or pyplot.subplots(figsize=(7.5, height), constrained_layout=True)[1]


def _plain(text: str) -> str:
    """Between two dollar signs, matplotlib would see mathematics."""
    return text.replace("$", r"\$")


def _label(row: Row) -> str:
    remarks = [
        row["scenario"] != "baseline" and row["scenario"],
        row["status"] != "ok" and row["status"],
        row["sharp"] is False and "not sharp",
        row["interval_empty"] and "empty interval",
        row["kind"] == "estimate" and row["se"] is not None and f"se {row['se']:.3g}",
        row["registration"] != "registered" and row["registration"],
    ]
    said = ", ".join(filter(None, remarks))
    label = ": ".join(filter(None, [row["name"], row["subgroup"]]))
    return _plain(label + (f" ({said})" if said else "") + (" *" if row["notes"] else ""))


def _key(rows: list[Row], line: str) -> list[str]:
    levels = [row["interval_level"] for row in rows if row["interval_level"]]
    key = [f"{line}: {100 * levels[0]:g}% confidence interval."] if levels else []
    return key + ["* See the notes."] * any(row["notes"] for row in rows)


def _ranges(rows: list[Row], given: Axes | None) -> Axes:
    ax = _axes(given, 1.4 + 0.3 * len(rows))
    ends = [row[end] for row in rows for end in ENDS + INTERVAL]
    finite = [end for end in ends if end is not None and math.isfinite(end)] or [0]
    margin = 0.1 * ((max(finite) - min(finite)) or 1)
    left, right = min(finite) - margin, max(finite) + margin

    def draw(y: int, lower: float | None, upper: float | None, colour: str, width: float) -> None:
        if lower is None or upper is None:
            return
        xs = [max(lower, left), min(upper, right)]
        ax.plot(xs, [y, y], color=colour, linewidth=width, solid_capstyle="butt")
        for end, x, arrow in zip((lower, upper), xs, "<>"):
            if math.isinf(end):
                ax.plot([x], [y], arrow, color=colour, markersize=11, clip_on=False)
        if width > 1 and xs[1] - xs[0] < margin / 10:
            ax.plot([sum(xs) / 2], [y], "o", color=colour)

    for y, row in enumerate(rows):
        draw(y, row["interval_lower"], row["interval_upper"], "black", 1)
        draw(y, row["lower"], row["upper"], BLUE, 6)
        draw(y, row["value"], row["value"], BLUE, 6)
        draw(y, row["nearest_lower"], row["nearest_upper"], ORANGE, 6)
    ax.axvline(0, color="grey", linestyle=":", linewidth=1)
    ax.set(xlim=(left, right), ylim=(len(rows) - 0.5, -0.5), yticks=range(len(rows)))
    ax.set_yticklabels([_label(row) for row in rows])
    key = ["Blue: bounds or estimate.", *_key(rows, "Thin")]
    if any(row["nearest_lower"] is not None for row in rows):
        key.append("\nOrange: bounds at the nearest distribution that fits.")
    ax.set_xlabel(" ".join(key), fontsize="small")
    return ax


def _sweep(rows: list[Row], sweep: Row, given: Axes | None) -> Axes:
    is_test = any(row["p_value"] is not None for row in rows)
    columns = ("p_value",) if is_test else ("lower", "upper", *INTERVAL)
    curves = {column: [_height(row, column) for row in rows] for column in columns}
    if all(math.isnan(y) for curve in curves.values() for y in curve):
        raise ValueError(f"the sweep '{sweep['name']}' has no finite bound or p-value to draw")
    ax = _axes(given)
    at = [row["at"] for row in rows]
    for column, curve in curves.items():
        style, colour = ("--", "black") if column in INTERVAL else (".-", BLUE)
        ax.plot(at, curve, style, color=colour)
    ax.update_datalim([(min(at), 0), (max(at), 0)], updatey=False)
    ax.autoscale_view()
    key = [*_key(rows, "Dashed"), "Refuted points and infinite ends are left out."]
    ax.set_title(_label({**rows[0], "status": "ok", "sharp": None, "interval_empty": None}))
    ax.set_xlabel(_plain(sweep["axis"]) + "\n" + " ".join(key), fontsize="small")
    ax.set_ylabel(_plain(("p-value of " if is_test else "bounds on ") + sweep["of"]))
    return ax


def _height(row: Row, column: str) -> float:
    drawn = row["status"] == "ok" and row[column] is not None and math.isfinite(row[column])
    return float(row[column]) if drawn else math.nan


def design(analysis: Row, given: Axes | None) -> Axes:
    curves = [curve for curve in analysis["curves"] if any("power" in p for p in curve["points"])]
    if not curves:
        raise ValueError("no analysis has a power to draw")
    ax = _axes(given)
    for curve in curves:
        label = curve["name"] + f" ({curve['scenario']})" * (curve["scenario"] != "baseline")
        ax.plot(
            [point["size"] for point in curve["points"]],
            [point.get("power", {}).get("mean", math.nan) for point in curve["points"]],
            ".-",
            label=_plain(label + (f", mixing {curve['mixing']:g}" if "mixing" in curve else "")),
        )
    ax.axhline(analysis["power"], color="grey", linestyle=":", linewidth=1)
    ax.set(ylim=(-0.02, 1.02), xlabel=analysis["unit"], ylabel="rejects, or interval excludes zero")
    ax.legend()
    return ax
