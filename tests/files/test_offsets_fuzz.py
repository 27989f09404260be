"""Any bytes give a hull or an InputError, and what is too large is refused at once."""

import io
import time
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from cadnav import Hull, InputError
from cadnav.files.offsets.formulas import work_out
from cadnav.files.offsets.numbers import Settled
from cadnav.files.offsets.sheet import Row

pytestmark = pytest.mark.filterwarnings("ignore::cadnav.errors.CadnavWarning")

SAMPLES = {
    "grid": "x \\ z,0,1.5,3\n0,1.25,2,2.5\n10,2,3,3.5\n20,,1,2\n",
    "points": "x,y,z,mark\n0,0,0,\n0,4,1,chine\n0,5,4.5,\n30,0,0,\n30,4,1,chine\n30,5,4.5,\n",
    "bare": "0 0 0\n0 4 1\n0 5 4.5\n30 0 0\n30 4 1\n30 5 4.5\n",
    "numbered": "Stations 5 m apart\nStn;WL 0;WL 1;Deck y;Deck z\n;0;1,5;;\nAP;1;2;2;3\n1-3;2;3;3;3\n4½;-;1;2;4\n",
    "aligned": "Station  St 0  St 1  St 2\nx           0    10    20\n0 m               2\n2 m         1     3     1\n",
    "builder": ',,stem,1\n,x (ft),0,9\nheights,sheer,3-0-0,3-1-4\n,B 6",1-2-0,0-4-0\n,keel,1-0-0,0-0-0\n'
    "widths,sheer,1-0-0,3-0-0\n,WL 2',0-9-0,2-6-0\n",
    "zero corner": "0,0,1.5,3\n0,1.25,2,2.5\n10,2,3,3.5\n20,0,1,2\nStem profile,1,2,3\nArea,9,9,9\n",
    "counted": "0,3,aft\n0,0\n4,1\n5,4.5\n\n30,2,fore\n0,0\n5,4.5\n",
    "sections": "0\n0 0 0\n0 2 1\n0 2 3\n\n9 0 1\n9 1 3\nEOF\n",
    "chines": "1\n0 0 0\n5 0 0\n9 0 1\n\n0 2 1\n11 0 2\n\n-1 3 3\n5 3 3\n10 0 4\nEOF\n",
    "ghs": "T\n*\ns\n2\n0,3\n0,0\n4,1\n0,8\n90,3\n0,0\n6,8\n0,8\n*\nt\n2\n0,3\n2,0\n3,5\n1,5\n9,1\n2,2\n"
    "**\nH\n0\n1\n0,0,0\ns\n**\nK\n-1\n1\n9,0,0\nt\n***\nHULL\nSEA\n1\n1\n0,0,0\n2\nH\nK\n"
    "*CRT\n1,Vent\n1,2,3\n****\n",
}
RATIOS = {
    "grid": "x/L \\ z/T,0,0.5,1.5\n0,0.2,0.5,0.7\n0.5,0.8,1,1\n1,,0,0.1\n",
    "numbered": "Offsets in % of B/2\nStn,0T,0.5T,1T\n0 AP,20,50,70\n1-9,80,100,100\n10 FP,,0,10\n",
    "points": "boat,x_over_L,z_over_T,y_over_B\nA,0,0,0.4\nA,0,1,0.5\nA,1,0,0.4\nA,1,1,0.5\n",
    "builder": ",x (% L),0,100\nheights,sheer,150%,160%\n,keel,0,10%\nhalf-breadths,sheer,100%,20%\n",
}
PIECES = [*"0123456789,;.-e \n\t\"'#x\\/*½", "", "WL ", "FP", " mm", "deck", "height", "1e999", "\n\n", "0,0", "٣"]
PIECES += ["%", "T", "/L", "y/B", "area", "nan"]
EDITS = st.lists(st.tuples(st.integers(0, 999), st.integers(0, 4), st.sampled_from(PIECES)), min_size=1, max_size=4)
OPTIONS = st.sampled_from([{}, {}, {}, {"units": "ft"}, {"decimal": ","}, {"station_spacing": 2}, {"stations": "down"}])


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz") / "damaged.csv"


def check_hull_or_refusal(path, data, **options):
    path.write_bytes(data)
    try:
        assert 0 < Hull.read(path, **options).volume < float("inf")
    except InputError as error:
        assert "damaged.csv" in str(error)  # noqa: PT017


def damaged(data, edits):
    for at, cut, put in edits:
        at %= len(data) + 1
        data = data[:at] + put.encode() + data[at + cut :]
    return data


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_read_before_they_are_damaged(path, name):
    path.write_bytes(SAMPLES[name].encode())
    assert Hull.read(path).volume > 0


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=70)
@given(edits=EDITS, options=OPTIONS)
def test_a_damaged_text(path, name, edits, options):
    check_hull_or_refusal(path, damaged(SAMPLES[name].encode(), edits), **options)


RATIO_OPTIONS = st.builds(lambda options: {"dimensions": (40, 8, 3), **options}, OPTIONS) | OPTIONS


