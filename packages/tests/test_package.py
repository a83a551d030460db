"""Tests the installed Python package, from a copy of this folder."""

from __future__ import annotations

import contextlib
import html
import io
import math
import os
import pickle
import re
import tempfile
import unittest
import warnings
from pathlib import Path
from unittest import mock

import bracket
import pandas
from bracket import _arguments

PLAN = """
plan: Größe
data: {file: kinds.csv, counts: n}
variables:
  D: {role: treatment, randomized: true, in: [0, 1]}
  S: {role: outcome, parents: [D], in: [0, 1]}
bounds:
  helped: P[S(1) > S(0)]
"""


class EveryKind(unittest.TestCase):
    results: bracket.Results
    warned: list[str]

    @classmethod
    def setUpClass(cls) -> None:
        frame = pandas.read_csv("kinds.csv")
        frame["site"] = pandas.Categorical(frame["site"], ["Zürich", "Bern", "Aarau"])
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            cls.results = pickle.loads(pickle.dumps(bracket.run(Path("kinds.bracket"), frame)))
        cls.warned = [str(warning.message) for warning in caught]

    def test_table_has_the_numbers_of_the_json(self) -> None:
        table = self.results.to_frame()
        self.assertEqual(
            {"bound", "subgroup", "test", "estimate", "sweep", "breakdown"}, set(table.kind)
        )
        for result in self.results.json["results"]:
            rows = table[(table.name == result["name"]) & (table.scenario == result["scenario"])]
            parts = result.get("points") or [result, *result.get("subgroups", [])]
            self.assertEqual([part["status"] for part in parts], list(rows.status))
            for part, (_, row) in zip(parts, rows.iterrows()):
                for key in part.keys() & {"lower", "upper", "se", "value", "p_value", "reject"}:
                    infinity = -math.inf if key == "lower" else math.inf
                    self.assertEqual(infinity if part[key] is None else part[key], row[key])
        everyone = table[table.name == "everyone"].iloc[0]
        self.assertEqual((-math.inf, math.inf), (everyone.lower, everyone.interval_upper))
        self.assertTrue(table[table.status == "refuted"].lower.isna().all())

    def test_warns_as_bracket_does(self) -> None:
        self.assertRegex(self.warned[0], r"^kinds.bracket:15:11: warning: this test(.*\n){3}")

    def test_subgroups_follow_the_categories(self) -> None:
        rows = [row for row in self.results.rows() if row["kind"] == "subgroup"][:2]
        self.assertEqual(["G = Zürich", "G = Aarau"], [row["subgroup"] for row in rows])
        self.assertEqual([0.3, 0.1], [round(row["lower"], 9) for row in rows])

    def test_prints_and_holds_its_report(self) -> None:
        self.assertRegex(repr(self.results), r"helped +baseline +0\.2000 ")
        report = self.results.report()
        framed = re.findall(r'srcdoc="([^"\n]*)"', report._repr_html_())
        pages = [html.unescape(page).replace("about:srcdoc#", "#") for page in framed]
        self.assertEqual([report.html], pages)
        self.assertIn("Zürich", report.html)

    def test_plots(self) -> None:
        ax = self.results.plot("helped")
        self.assertIn("helped (reversed, refuted)", ax.get_yticklabels()[1].get_text())
        self.assertIn([0.2], [[round(x, 9) for x in line.get_xdata()] for line in ax.lines])
        upper = self.results.plot("defiers").lines[1]
        self.assertEqual([0.2, 0.3], [round(y, 9) for y in upper.get_ydata()])
        self.results.plot().figure.savefig(io.BytesIO())
        with self.assertRaisesRegex(ValueError, "this plan has -stay, everyone"):
            self.results.plot("fit")


