"""A sheet kept by hand: its notes on spacing, its slips, and what stands under and beside its table."""

import pytest
from pytest import approx

from cadnav import CadnavWarning, Hull, InputError

HEADER = "Station,0m,1m,2m\n"
VOLUME = 5 * 2 * 2 * (2 / 2 + 3 + 4 + 4 + 4 + 3 + 2 / 2)  # the trapezoidal rule, on sections whose sides are straight


def table(note="Station spacing 5 m", numbers=range(7), header=HEADER):
    rows = (f"{number},{y - 1},{y},{y + 1}\n" for number, y in zip(numbers, (2, 3, 4, 4, 4, 3, 2), strict=True))
    return f"Half-breadths in m\n{note}\n{header}{''.join(rows)}"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "lines.csv").write_text(content)
        return Hull.read(tmp_path / "lines.csv", smooth=False, **options)

    return read


@pytest.mark.parametrize(
    "note",
    [
        "Frame spacing: 600 mm fr 0-40; 500 mm fr 40-60",
        "Frame spacing 600 mm fr 0-40 500 mm fr 40-60",
        "Frame spacing 600 mm to frame 40 then 500 mm",
        "Frame spacing 600 mm (0.5 m forward of frame 40)",
        "Frame spacing 600 mm in the hold, 500 mm in the engine room",
        "Frame spacing (mm): 600 fr 0-40; 500 fr 40-60",
        "Frame spacing 600 mm fr 0-40\n500 mm fr 40-60",
        "Frame spacing 600 mm\nFrame spacing fr 40-60: 500 mm",
        "Frames 24 in apart; 20 in #40-#60",
    ],
)
def test_several_spacings_need_a_column_of_x(read, note):
    content = table(note, range(0, 70, 10), HEADER.replace("Station", "Frame"))
    with pytest.raises(InputError, match=r"more than one spacing.*add a column headed x"):
        read(content)
    with pytest.warns(CadnavWarning, match="more than one spacing, but 0.6 m was used throughout"):
        read(content, station_spacing=0.6)


@pytest.mark.parametrize(
    "rest",
    [
        "; waterline spacing 1 m",
        " (16.4 ft)",
        " (16 ft 5 in)",
        " (5000 mm)",
        ", 6 stations",
        ", half stations 2.5 m",
        ",Beam,10 m",
        ", station 2 at 10 m",
        "\n12 m tug",
        " stations 0-6",
    ],
)
def test_another_length_beside_the_spacing_is_no_second_spacing(read, rest):
    assert read(table("Station spacing 5 m" + rest)).volume == approx(VOLUME)


def test_half_stations_keep_to_one_spacing(read):
    content = table("Station spacing 5 m (2.5 m at the ends)", [0, 0.5, 1, 2, 3, 3.5, 4])
    assert read(content, station_spacing=5).bounds.xmax == approx(20)


@pytest.mark.parametrize(("typed", "where"), [("3,3,4,{}", "z = 2 is blank.*deck"), ("3,{},4,5", "z = 0 is.*bottom")])
def test_a_forgotten_cell_warns_but_a_dash_is_meant(read, typed, where):
    content = table(header="Station,0m,1.5m,2m\n" if "deck" in where else "Station,0m,0.5m,2m\n")
    with pytest.warns(CadnavWarning, match=f"line 7: the half-breadth at x = 15, {where}"):
        read(content.replace("3,3,4,5", typed.format("")))
    assert not read(content.replace("3,3,4,5", typed.format("-"))).warnings


@pytest.mark.parametrize(
    ("numbers", "message"),
    [
        ([0, 1, 2, 3, 4, 4, 6], "line 9: '4' comes twice and 5 is missing"),
        ([0, 1, 3, 3, 4, 5, 6], "line 6: '3' comes twice and 2 is missing"),
        ([6, 5, 4, 4, 2, 1, 0], "line 7: '4' comes twice and 3 is missing"),
        ([0, 5, 10, 15, 20, 20, 30], "line 9: '20' comes twice and 25 is missing"),
    ],
)
def test_a_repeated_station_beside_a_missing_one_warns(read, numbers, message):
    with pytest.warns(CadnavWarning, match=message):
        read(table(numbers=numbers), stations="down")


def test_a_step_with_no_station_missing_does_not_warn(read):
    assert not read(table(numbers=[0, 1, 2, 3, 4, 4, 5])).warnings


@pytest.mark.parametrize(
    ("rows", "note"),
    [
        (",,,\nNotes:,,,\n1,Offsets are moulded,,\n2,Camber 150 mm,,\n", "notes: line 1, 2, 12, 13, 14"),
        ("\n1,Offsets are moulded\n", "notes: line 1, 2, 12"),
        (",15,22,29\n", "not read: 'totals' (line 11)"),
    ],
)
def test_notes_and_totals_under_the_table_are_named(read, rows, note):
    hull = read(table() + rows)
    assert hull.volume == approx(VOLUME)
    assert any(note in text for text in hull.notes)


@pytest.mark.parametrize("stations", [None, "down"])
@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("Bulb,0,0.5,0\n", "the row 'Bulb' under the stations has no position"),
        ("Deck,4,5,3\n", "the row 'Deck' .* 'Deck half-breadth' and 'Deck height'"),
        (",0,0.5,1\n", "the row has numbers but no label"),
    ],
)
def test_a_last_row_that_may_hold_offsets_is_refused_by_name(read, row, message, stations):
    with pytest.raises(InputError, match=f"line 11: {message}"):
        read(table() + row, stations=stations)


def test_a_station_given_in_words_is_no_numbered_note(read):
    with pytest.raises(InputError, match="line 12"):
        read(table() + "\n7,same as station 6,,\n", stations="down")


@pytest.mark.parametrize("first", [2, 3, 9], ids=["from the header", "under it", "past the last station"])
def test_particulars_beside_the_table_are_named_and_give_the_spacing(read, first):
    lines = [*table("Tug").splitlines(), ",,,", ",,,"]
    for index, cells in enumerate(["LOA,30", "Beam,10", "Station spacing,5,m"], first):
        lines[index] += f",,,{cells}"
    hull = read("\n".join(lines))
    assert hull.volume == approx(VOLUME)
    assert any(f"'LOA' and what follows it, from line {first + 1}, column 7" in text for text in hull.notes)


def test_numbers_beside_the_table_with_no_name_are_refused(read):
    with pytest.raises(InputError, match=r"line 7 has '6' in column 6.*move anything that is no part"):
        read(table().replace("3,3,4,5", "3,3,4,5,,6"))


def test_weights_under_a_list_of_points_with_no_header(read):
    points = "".join(f"{x},0,0\n{x},2,0\n{x},2,2\n" for x in (0, 5, 10))
    assert read(points + "Displacement,2 T,Ballast,1 T\n").volume == approx(80)
