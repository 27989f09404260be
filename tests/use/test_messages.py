"""A refusal names the true cause, and its cure leads to no other mistake."""

import pytest
from hulls import box, level_load
from vessels import BARGE, write

import cadnav
from cadnav import Wave, WaveProfile
from cadnav.structure import Bulkhead, Deck, House, Strake, Structure, Wall, profile
from cadnav.structure.materials import material


def refusal(function, *arguments, **options):
    with pytest.raises(cadnav.InputError) as caught:
        function(*arguments, **options)
    return str(caught.value)


@pytest.mark.parametrize("name", ["A36", "ASTM A36", "AH27", "S235", "AH360", "5052-H32", "5083-H32", "6063-T6"])
def test_no_other_grade_is_offered_for_an_unknown_material(name):
    message = refusal(material, name)
    assert "did you mean" not in message
    assert "define a material of your own" in message


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("A36", "ASTM A36 yields at 250 MPa"),
        ("5083 h116", "did you mean '5083-H116'?"),
        ("5086", "choose from '5086-H111', '5086-H116'"),
        ("DH36", "give 'AH36', which has the same strength"),
        ("E", "give 'A', which has the same strength"),
    ],
)
def test_the_cure_for_a_material(name, cure):
    assert cure in refusal(material, name)


@pytest.mark.parametrize(
    ("inches", "in_mm"),
    [
        ("L 4x3x5/16", "L 101.6x76.2x7.9"),
        ("L 8x4x1/2", "L 203.2x101.6x12.7"),  # it has a reading in mm too, as an angle 8 mm deep
        ("L5 x 3-1/2 x 3/8", "L 127x88.9x9.5"),
        ("L 5x3 1/2x.375", "L 127x88.9x9.5"),
        ("FB 4x0.5", "FB 101.6x12.7"),
        ('FB 6" x 1"', "FB 152.4x25.4"),
        ("FB 6x1 in", "FB 152.4x25.4"),
        ("T 18x1/2+6x3/4", "T 457.2x12.7+152.4x19.1"),
    ],
)
def test_a_size_in_inches_is_refused_with_its_size_in_mm(inches, in_mm):
    assert f"seems to be in inches, but sizes are in mm; write {in_mm!r}" in refusal(profile, inches)
    assert profile(in_mm).name == in_mm


@pytest.mark.parametrize(("size", "depth"), [("L 200x90x9/16", 200), ("L 20x20x3/4", 20), ("FB 20x0.8", 20)])
def test_a_size_in_mm_is_not_taken_for_inches(size, depth):
    assert profile(size).depth == depth


def test_a_flange_that_is_thicker_than_the_profile_is_deep(tmp_path):
    cause = "the flange is 150 thick, but the whole profile is only 9 deep"
    assert cause in refusal(profile, "L 9x90x150")
    table = tmp_path / "profiles.csv"
    table.write_text("name,kind,depth,web_thickness,flange_width,flange_thickness\nMine,tee,9,9,90,150\n")
    assert cause in refusal(cadnav.read_profiles, table)


def structure_with(make_member):
    shell = Strake("Shell", 8, between=("keel", "deck centre"))
    others = [Wall("Casing", 8, y=2), House("Poop", 7, span=(0, 10), y=4, z=13)]
    return Structure(box(), [shell, *others, make_member()], frame_spacing=5, material="A")


@pytest.mark.parametrize(
    ("make_member", "cure"),
    [
        (lambda: House("Own", 7, span=(80, 90), y="shell", z=13), "cannot follow the hull; give a number"),
        (lambda: House("Own", 7, span=(80, 90), y="Ow", z=13), "choose from 'Casing', 'Poop'"),
        (lambda: House("Own", 7, span=(80, 90), y=4, z="top"), "'Poop'"),
        (lambda: House("Own", 7, span=(0, 10), y=3, z=16, on="Bridge"), "choose from 'Poop'"),
        (lambda: House("Own", 7, span=(0, 10), y=3, z=16, on="Own"), "it stands on itself"),
        (lambda: Wall("Own", 7, y="centre"), "give a number"),
        (lambda: Deck("Own", 7, z="Main"), "choose from 'Poop'"),
        (lambda: Bulkhead("Own", 7, at="5"), "the structure has no such member to name"),
    ],
)
def test_a_member_is_not_told_to_name_itself(make_member, cure):
    place, _, message = refusal(structure_with, make_member).partition(": ")
    assert place.endswith("'Own'")
    assert cure in message
    assert "'Own'" not in message


@pytest.mark.parametrize(
    ("make_wave", "cause"),
    [
        (lambda: Wave(1e9, 100, 20), "height is 1e+09 m, over the limit of 100 m"),
        (lambda: Wave.hogging(box(), 500), "height is 500 m, over the limit of 100 m"),
        (lambda: Wave(80, 4, 20), "height is 80 m, over the limit of 4 m for a wave 4 m long"),
        (lambda: Wave(500, 10_000, 20, "trochoid"), "height is 500 m, over the limit of 100 m"),
        (lambda: Wave(1, 100, 1e17), "crest is at x = 1e+17 m, over the limit of 1,000,000 wave lengths"),
        (lambda: WaveProfile([0, 50, 100], [0, 500, 0]), "from trough to crest is 500 m, over the limit of 100 m"),
        (lambda: WaveProfile([0, 100], [1e9, 1e9]), "lies 1e+09 m from the plane of the draft, over the limit"),
    ],
)
def test_an_absurd_wave_is_refused_with_its_value_and_the_limit(make_wave, cause):
    assert cause in refusal(lambda: cadnav.equilibrium(box(), [level_load(box(), 5, z=4)], make_wave()))
    assert cause in refusal(lambda: box().immersed(5, wave=make_wave()))


def test_a_swell_may_be_higher_than_a_boat_is_long():
    dinghy = box(3.0, 1.5, 0.6)
    state = cadnav.equilibrium(dinghy, [level_load(dinghy, 0.2, z=0.2)], Wave(10, 400, 1.5))
    assert state.draft == pytest.approx(0.2 - 5, abs=1e-3)


def test_a_wave_too_steep_for_any_balance_is_blamed_and_not_the_weights():
    with pytest.raises(cadnav.SolveError, match=r"so steep a wave: .* 0\.900 of its length"):
        cadnav.equilibrium(box(), [level_load(box(), 5, z=4)], Wave(90, 100, 20))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ('"1"', "the format is the text '1', not a number; write format = 1, without quotes"),
        ("1.0", "write format = 1, without a decimal point"),
        ("true", "not a whole number; write format = 1"),
        ("0", "this cadnav reads format = 1; correct it"),
    ],
)
def test_a_format_that_no_upgrade_would_read(tmp_path, value, cause):
    path = write(tmp_path, BARGE.replace("format = 1", f"format = {value}"))
    assert refusal(cadnav.read_vessel, path).endswith(cause)
