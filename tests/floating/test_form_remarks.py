"""Form coefficients that mean little carry a remark, and those of an ordinary hull carry none."""

import json
import sys

import cadquery as cq
import pytest
from hulls import FIXTURES, TABLES, box, chine_prism, from_sections, published, rectangle, stepped, wigley

from cadnav import Hull, hydrostatics
from cadnav.cli.commands import main


def prism(section):
    return from_sections((0, section), (40, section), smooth=False)


def block(x, y, z):
    return cq.Solid.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], (x[0], y[0], z[0]))


def pontoon():
    return block((0, 40), (-5, 5), (0, 4))


def remark_on(hull, drafts):
    (remark,) = hydrostatics(hull, drafts).form_remarks
    return remark


ORDINARY = {
    "box": box,
    "Wigley": wigley,
    "chine": chine_prism,
    "step": stepped,
    "V": lambda: prism([(0, 0), (3, 4)]),
    "bar keel": lambda: prism([(0.05, 0), (0.05, 0.4), (3, 1), (3, 4)]),
    "tumblehome": lambda: prism([(0, 0), (3, 0.5), (3, 2), (2.5, 4)]),
    "raked keel": lambda: from_sections((0, rectangle(3, -1, 4)), (40, rectangle(3, 1, 4))),
    "pusher's notch": lambda: Hull.read(FIXTURES / "convoy/notched_barge.obj"),
    **{name: lambda name=name: published(name) for name in TABLES},
}


@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_hull_has_no_remark(name):
    assert hydrostatics(ORDINARY[name]()).form_remarks == ()


def test_bulwarks_are_not_two_hulls():
    hull = prism([(0, 0), (5, 0), (5, 5), (4.9, 5), (4.9, 4), (0, 4)])
    assert hydrostatics(hull, [1, 3.9]).form_remarks == ()
    assert "much larger under water than at its waterline" in remark_on(hull, 4.5)


def test_a_keel_through_midships():
    yacht = prism([(0.1, 0), (0.1, 1.5), (2, 2), (2, 3.5)])
    assert "narrow keel about 1.6 m deep" in remark_on(yacht, 2.2)


def test_a_keel_aft_of_midships():
    hull = Hull.from_shape(pontoon().fuse(block((5, 12), (-0.2, 0.2), (-3, 0))))
    assert "reaches 3 m below the bottom at midships" in remark_on(hull, 2)


@pytest.mark.parametrize("span", [(17, 23), (5, 11), (19.5, 20.5)], ids=["at midships", "aft", "short"])
def test_a_moonpool(span):
    hull = Hull.from_shape(pontoon().cut(block(span, (-2, 2), (-1, 5))))
    assert remark_on(hull, [1, 2]).startswith("the waterplane has an opening")


def test_a_catamaran_has_its_remark_below_the_wet_deck_only():
    hull = prism([(0, 2.5), (3, 2.5), (3, 0), (5, 0), (5, 4)])
    assert remark_on(hull, [1, 2, 3]).startswith("at drafts from 1 to 2 m, the waterline crosses two or more hulls")
    assert hydrostatics(hull, 3).form_remarks == ()


def test_a_trimaran_whose_floats_are_aft_of_midships():
    floats = [block((2, 16), side, (0, 4)) for side in ((-12, -11), (11, 12))]
    assert "two or more hulls" in remark_on(Hull.from_shape(pontoon().fuse(*floats)), 2)


@pytest.mark.parametrize(("x", "y"), [((0, 40), (-1, 1)), ((15, 25), (-5, 5))], ids=["narrow", "short"])
def test_a_column_on_a_pontoon(x, y):
    hull = Hull.from_shape(pontoon().fuse(block(x, y, (4, 9))))
    assert remark_on(hull, [2, 6]).startswith("at a draft of 6 m, the hull is much larger under water")


@pytest.mark.parametrize("arguments", [("hydrostatics", "twin.csv", "--drafts", "2"), ("run", "twin.toml")], ids=repr)
def test_the_remark_is_on_the_console_in_the_report_and_in_json(tmp_path, monkeypatch, capsys, arguments):
    section = ("0,2.5", "3,2.5", "3,0", "5,0", "5,4")
    (tmp_path / "twin.csv").write_text("x,y,z\n" + "".join(f"{x},{point}\n" for x in (0, 40) for point in section))
    (tmp_path / "twin.toml").write_text(
        'format = 1\nhull.file = "twin.csv"\nweights = [{ mass = 200, span = [0, 40], z = 2 }]\n'
    )
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["cadnav", *arguments, "--out", "out"])
    with pytest.raises(SystemExit):
        main()
    (remark,) = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))["form_remarks"]
    assert "two or more hulls" in remark
    assert remark in " ".join(capsys.readouterr().out.split())
    assert remark in (tmp_path / "out/report.html").read_text(encoding="utf-8")
