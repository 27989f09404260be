"""Launches from a vessel file: their weights, stresses and records, and the report's slider in a real browser."""

import csv
import html
import json
import os
import re
import runpy
import shutil
import subprocess

import pytest
from hulls import FIXTURES, ROOT
from pytest import approx
from slipways import TABLE
from vessels import BARGE, ODD, STRUCTURE, write

import cadnav
from cadnav.cli.launch import launch_summary
from cadnav.files import records
from cadnav.launch import launch

BARE = 'format = 1\n[hull]\nfile = "box.csv"\nunits = "m"\n[rule]\nbreadth = 19\n'
STEEL = "weights = { mass = 4000, span = [0, 100], z = 4 }\n"
DRIVER = """<script>
const seen = [];
for (const figure of document.querySelectorAll(".slider")) {
  const range = figure.querySelector("input"), states = {};
  const look = () => ({
    ship: figure.querySelector(".hull").getBoundingClientRect().toJSON(),
    moment: figure.querySelector("[data-path=moment]").getBBox().height,
    texts: Object.fromEntries([...figure.querySelectorAll("[data-text]")].map(e => [e.dataset.text, e.innerText])),
  });
  states.opened = look();
  for (const end of ["min", "max"]) {
    range.value = range[end];
    range.dispatchEvent(new Event("input"));
    states[end] = look();
  }
  for (const button of figure.querySelectorAll("button")) {
    button.click();
    states[button.innerText] = look();
  }
  seen.push({states, visible: range.offsetWidth > 0});
}
document.body.textContent = JSON.stringify({seen, fetched: performance.getEntriesByType("resource").length});
</script>"""


def read(folder, text):
    return cadnav.read_vessel(write(folder, text))


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    """One launch that drops and one that floats off, with no other loading."""
    folder = tmp_path_factory.mktemp("launch")
    text = BARE + TABLE.replace("= 90\n", "= 52\n") + STEEL + f"assumed = {json.dumps(ODD, ensure_ascii=False)}\n"
    results = cadnav.analyse(read(folder, text))
    cadnav.write_results(results, folder, step=False)
    return results, folder


def test_what_a_run_writes_and_says(run, capsys):
    results, folder = run
    summary = json.loads((folder / "results.json").read_text("utf-8"))
    short, good = summary["launch"]
    assert (summary["passed"], summary["conditions"][0]["condition"]) == (False, "As launched")
    assert (short["drops"], short["float_off_travel_m"], good["passed"]) == (True, None, True)
    assert (good["stern_lift_travel_m"], good["poppet_load_kN"]) == (
        results.launch[1].stern_lift.travel,
        results.launch[1].poppet_load,
    )
    assert short["way_end_pressure_kPa"] == approx(short["way_end_load_kN_m"] / 3)
    with (folder / "launch_positions.csv").open(encoding="utf-8-sig") as file:
        assert len(list(csv.DictReader(file))) == sum(len(each.positions) for each in results.launch)
    launch_summary(summary["launch"])
    assert re.search(r"FAILED: launch at 3°: .*she drops 0.23 m .*\npassed: launch at 3.576°", capsys.readouterr().out)


def test_the_report_stands_without_its_script(run):
    page = (run[1] / "report.html").read_text("utf-8")
    assert "<script>alert" not in page
    assert "the launch: the friction of the ways is 0.02" in page
    still = re.sub(r"<script.*?</script>", "", page, flags=re.DOTALL)
    assert len(re.findall(r'<path data-path="moment" d="M\d', still)) == still.count('class="controls" hidden') == 2
    assert f'data-text="Travel">{run[0].launch[1].stern_lift.travel:.2f} m' in still


def test_the_slider_in_a_browser(run, tmp_path):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None:
        (pytest.fail if os.environ.get("CADNAV_REQUIRE_BROWSER") else pytest.skip)("needs Chromium on the PATH")
    page = tmp_path / "driven.html"
    page.write_text((run[1] / "report.html").read_text("utf-8").replace("</body>", DRIVER + "</body>"), "utf-8")
    flags = ["headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking"]
    flags += ["disable-component-update", "disable-sync", f"user-data-dir={tmp_path / 'profile'}", "dump-dom"]
    flags += ["no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    command = [browser, *(f"--{flag}" for flag in flags), page.as_uri()]
    dump = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=True).stdout
    told = json.loads(html.unescape(re.search(r"<body>(.*)</body>", dump, re.DOTALL)[1]))

    assert told["fetched"] == 0
    for found, slider in zip(run[0].launch, told["seen"], strict=True):
        states = slider["states"]
        first, lift, last = states["min"], states["Stern lift"], states["max"]
        assert slider["visible"]
        assert states["opened"] == lift
        assert last == states["Drop" if found.drops else "Float-off"]
        assert first["ship"]["left"] > lift["ship"]["left"] + 50 > last["ship"]["left"] + 60
        assert first["ship"]["bottom"] < lift["ship"]["bottom"]
        assert lift["moment"] > first["moment"] > 0
        assert (first["texts"]["Travel"], first["texts"]["Phase"]) == ("0.00 m", "sliding")
        assert lift["texts"]["Travel"] == f"{found.stern_lift.travel:.2f} m"
        assert lift["texts"]["On the ways"] == f"{found.poppet_load:,.0f} kN"