class Calls(unittest.TestCase):
    def test_columns_survive(self) -> None:
        frame = pandas.DataFrame({
            "id": [1, 2, 3, 4],
            "x": [0.1 + 0.2, 1 / 3e100, None, 1],
            "flag": [True, False, None, True],
            "day": pandas.to_datetime(["2020-03-31", "2020-04-01", None, "2019-01-01"]),
            "time": pandas.to_datetime(["2020-03-31 23:30"] + ["2020-04-01 00:00"] * 3),
            "place": ["a\nb", None, '東京, "a"', "Refused"],
            "grade": pandas.Categorical(["low", "high", None, "mid"], ["low", "mid", "high"], True),
            "dose": pandas.Categorical([10, 0, 10, 20]),
            'Größe, in "cm" (€)': pandas.array([1, 2, 3, 6], dtype="Int64"),
            7: [[1], {}, 2j, pandas.NA],
            "none": pandas.array([None] * 4, dtype="boolean"),
        }).set_index("id")
        frame["time"] = frame["time"].dt.tz_localize("America/New_York")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", bracket.BracketWarning)
            found = [row["value"] for row in bracket.run("columns.bracket", frame).rows()]
        self.assertEqual([0.1 + 0.2, 1 / 3e100, 1.5, 0.5, 2, 1, 3, 3, 10, 3], found)

    def test_bytes_are_text(self) -> None:
        frame = pandas.DataFrame({"site": ["Zürich".encode(), "Zürich".encode("cp1252"), b"Bern"]})
        results = bracket.run('edition 2\nestimate share: mean(site == "Zürich")', frame)
        self.assertAlmostEqual(2 / 3, results.rows()[0]["value"])

    def test_text_finds_its_data_and_keeps_files_only_in_out(self) -> None:
        with contextlib.redirect_stderr(io.StringIO()) as said:
            row = bracket.run(PLAN, out="größe's out", export="svg").rows()[0]
        self.assertEqual((0.2, 0.45), (round(row["lower"], 9), round(row["upper"], 9)))
        self.assertIn("Wrote", said.getvalue())
        self.assertTrue(Path("größe's out/figures/bounds.svg").exists())
        self.assertFalse(Path("out").exists())

    def test_raises_brackets_messages(self) -> None:
        with self.assertRaisesRegex(bracket.BracketError, r"^plan-text.bracket:1:\d+: error") as e:
            bracket.check("bound ate: E[Q]")
        self.assertEqual(2, e.exception.status)
        frame = pandas.DataFrame({"D": [0, 1], "S": [0, 1], "n": [1, math.inf]})
        with self.assertRaisesRegex(bracket.BracketError, "^the data, row 2: error: 'Inf") as e:
            bracket.run(PLAN, frame)
        self.assertEqual(3, e.exception.status)
        with self.assertRaisesRegex(TypeError, "the sample 'D' must be a pandas DataFrame"):
            bracket.run(PLAN, {"D": [0, 1]})
        with mock.patch.dict(os.environ, JAVA_HOME="absent"):
            self.assertRaisesRegex(bracket.BracketError, "Java 17", bracket.check, PLAN)

    def test_verifies_with_the_same_frame_only(self) -> None:
        frame = pandas.read_csv("kinds.csv")
        with contextlib.redirect_stderr(io.StringIO()):
            results = bracket.run(PLAN, frame, out="of frame")
        self.assertIn("\n  helped: [1/5, 9/20]\n", repr(bracket.verify(PLAN, results, frame)))
        self.assertIn("helped: [1/5, 9/20]", bracket.verify(PLAN, "of frame", frame))
        with self.assertRaisesRegex(bracket.BracketError, "come from other data"):
            bracket.verify(PLAN, results, frame.assign(n=frame.n + 1))
        with self.assertRaisesRegex(bracket.BracketError, "If the run was given a frame"):
            bracket.verify(PLAN, results)

    def test_a_frame_has_the_hash_that_it_has_in_r(self) -> None:
        frame = pandas.DataFrame(
            {"D": [0, 0, 1, 1], "S": [0, 1] * 2, "n": 50, "x": [0.5, None] * 2, "g": [*"baba"]}
        )
        self.assertEqual(
            "dcb50ddceadc5c2219e35628c6c5a11ad174b9540d01affa08e291b29e7d1466",
            bracket.run(PLAN, frame).json["data"]["sha256"],
        )

    def test_registers(self) -> None:
        self.assertRaisesRegex(ValueError, "save the plan", bracket.register, PLAN)
        Path("my plan.yaml").write_text(PLAN, "utf-8")
        fingerprint = bracket.register("my plan.yaml", out="document")
        self.assertIn(f'"{fingerprint}"', Path("my plan.lock").read_text("utf-8"))
        Path("my plan.yaml").write_text(PLAN.replace(">", "<"), "utf-8")
        with self.assertRaises(bracket.BracketError) as raised:
            bracket.run("my plan.yaml", require_registered=True)
        self.assertEqual(4, raised.exception.status)

    def test_simulates_from_a_pilot(self) -> None:
        design = bracket.simulate(PLAN, pandas.read_csv("kinds.csv"), sizes=[50, 900],
                                  replications=5)
        table = design.to_frame()
        self.assertEqual([50, 900], list(table["size"]))
        self.assertEqual([0.45, 0.45], list(table.truth_upper.round(9)))
        self.assertEqual(1, table.power[1])
        self.assertEqual(list(table.power), list(design.plot().lines[0].get_ydata()))

    def test_joins_two_frames(self) -> None:
        cells = {"D": [0, 0, 1, 1], "Y": [0, 1, 0, 1]}
        results = bracket.run(
            "data trial { counts n; randomizes D }\ndata survey { counts n }\n"
            "treatment D in {0, 1}\noutcome Y(D) in {0, 1}\nbound both: P[Y(1) > Y(0)]\n",
            data={
                "trial": pandas.DataFrame({**cells, "n": [986, 14, 984, 16]}),
                "survey": pandas.DataFrame({**cells, "n": [972, 28, 998, 2]}),
            },
        )
        self.assertEqual([0.002, 0.016], list(results.to_frame().iloc[0][["lower", "upper"]]))

    def test_names_samples(self) -> None:
        frame = pandas.DataFrame({"id": [2**53 + 1]})
        with tempfile.TemporaryDirectory() as folder:
            found = _arguments.data({"trial": frame, "survey": "a b.csv"}, Path(folder))
            copy = Path(folder, "0.bracket-frame")
            self.assertEqual(
                ["--data", f"trial={copy}", "--data", f"survey={Path.cwd() / 'a b.csv'}"], found
            )
            self.assertIn(b"9007199254740993\0", copy.read_bytes())
            self.assertRaises(ValueError, _arguments.data, {"a=b": frame}, Path(folder))
