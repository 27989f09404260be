"""Scripts in the real CQ-editor, with its default settings, on a virtual screen."""

import importlib.util
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hulls import ROOT

DRIVER = Path(__file__).with_name("drive_editor.py")


@pytest.fixture
def on_screen(tmp_path):
    if not (importlib.util.find_spec("cq_editor") and shutil.which("xvfb-run")):
        refuse = pytest.fail if os.environ.get("CADNAV_REQUIRE_EDITOR") else pytest.skip
        refuse("needs the editor extra and xvfb-run; .ci/run installs both")

    def on_screen(*arguments):
        done = subprocess.run(
            ["xvfb-run", "-a", "-s", "-screen 0 1400x900x24", sys.executable, *arguments],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=240,
            env=os.environ | {"XDG_CONFIG_HOME": str(tmp_path), "QT_QPA_PLATFORM": "xcb"},
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return json.loads(done.stdout.splitlines()[-1])

    return on_screen


def test_a_loaded_hull_renders(on_screen):
    (first,) = on_screen(DRIVER, ROOT / "docs/examples/afloat.py", "1")
    assert first["errors"] == []
    assert {"hull", "immersed", "water", "liquids", "cargo", "moment curve"} <= set(first["rows"])


def test_the_tutorial_renders_twice(on_screen):
    first, second = on_screen(DRIVER, ROOT / "docs/examples/tutorial.py", "2")
    assert first == second == {"rows": ["shell", "decks", "longitudinals", "frames", "bulkheads"], "errors": []}


def test_the_workplane_methods_render_twice(on_screen):
    expected = {"rows": ["hulls", "under water"], "errors": []}
    assert on_screen(DRIVER, ROOT / "docs/examples/catamaran.py", "2") == [expected] * 2


STEEP = """
import cadquery as cq, cadnav, cadnav.plugin
hull = cadnav.Hull.from_grid([0, 10], [0, 2], [[1, 1], [1, 1]])
wave = cadnav.Wave(1, 5, 0)
show_object(cq.Workplane().hull(hull).immersed(1, wave=wave), name="plugin")
show_object(cadnav.remembered(cadnav.Hull.immersed, hull, 1, 0, 0, wave).solid, name="remembered")
"""
STEEP_WARNING = "WARNING: the wave's height is 0.200 of its length"


def test_with_reload_cq_each_render_has_the_methods_and_logs_its_warning_once(on_screen, tmp_path):
    (tmp_path / "model.py").write_text(STEEP)
    renders = on_screen(DRIVER, "model.py", "2", "--reload-cq", "--log")
    assert [render.pop("log").count(STEEP_WARNING) for render in renders] == [1, 1]
    assert renders == [{"rows": ["plugin", "remembered"], "errors": []}] * 2


def test_libraries_stay_loaded_while_the_users_own_module_is_reloaded(on_screen, tmp_path):
    (tmp_path / "helper.py").write_text("import sys\nsys.loads = COUNT = getattr(sys, 'loads', 0) + 1\n")
    (tmp_path / "model.py").write_text(
        "import scipy.optimize, helper, cadnav, scipy.linalg\n"
        "hull = cadnav.Hull.from_grid([0, 10], [0, 2], [[1, 1], [1, 1]])\n"
        "show_object(hull.immersed(1).solid, name=f'load {helper.COUNT}')\n"
    )
    assert on_screen(DRIVER, "model.py", "3") == [{"rows": [f"load {k}"], "errors": []} for k in (1, 2, 3)]


LAUNCH = """
import json, sys
from PyQt5.QtWidgets import QApplication
from cadnav.cli.commands import main

def render_and_close(*_):
    (window,) = [each for each in QApplication.topLevelWidgets() if hasattr(each, "components")]
    for _ in range(2):
        window.components["debugger"].render()
    row, log = window.components["object_tree"].CQ.child(0).text(0), window.components["log"].toPlainText()
    print(json.dumps([row, log]), file=sys.__stdout__)
    return 0

QApplication.exec_ = QApplication.exec = render_and_close
sys.argv = ["cadnav", "edit", "model.py"]
main()
"""


def test_cadnav_edit_opens_the_script_and_logs_its_prints_and_warnings(on_screen, tmp_path):
    (tmp_path / "model.py").write_text(f"import scipy.linalg\nprint('20 m³')\n{STEEP}", "utf-8")
    row, log = on_screen("-c", LAUNCH)
    assert row == "plugin"
    assert log.count("20 m³") == 2
    assert log.count(STEEP_WARNING) == 2
