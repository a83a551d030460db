"""What runs and simulations return. Each holds all its content, and outlives its files."""

from __future__ import annotations

import csv
import html
import io
import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

Row = dict[str, Any]

NUMBERS = """at lower upper interval_lower interval_upper interval_level statistic df critical_value
    p_value value se start interval_value nearest_lower nearest_upper model_p_value
    adjusted_p_value odds""".split()
TRUTHS = ["sharp", "interval_empty", "reject", "corrected"]
AVERAGES = ["value", "lower", "upper", "interval_width", "coverage", "end_coverage", "power"]

# The apostrophe that keeps a spreadsheet from taking text for a formula.
FORMULA_GUARD = re.compile(r"""(^|;)'(?=[\s"]*[=+@-])""")


class Summary(str):
    """Text that a notebook or a console shows in lines, without quotes."""

    def __repr__(self) -> str:
        return str(self)


@dataclass(frozen=True, repr=False)
class Report:
    """A report, which shows itself in a notebook or a Quarto document."""

    html: str
    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        # A frame keeps the styles of the report and of the page around it apart. In one, a link
        # to a section would lead to the outer page.
        page = self.html.replace('href="#', 'href="about:srcdoc#')
        page = html.escape(page).replace("\n", "&#10;")
        return (
            '<iframe title="Bracket report" style="width: 100%; height: 720px; border: 0" '
            f'srcdoc="{page}"></iframe>'
        )


class _Output:
    def __init__(self, text: str, data: Path, page: Path) -> None:
        self.json: dict[str, Any] = json.loads(data.read_text("utf-8"))
        warnings = [f"warning: {warning}" for warning in self.json.get("warnings", [])]
        self._report = Report(page.read_text("utf-8"), "\n".join([text.strip("\n"), *warnings]))

    def __repr__(self) -> str:
        return self._report.text

    def report(self) -> Report:
        return self._report


class Results(_Output):
    """A run's results. `json` is its results.json, in which None is an infinite number."""

    def __init__(self, text: str, folder: Path) -> None:
        super().__init__(text, folder / "results.json", folder / "report.html")
        self._csv = (folder / "results.csv").read_text("utf-8")

    def rows(self) -> list[Row]:
        """The tidy table as dicts, with None where a column does not apply."""
        return [_typed(cells) for cells in csv.DictReader(io.StringIO(self._csv))]

    def to_frame(self) -> pandas.DataFrame:
        """One row for each result, subgroup, point of a sweep and cell of a grid."""
        import pandas

        columns = [name for name in next(csv.reader(io.StringIO(self._csv))) if name != "infinite"]
        types = {**dict.fromkeys(NUMBERS, "float64"), **dict.fromkeys(TRUTHS, "boolean")}
        return pandas.DataFrame(self.rows(), columns=columns).astype(types)

    def plot(self, name: str | Sequence[str] | None = None, ax: Axes | None = None) -> Axes:
        """Draws all bounds and estimates, those that are named, or one named sweep."""
        from . import _plots

        return _plots.results(self.rows(), self.json, [name] if isinstance(name, str) else name, ax)


class Design(_Output):
    """A design analysis. `json` is its design.json."""

    def __init__(self, text: str, folder: Path) -> None:
        super().__init__(text, folder / "design.json", folder / "design.html")

    def rows(self) -> list[Row]:
        """The tidy table as dicts, with None where a column does not apply."""
        return [
            _design_row(curve, point) for curve in self.json["curves"] for point in curve["points"]
        ]

    def to_frame(self) -> pandas.DataFrame:
        """One row for each analysis, scenario, mixing and size."""
        import pandas

        frame = pandas.DataFrame(self.rows())
        return frame.astype({name: "float64" for name in frame if frame[name].isna().all()})

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the power against the size."""
        from . import _plots

        return _plots.design(self.json, ax)


def _typed(cells: dict[str, str]) -> Row:
    infinite = cells.pop("infinite").split()
    row: Row = {}
    for column, cell in cells.items():
        if column in infinite:
            row[column] = -math.inf if column.endswith("lower") else math.inf
        elif not cell:
            row[column] = None
        elif column in NUMBERS:
            row[column] = float(cell)
        else:
            row[column] = cell == "TRUE" if column in TRUTHS else FORMULA_GUARD.sub(r"\1", cell)
    return row


def _design_row(curve: Row, point: Row) -> Row:
    def number(fields: Row, key: str, column: str) -> Any:
        infinity = -math.inf if column.endswith("lower") else math.inf
        return infinity if key in fields and fields[key] is None else fields.get(key)

    row = {key: curve.get(key) for key in ("name", "scenario", "kind", "mixing")}
    row["size"] = point["size"]
    for key in ("value", "lower", "upper"):
        row[f"truth_{key}"] = number(curve["truth"], key, key)
    for key in AVERAGES:
        row[key] = number(point.get(key, {}), "mean", key)
        row[f"{key}_se"] = point.get(key, {}).get("se")
    return {**row, **{key: point[key] for key in ("refuted", "undefined", "failed")}}
