"""The console, the report and JSON say what the verdict of the Python result says."""

import html
import json
import math

import pytest
from vessels import BARGE, ODD, STRUCTURE, write

import cadnav
from cadnav.cli import analysing
from cadnav.files import records
from cadnav.verdict import Verdict, merged

pytestmark = pytest.mark.filterwarnings("ignore::cadnav.CadnavWarning")
OPENING = f"[[openings]]\nname = {json.dumps(ODD, ensure_ascii=False)}\nx = 50\ny = 9\nz = 8\nmirror = true\n"


def statements(record):
    yield from (*record["judged"], *record["not_judged"])
    for part in record["parts"]:
        yield from statements(part)


def passes(record):
    """Each JSON object that has a `passed` of an analysis, rather than of one criterion or member."""
    if isinstance(record, dict):
        if "passed" in record and not record.keys() & {"criterion", "member", "outcome"}:
            yield record
        record = list(record.values())
    for each in record if isinstance(record, list) else ():
        yield from passes(each)


def test_a_run(tmp_path, capsys):
    text = BARGE.replace('mirror = "pair"', 'mirror = "pair"\ncargo = true') + OPENING + STRUCTURE
    file = write(tmp_path, text + '[frame_cuts]\nat = "#3"\ndeck_cargo = false\n')
    passed = analysing.run(str(file), tmp_path / "out", as_json=False, step=False, design=False)
    console = capsys.readouterr().out
    summary = json.loads((tmp_path / "out/results.json").read_text("utf-8"))
    page = (tmp_path / "out/report.html").read_text("utf-8")

    verdict = summary["verdict"]
    assert verdict["passed"] == passed
    assert verdict["judged"] == ["hull-girder strength", "intact stability", "transverse frames"]
    assert "no [scantlings]" in verdict["not_judged"][0]
    assert verdict["reservations"] == summary["warnings"]
    for statement in statements(verdict):
        assert statement in console
        assert statement in html.unescape(page)
    assert [each["passed"] == each["verdict"]["passed"] for each in passes(summary)] == [True] * 4

    note = max(row["note"] for condition in summary["stability"] for row in condition["criteria"])
    assert repr(ODD) in note
    assert note in html.unescape(page)
    assert "<script>alert" not in page


def test_a_vessel_with_no_criteria_is_not_judged(tmp_path):
    results = cadnav.analyse(cadnav.read_vessel(write(tmp_path, BARGE.split("[rule]")[0])))
    assert (results.passed, results.verdict.outcome, results.verdict.judged) == (True, "not judged", ())
    assert results.verdict.not_judged[0] == "hull-girder strength"


def test_a_sweep_of_a_vessel(tmp_path):
    found = cadnav.sweep(write(tmp_path), {"limits.hogging": [1, 1e6]})
    summary = records.sweep_summary(found)
    assert [run["verdict"]["passed"] for run in summary["runs"]] == [False, True]
    assert summary["verdict"]["outcome"] == "failed"
    assert "only the listed cases" in summary["verdict"]["parts"][0]["judged"][0]
    assert "verdict" not in found.outputs


@pytest.mark.parametrize(
    ("model", "outcome"),
    [
        (lambda x: x, "not judged"),
        (lambda x: {"passed": True}, "passed"),
        (lambda x: 1 / (x - 1), "failed"),
        (lambda x: {"verdict": Verdict(subject="it", passed=x > 1, judged=("x",))}, "failed"),
    ],
)
def test_a_sweep_of_a_function(model, outcome):
    found = cadnav.sweep(model, {"x": [1, 2]})
    assert (found.verdict.outcome, found.verdict.passed) == (outcome, found.passed)


def test_one_reservation_qualifies_a_merged_pass():
    plain = Verdict(subject="a", passed=True, judged=("stress",))
    doubted = Verdict(subject="b", passed=True, judged=("stress",), reservations=("a warning",))
    assert str(merged("both", [plain, doubted])) == (
        "both: passed with reservations\n  judged: stress\n  reservation: a warning"
    )


def test_a_verdict_says_that_a_hull_ends_at_its_waterline(tmp_path):
    panels = [
        [(0, 0, -2), (0, 5, -2), (20, 5, -2), (20, 0, -2)],
        [(0, 5, -2), (0, 5, 0), (20, 5, 0), (20, 5, -2)],
        [(20, 0, -2), (20, 5, -2), (20, 5, 0), (20, 0, 0)],
    ]
    corners = [" ".join(map(str, corner)) for panel in panels for corner in panel]
    (tmp_path / "box.gdf").write_text("\n".join(["A quarter of a box", "1 9.80665", "1 1", "3", *corners]))
    weight = cadnav.Weight.uniform(mass=400, span=(-20, 20), z=-1)
    verdict = cadnav.analyse(cadnav.Vessel(hull=cadnav.Hull.read(tmp_path / "box.gdf"), weights=[weight])).verdict
    assert "the buoyancy and freeboard above the waterline, where box.gdf has no panels" in verdict.not_judged


def test_a_verdict_says_that_a_hull_has_no_deck_edge():
    circle = [(2 * math.sin(k * math.pi / 16), 2 - 2 * math.cos(k * math.pi / 16)) for k in range(17)]
    pontoon = cadnav.Hull.from_points([(x, *point) for x in (0, 20) for point in circle])
    weight = cadnav.Weight.uniform(mass=100, span=(0, 20), z=1)
    assert "has no deck edge" in str(cadnav.analyse(cadnav.Vessel(hull=pontoon, weights=[weight])).verdict)
