"""Rule scantlings as plain records, whose keys carry their units."""

from __future__ import annotations

import math
from collections.abc import Iterable

from cadnav import __version__
from cadnav.files.structure_records import structure_record
from cadnav.files.tables import Record
from cadnav.files.verdict_records import verdict_record
from cadnav.scantlings.check import Scantlings
from cadnav.scantlings.rule import Check
from cadnav.scantlings.sizing import Sized


def scantlings_record(found: Scantlings) -> Record:
    return {
        "basis": found.basis,
        "passed": found.passed,
        "verdict": verdict_record(found.verdict),
        "particulars": [{"key": key, **value._asdict()} for key, value in found.values.items()],
        "overrides": list(map(str, found.craft.overrides)),
        "checks": check_records(found.governing),
        "hull_girder": girder_records(found),
    }


def scantlings_tables(found: Scantlings) -> dict[str, list[Record]]:
    rows = [row | {"reconstructed": " ".join(row["reconstructed"])} for row in check_records(found.checks)]
    return {"scantlings.csv": rows, "rule_girder.csv": girder_records(found)}


def check_records(checks: Iterable[Check]) -> list[Record]:
    return [
        {
            "member": check.member,
            "place": check.place,
            "x_m": check.x,
            "criterion": check.criterion,
            "required": check.required,
            "offered": check.offered,
            "unit": check.unit,
            "utilisation": check.utilisation if math.isfinite(check.utilisation) else None,
            "passed": check.passed,
            "load": check.load,
            "reconstructed": list(check.reconstructed),
            "formula": check.formula,
        }
        for check in checks
    ]


def girder_records(found: Scantlings) -> list[Record]:
    asked = (
        "x_m", "hogging_kNm", "sagging_kNm", "shear_up_kN", "shear_down_kN", "required_modulus_cm2m",
        "required_inertia_cm2m2",
    )  # fmt: skip
    keys = ("place", *asked, "modulus_deck_cm2m", "modulus_keel_cm2m", "inertia_cm2m2")
    return [dict(zip(keys, (place, *required, *offered), strict=True)) for place, required, *offered in found.girder]


def sizing_record(sized: Sized) -> Record:
    keys = ("mass_t", "centre_m", "displacement_t", "draft_m", "still_moment_kNm", "changed")
    return {
        "rounds": [dict(zip(keys, each, strict=True)) for each in sized.rounds],
        "changes": [each._asdict() for each in sized.changes],
    }


def sized_summary(name: str, sized: Sized) -> Record:
    """What `cadnav size --json` prints."""
    return {
        "cadnav": __version__,
        "name": name,
        "passed": sized.passed,
        "verdict": verdict_record(sized.verdict),
        "structure": structure_record(sized.structure, {}),
        "scantlings": scantlings_record(sized.scantlings),
        "sizing": sizing_record(sized),
        "assumptions": list(sized.scantlings.assumptions),
        "warnings": list(sized.warnings),
    }
