"""What a run writes: that it agrees with the results, that names stay text, and that it is whole or absent."""

import csv
import json
import re
from html.parser import HTMLParser
from pathlib import Path

import pytest
from hulls import box, level_load, published
from oracles import volume_and_centre
from pytest import approx
from vessels import ODD, oddly_named, write

import cadnav
from cadnav.files.cad import read_step


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("run")
    results = cadnav.analyse(cadnav.read_vessel(write(folder, oddly_named())))
    cadnav.write_results(results, folder / "out")
    return results, folder / "out"


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs

    def handle_data(self, data):
        self.texts.append(data)


def test_the_json_holds_each_case(run):
    results, folder = run
    saved = json.loads((folder / "results.json").read_text())
    assert saved["name"] == ODD
    for record, case in zip(saved["conditions"], results.cases, strict=True):
        state, curves = case.state, case.curves
        keys = ("name", "draft_m", "trim_deg", "heel_deg", "max_hog_kNm", "max_sag_kNm")
        expected = [case.name, state.draft, state.trim, state.heel, curves.max_hog.value, curves.max_sag.value]
        assert [record[key] for key in keys] == expected
        assert record["max_sag_kNm"] <= 0 <= record["max_hog_kNm"]


def test_the_tables_hold_the_curves_and_no_formula(run):
    results, folder = run
    first = results.cases[0]
    curve = [row for row in rows(folder / "load_curves.csv") if row["case"] == "'" + first.name]
    assert [float(row["moment_kNm"]) for row in curve] == approx(first.curves.moment, rel=1e-9)
    least = min(rows(folder / "envelope.csv"), key=lambda row: float(row["moment_min_kNm"]))
    assert float(least["moment_min_kNm"]) == approx(results.envelope.moment_min.peak.value)
    for table in folder.glob("*.csv"):
        assert not any(cell.startswith("=") for row in rows(table) for cell in row.values())


def test_the_report_stands_alone_and_keeps_names_as_text(run):
    results, folder = run
    page = Page(folder / "report.html")
    assert page.tags.count("svg") == 6
    assert not {"script", "link", "img"} & set(page.tags)
    assert all(value.startswith("#") for key, value in page.attributes if key in ("href", "xlink:href", "src"))
    assert ODD in page.texts
    assert set(results.assumptions) <= set(page.texts)
    assert f"Outfit: {ODD}" in results.assumptions
    assert f"{results.envelope.moment_min.peak.value:,.0f}" in "".join(page.texts)


def test_the_report_shows_warnings(tmp_path):
    hull = box(30.0, 5.0, 3.0)
    with pytest.warns(cadnav.CadnavWarning):
        results = cadnav.analyse(cadnav.Vessel(hull=hull, weights=[level_load(hull, 1, z=2.6)]))
    cadnav.write_results(results, tmp_path, step=False)
    assert any("angle of loll" in text for text in Page(tmp_path / "report.html").texts)


def test_step_is_in_true_millimetres(run):
    path = run[1] / "hull.step"
    assert "SI_UNIT(.MILLI.,.METRE.)" in path.read_text("ascii")
    assert max(map(float, re.findall(r"CARTESIAN_POINT\('',\(([^,]+),", path.read_text()))) == 100_000


def test_step_holds_a_name_in_its_own_escapes(run):
    (name, *_) = re.findall(r"PRODUCT\('((?:[^']|'')*)'", (run[1] / "hull.step").read_text("ascii").replace("\n", ""))
    plain = re.sub(r"\\X[24]\\(\w+)\\X0\\", lambda match: chr(int(match[1], 16)), name)
    assert plain.replace("''", "'").replace("\\\\", "\\") == ODD


@pytest.mark.parametrize("name", ["series60", "bar1"])
def test_a_hull_comes_back_from_step(tmp_path, name):
    cadnav.write_step(published(name), tmp_path / "new/casco nº 1.stp")
    (solid,) = read_step(tmp_path / "new/casco nº 1.stp").shape.Solids()
    assert solid.isValid()
    assert volume_and_centre(solid)[0] == approx(published(name).volume, rel=1e-6)


def test_a_failure_while_writing_leaves_the_earlier_results(run, tmp_path):
    def interrupt(work, done, total):
        if done == total - 1:
            raise KeyboardInterrupt

    (tmp_path / "report.html").write_text("earlier")
    for folder in (tmp_path, tmp_path / "new/deep"):
        with pytest.raises(KeyboardInterrupt):
            cadnav.write_results(run[0], folder, interrupt)
    assert contents(tmp_path) == {"report.html": b"earlier"}


def test_a_file_that_is_held_open_puts_the_others_back(run, tmp_path, monkeypatch):
    def replace(source, target, real=Path.replace):
        if target.name == "weights.csv":
            raise PermissionError(13, "in use by another program")
        return real(source, target)

    for name in ("report.html", "weights.csv", "mine.txt"):
        (tmp_path / name).write_text("earlier")
    before = contents(tmp_path)
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(cadnav.InputError, match=r"in use by another program.*nothing was changed"):
        cadnav.write_results(run[0], tmp_path, step=False)
    assert contents(tmp_path) == before


def test_a_file_in_place_of_the_folder(run, tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(cadnav.InputError, match="cannot write here"):
        cadnav.write_results(run[0], tmp_path / "out")
    assert contents(tmp_path) == {"out": b"mine"}


def test_a_result_never_replaces_the_file_of_its_hull(tmp_path):
    cadnav.write_step(box(), tmp_path / "hull.step")
    (tmp_path / "hydrostatics.csv").write_text("x \\ z,0,4\n0,3,3\n20,3,3")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    hull = cadnav.Hull.read(tmp_path / "hull.step", scale=0.5)
    results = cadnav.analyse(cadnav.Vessel(hull=hull, weights=[level_load(hull, 2, 2)]))
    table = cadnav.hydrostatics(cadnav.Hull.read(tmp_path / "hydrostatics.csv"), [1])
    for writer, result in ((cadnav.write_results, results), (cadnav.write_hydrostatics, table)):
        with pytest.raises(cadnav.InputError, match="the hull was read from this file"):
            writer(result, tmp_path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_folder_that_is_a_file_or_a_dead_link_is_named_so(tmp_path):
    (tmp_path / "file").write_text("")
    (tmp_path / "link").symlink_to(tmp_path / "nowhere")
    for name, cause in (("file", "is a file"), ("link", "is a link that leads to no folder")):
        with pytest.raises(cadnav.InputError, match=cause):
            cadnav.write_stl(box(), tmp_path / name / "hull.stl")