@pytest.mark.parametrize("name", RATIOS)
def test_the_samples_of_ratios_read_before_they_are_damaged(path, name):
    path.write_bytes(RATIOS[name].encode())
    assert Hull.read(path, dimensions=(40, 8, 3)).bounds[:4] == approx((0, 40, -4, 4))


@settings(max_examples=100)
@given(name=st.sampled_from(list(RATIOS)), edits=EDITS, options=RATIO_OPTIONS)
def test_damaged_ratios(path, name, edits, options):
    check_hull_or_refusal(path, damaged(RATIOS[name].encode(), edits), **options)


@pytest.mark.survey
@pytest.mark.parametrize("sample", [*SAMPLES.values(), *RATIOS.values()], ids=[*SAMPLES, *RATIOS])
@settings(max_examples=600)
@given(edits=EDITS, options=RATIO_OPTIONS)
def test_many_damaged_texts(path, sample, edits, options):
    check_hull_or_refusal(path, damaged(sample.encode(), edits), **options)


FORMULA_PIECES = [*"0123456789+-*/^():,$. ", "B2", "C3", "A1", "ZZZZ9", "SUM(", "SQRT(", "MAX(", "1E999", "'", "\0"]


@settings(max_examples=200)
@given(pieces=st.lists(st.sampled_from(FORMULA_PIECES), max_size=12))
def test_any_formula_gives_a_number_or_nothing(pieces):
    rows = {1: Row(1, ["x"]), 2: Row(2, ["", Settled("3")]), 3: Row(3, ["", "", Settled("0")])}
    assert isinstance(work_out("=" + "".join(pieces), rows), float | None)


@settings(max_examples=100)
@given(data=st.binary(max_size=200) | st.lists(st.sampled_from(PIECES)).map(lambda each: "".join(each).encode()))
def test_any_bytes(path, data):
    check_hull_or_refusal(path, data)


@settings(max_examples=60)
@given(edits=EDITS, inside=st.booleans())
def test_a_damaged_workbook(path, edits, inside):
    check_damaged_workbook(path, edits, inside)


@pytest.mark.survey
@settings(max_examples=1000)
@given(edits=EDITS, inside=st.booleans())
def test_many_damaged_workbooks(path, edits, inside):
    check_damaged_workbook(path, edits, inside)


def check_damaged_workbook(path, edits, inside):
    book = openpyxl.Workbook()
    for row in (["x", 0, 2], ["=B2-3", 3, "3.5"], [10, 3]):
        book.active.append(row)
    book.active.merge_cells("C2:C3")
    book.active.row_dimensions[3].hidden = True
    book.save(whole := io.BytesIO())
    with zipfile.ZipFile(whole) as source, zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            data = source.read(name).replace(b"<v />", b"<v>0</v>")
            copy.writestr(zipfile.ZipInfo(name), damaged(data, edits) if inside and "sheet1" in name else data)
    check_hull_or_refusal(path, out.getvalue() if inside else damaged(out.getvalue(), edits))


@pytest.mark.parametrize(
    "piece", [" ", "1", "#", "\t", "(", "1,", "1 ", "x ", "all ", "WL ", '"', "/", "stations ", "%", "x/", "1'"]
)
def test_a_long_line_of_one_piece_takes_no_long_time(path, piece):
    line, start = piece * (20_000 // len(piece)), time.process_time()
    check_hull_or_refusal(path, f"a {line} b\n{SAMPLES['aligned']}{line}!\n".encode())
    assert time.process_time() - start < 5


def test_two_thousand_stations(path):
    path.write_text("x \\ z,0,2\n" + "".join(f"{k / 20},3,3\n" for k in range(2001)))
    assert Hull.read(path).volume == approx(1200)


TOO_MUCH = {
    "stations": "Stn,0m,1m\n0-9999,1,1\n",
    "points in one station": "x,y,z\n" + "".join(f"0,1,{k}\n" for k in range(2001)),
    "points": "Stations 1 m apart\nStn" + "".join(f",{k}m" for k in range(99)) + "\n0-4000" + ",1" * 99,
    "marked lines": "x,y,z,mark\n" + "".join(f"{k},1,{j},m{k}{j}\n" for k in range(30) for j in range(2)),
    "patches": "x,y,z\n" + "".join(f"{k},{1 + j / 99},{j / 99}\n" for k in range(700) for j in range(2 if k else 1500)),
    "steps": "x,y,z\n-1,1,0\n-1,1,1\n"
    + "".join(f"{k},{y},{z}\n" for k in range(202) for y in (1, 2) for z in (0, 1))
    + "300,1,0\n300,1,1\n",
    "zigzag": "x,y,z\n" + "".join(f"{k},{1 + j % 2},{j / 99}\n" for k in range(2) for j in range(1900)),
    "cells": ("1," * 50_000 + "\n") * 50,
    "characters": "1" * 200_000,
}


@pytest.mark.parametrize("what", TOO_MUCH)
def test_what_is_over_a_limit_is_refused(path, what):
    path.write_text(TOO_MUCH[what])
    with pytest.raises(InputError, match=f"{what}.* the limit of|the limit of ([\\d,]+ )?{what}"):
        Hull.read(path)