@pytest.mark.parametrize(
    ("more", "names"),
    [
        ("", ["Steel", "Outfit", ""]),
        ('on_board = ["Steel"]\ncontents.Fuel = { fill = 0.1 }\n', ["Steel", "Fuel"]),
        ('weights = { name = "Hull", mass = 3000, x = 50, z = 4 }\n', ["Hull"]),
    ],
)
def test_what_is_on_board(tmp_path, more, names):
    first, _ = read(tmp_path, BARGE + TABLE + more).launch
    assert [load.name for load in first.weights] == names
    assert ("[[weights]]" in first.assumed) == ("on_board" not in more)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('[3, "1 in 16"]', "0", r"barge.toml: \[launch\]: the slope is 0°"),
        ('[3, "1 in 16"]', "[]", "0 slopes"),
        ("breadth", "bredth", "did you mean 'breadth'"),
        ("breadth = 3", 'tide = "high"', "the tide is 'high'"),
        ("breadth = 3", 'on_board = ["Stel"]', "did you mean 'Steel'"),
        ("breadth = 3", "chains = { mass = -1, travel = 5 }", r"\[\[launch.chains\]\] 1: the chain's mass is -1"),
        ("[10, 90]", "[10, 190]", "the launch at 3°: the cradle runs from x = 10 to 190, off the hull"),
    ],
)
def test_faults_in_the_file(tmp_path, old, new, words):
    steel = '[[weights]]\nname = "Steel"\nmass = 4000\nx = 50\nz = 4\n'
    with pytest.raises(cadnav.InputError, match=words):
        cadnav.analyse(read(tmp_path, BARE + steel + TABLE.replace(old, new)))


def test_a_share_of_the_structure_with_its_stresses_and_limits(tmp_path):
    table = TABLE.replace('[3, "1 in 16"]', "3") + STEEL + "structure_share = 0.8\nstiffness = 1e5\n"
    vessel = read(tmp_path, BARE + STRUCTURE + "[limits]\nbending_stress = 12\n" + table)
    results, structure = cadnav.analyse(vessel), vessel.structure
    (found,) = results.launch
    assert found.mass == approx(0.8 * structure.mass + 4000)
    assert found.items[0].centre == approx(tuple(results.cases[0].state.items[0].centre))

    worst = structure.stresses(found.curves(found.max_sag.travel))
    assert found.stresses.max_bending.value == approx(worst.max_bending.value, rel=1e-3)
    assert records.summary(results)["launch"][0]["bending_stress_MPa"] == found.stresses.max_bending.value
    assert [(each.name, each.passed) for each in results.criteria[:2]] == [
        ("bending stress", True),
        ("bending stress in the launch at 3°", False),
    ]

    # The structure's own EI, with its shear, is a little softer than that EI alone.
    section = structure.section(45)
    given = cadnav.launch.Plan(**vars(found.plan) | {"bending_stiffness": 1e3 * section.modulus * section.inertia})
    own, bent = (each.curves(0, "elastic").reaction.max() for each in (found, launch(vessel.hull, given, structure)))
    assert 1.3 * bent > own > bent > found.curves(0).reaction.max()


def test_the_manual(run, tmp_path, monkeypatch):
    text = (ROOT / "docs/launch.md").read_text("utf-8")
    named = set(re.findall(r"`(\w+)`", text))
    assert records.summary(run[0])["launch"][0].keys() - named == set()
    monkeypatch.chdir(FIXTURES.parent)
    names = {}
    exec("\n".join(re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)), names)
    assert names["found"].passed
    (table,) = re.findall(r"^```toml\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert len(read(tmp_path, BARE + table).launch) == 4
    assert runpy.run_path(ROOT / "docs/examples/launch.py")["found"].passed
