"""The comparison with a record fails on each kind of break, says what broke, and lets additions pass."""

import copy
from typing import NamedTuple

import pytest
from released import interface, promises, results
from released.corrections import REMOVED


def released(hull, draft=1.0, *, heel=0.0): ...


@pytest.mark.parametrize(
    ("today", "sentence"),
    [
        (lambda hull, draft=1.0, trim=0.0, *, heel=0.0, wave=None: None, None),
        (lambda hull=None, draft=1.0, heel=0.0: None, None),
        (lambda hull, draught=1.0, *, heel=0.0: None, "has lost the parameter 'draft'"),
        (lambda hull, trim=0.0, draft=1.0, *, heel=0.0: None, "has moved 'draft' from position 2 to 3"),
        (lambda hull, *, draft=1.0, heel=0.0: None, "no longer takes 'draft' by position"),
        (lambda hull, /, draft=1.0, *, heel=0.0: None, "no longer takes 'hull' by name"),
        (lambda hull, draft=2.0, *, heel=0.0: None, "has changed the default of 'draft' from 1.0 to 2.0"),
        (lambda hull, draft=1.0, *, heel: None, "has changed the default of 'heel' from 0.0 to no default"),
        (lambda hull, draft=1.0, *, heel=0.0, wave: None, "has the new parameter 'wave', which needs a default"),
    ],
)
def test_signatures(today, sentence):
    broken = promises.broken_description("f", interface.describe(released), interface.describe(today))
    assert list(broken) == ([f"f() {sentence}"] if sentence else [])


def test_members_and_the_fields_of_a_named_tuple():
    class Released(NamedTuple):
        value: float
        x: float

        def scaled(self, factor): ...

        @property
        def size(self): ...

    class Today(NamedTuple):
        value: float
        x: float
        case: str

        def size(self): ...

    broken = promises.broken_description("Peak", *map(interface.describe_members, (Released, Today)))
    assert list(broken) == [
        "Peak has lost 'scaled'",
        "Peak.size has changed between an attribute and a method",
        "Peak unpacked as ['value', 'x'], and now as ['value', 'x', 'case']",
    ]


def test_commands_and_flags():
    recorded = interface.command_line()
    today = copy.deepcopy(recorded)
    del today["size"]
    today["run"]["flags"]["--folder"] = today["run"]["flags"].pop("--out")
    today["check"]["arguments"].append({"required": True, "default": None})
    assert sorted(promises.broken_commands(recorded, today)) == [
        "`cadnav check` has the new argument 2, which must be optional",
        "`cadnav run` has lost flag --out",
        "the command `cadnav size` is gone",
    ]


def test_keys_of_the_vessel_file():
    recorded = interface.vessel_file()
    today = copy.deepcopy(recorded)
    today["HolesTable"]["pitch"] = today["HolesTable"].pop("spacing")
    today["WaveTable"]["shape"]["choices"].remove("trochoid")
    today["RuleTable"]["edition"] = {}
    assert sorted(promises.broken_keys(recorded, today)) == [
        "the key conditions.waves.shape has lost the choice 'trochoid'",
        "the key waves.shape has lost the choice 'trochoid'",
        "the new key structure.floors.holes.pitch must be optional",
        "the new key structure.walls.holes.pitch must be optional",
        "the vessel file has lost the key structure.floors.holes.spacing",
        "the vessel file has lost the key structure.walls.holes.spacing",
    ]


LIGHT = {"name": "Light", "draft_m": 2.0}
LOADED = {"name": "Loaded", "draft_m": 5.0}
SUMMARY = {"passed": True, "conditions": [LIGHT, LOADED], "gz_m": [0.1, 0.2], "warnings": []}


def broken_summary(changes, corrected=None):
    today = results.as_tree(SUMMARY | changes)
    return list(promises.broken_results("0.1.0/example", results.as_tree(SUMMARY), today, corrected or {}))


@pytest.mark.parametrize(
    "changes",
    [
        {"judged": ["stability"]},
        {"warnings": ["Another sentence."]},
        {"conditions": [LIGHT, {"name": "Ballast"}, LOADED | {"gm_m": 1.0}]},
        {"conditions": [LIGHT, LOADED | {"draft_m": 5.000001}]},
    ],
)
def test_additions_wording_and_rounding_break_nothing(changes):
    assert broken_summary(changes) == []


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"passed": 1}, "'passed': 1,  # changed from True"),
        ({"warnings": "none"}, "'warnings': 'a text',  # changed from 'a list of texts'"),
        ({"gz_m": [0.1, 0.2, 0.3]}, "'gz_m.length': 3,  # changed from 2"),
        ({"gz_m": [0.1, None]}, "'gz_m[1]': None,  # changed from 0.2"),
        ({"gz_m": [0.1, 0.2001]}, "'gz_m[1]': 0.2001,  # changed from 0.2"),
        ({"conditions": [LIGHT]}, "conditions[Loaded] is gone"),
        ({"conditions": [LIGHT, {"name": "Loaded", "draught_m": 5.0}]}, "conditions[Loaded].draft_m is gone"),
        (
            {"conditions": [LOADED, LIGHT]},
            "conditions has changed its order from [Light], [Loaded] to [Loaded], [Light]",
        ),
    ],
)
def test_changed_results(changes, sentence):
    assert broken_summary(changes) == [sentence]


def test_a_correction_holds_in_place_of_the_record():
    corrected = {"gz_m[1]": 0.25, "conditions[Light]": REMOVED}
    assert broken_summary({"gz_m": [0.1, 0.25], "conditions": [LOADED]}, corrected) == []
    assert "'gz_m[1]': 0.2,  # changed from 0.25" in broken_summary({}, corrected)
