"""Other people's tables of offsets, unedited, through `cadnav hydrostatics` and `cadnav run`.

Each file is read again here by a few lines of its own, and its sections are integrated as polygons.
"""

import json
import sys
from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.integrate import simpson
from scipy.interpolate import CubicSpline

from cadnav import Hull
from cadnav.cli.commands import main

FOOT, INCH = 0.3048, 0.0254
DENSITY = 1.025


def numbers(block):
    return np.array([line.replace(",", " ").split() for line in block.strip().splitlines()], dtype=float)


def curves_of_freeship(text):
    return [numbers(block) for block in text.partition("\n")[2].partition("EOF")[0].strip().split("\n\n")]


def counted_sections(text):
    blocks = (block.partition("\n") for block in text.strip().split("\n\n"))
    return [(float(head.split(",")[0]), numbers(points)) for head, _, points in blocks]


def freeship_sections(text):
    return [(curve[0, 0], curve[:, 1:]) for curve in curves_of_freeship(text)]


def freeship_chines(text):
    chines = [FOOT * curve for curve in curves_of_freeship(text)]
    sections = []
    for x in np.linspace(min(chine[0, 0] for chine in chines), max(chine[-1, 0] for chine in chines), 200):
        reaching = [chine for chine in chines if chine[0, 0] <= x <= chine[-1, 0]]
        sections.append((x, np.array([[np.interp(x, chine[:, 0], chine[:, k]) for k in (1, 2)] for chine in reaching])))
    return sections


def numbered_grid(text):
    rows = numbers(text.partition("\n")[2])
    return [(7.3 * row[0], np.column_stack([row[1:], 1.5 * np.arange(7)])) for row in rows]


def ghs_sections(text):
    lines = text.splitlines()[6:]
    sections = []
    for _ in range(30):
        aft, count = lines[0].split(",")
        points = FOOT * numbers("\n".join(lines[1 : 1 + int(count)]))
        sections.append((-FOOT * float(aft), points))
        lines = lines[1 + int(count) :]
    (stem_x, stem_head), (next_x, next_points) = sections[:2]
    shares = np.linspace(0, 1, 20, endpoint=False)  # the bow is a cone from the last section to the stem head
    cone = [(stem_x + share * (next_x - stem_x), stem_head + share * (next_points - stem_head)) for share in shares]
    return [*cone, *sections[1:]][::-1]


def boatbuilders_table(text):
    rows = [line.split(",")[2:] for line in text.splitlines()]
    pairs = [(10, 5), (8, 4), (7, 3)]  # the rows of the widths and heights of the bottom, the chine and the sheer

    def metres(cell):
        feet, inches, eighths = map(int, cell.split("-"))
        return feet * FOOT + (inches + eighths / 8) * INCH

    sections = [np.array([(metres(rows[y][k]), metres(rows[z][k])) for y, z in pairs]) for k in range(8)]
    aft = INCH * np.array(rows[1], dtype=float)
    battens = CubicSpline(aft, sections)  # eight stations are too few to integrate as they are
    return [(-at, battens(at)) for at in np.linspace(aft[-1], aft[0], 101)]


class Table(NamedTuple):
    sections: Callable  # from the file's text to pairs of an x and the points (y, z) of that half section
    draft: float
    tolerance: float  # on the volume: how far the loft's curves may lie from the lines that are integrated here
    integrate: Callable = np.trapezoid  # along the hull
    options: Mapping = MappingProxyType({})


TABLES = {
    "SecLine.dat": Table(counted_sections, 4.0, 0.003),
    "freeship_chines.txt": Table(freeship_chines, 0.12, 0.02),
    "freeship_round_hull.txt": Table(freeship_sections, 2.2, 0.01, simpson),
    "grid_offsets.tsv": Table(numbered_grid, 6.0, 0.01, simpson, {"station_spacing": 7.3, "waterline_spacing": 1.5}),
    "hull_30fr.gf": Table(ghs_sections, 6.0, 0.003),
    "sharpie_ft_in_8ths.csv": Table(boatbuilders_table, 0.4, 0.02),
}


def volume_and_lcb(sections, draft, integrate):
    x = np.array([at for at, _ in sections])
    areas = []
    for _, points in sections:
        outline = [(0, points[0, 1]), *points, (0, points[-1, 1]), (0, points[0, 1])]
        half = shapely.make_valid(shapely.Polygon(outline))
        areas.append(2 * half.intersection(shapely.box(0, -99, 99, draft)).area)
    volume = integrate(areas, x=x)
    return volume, integrate(x * areas, x=x) / volume


@pytest.fixture
def results_of(tmp_path, monkeypatch):
    def results_of(*arguments):
        monkeypatch.setattr(sys, "argv", ["cadnav", *map(str, arguments), "--out", str(tmp_path / "out")])
        with pytest.raises(SystemExit) as stop:
            main()
        assert not stop.value.code
        return json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))

    return results_of


@pytest.mark.parametrize("name", TABLES)
def test_the_hull_holds_what_its_own_sections_add_up_to(public, name):
    table = TABLES[name]
    volume, lcb = volume_and_lcb(table.sections((public / name).read_text()), table.draft, table.integrate)
    hull = Hull.read(public / name, **table.options)
    wet = hull.immersed(table.draft)
    assert wet.volume == approx(volume, rel=table.tolerance)
    assert wet.centre.x == approx(lcb, abs=0.002 * hull.length)


def test_the_centres_of_buoyancy_that_the_author_of_the_counted_sections_found(public):
    hull = Hull.read(public / "SecLine.dat")
    assert [hull.immersed(draft).centre.x for draft in (2, 4, 6)] == approx([56.310, 56.695, 56.543], abs=0.03)


@pytest.mark.survey
@pytest.mark.parametrize("name", TABLES)
def test_both_commands(public, name, tmp_path, results_of):
    """A weight that equals the sections' buoyancy, and lies over its centre, floats the hull level at their draft."""
    table = TABLES[name]
    sections = table.sections((public / name).read_text())
    volume, lcb = volume_and_lcb(sections, table.draft, table.integrate)

    flags = [f"--{option.replace('_', '-')}={value}" for option, value in table.options.items()]
    (row,) = results_of("hydrostatics", public / name, "--drafts", table.draft, *flags)["hydrostatics"]
    assert row["volume_m3"] == approx(volume, rel=table.tolerance)

    reach = 0.4 * (sections[-1][0] - sections[0][0])
    keys = "".join(f"{option} = {value}\n" for option, value in table.options.items())
    (tmp_path / "vessel.toml").write_text(
        f"format = 1\n[hull]\nfile = '{public / name}'\n{keys}"
        f"[[weights]]\nmass = {DENSITY * volume}\nspan = [{lcb - reach}, {lcb + reach}]\nz = {0.7 * table.draft}\n"
    )
    results = results_of("run", tmp_path / "vessel.toml")
    (case,) = results["conditions"]
    assert case["draft_m"] == approx(table.draft, rel=table.tolerance)
    assert (case["trim_deg"], case["heel_deg"]) == approx((0, 0), abs=0.1)
    assert [text for text in results["warnings"] if "rule moments" not in text] == []
