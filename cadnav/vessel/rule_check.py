"""A vessel under IACS UR S11: the rule's wave loads for it, and its structure judged with them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from cadnav.errors import listed
from cadnav.floating.hydrostatics import midship_range
from cadnav.girder import rule as s11
from cadnav.girder.criterion import Criterion
from cadnav.girder.curves import LoadCurves
from cadnav.girder.rule_strength import Grade, material_factor, rule_criteria
from cadnav.structure.materials import Material
from cadnav.structure.model import Structure
from cadnav.vessel.model import Vessel

# A particular that is less than this share of the vessel's own is doubted, since it lowers the rule's loads. The length
# between perpendiculars of an ordinary ship is over this share of its waterline's.
MIN_SHARE = 0.9


class RuleCheck(NamedTuple):
    """What the rule found. It is empty unless the vessel has both a `Rule` and a hull girder."""

    criteria: tuple[Criterion, ...] = ()
    warnings: tuple[str, ...] = ()


def moments(vessel: Vessel, still_water: Mapping[str, LoadCurves]) -> s11.RuleMoments | None:
    """The rule's wave moments.

    Args:
        vessel: The vessel.
        still_water: The load curves of each condition in still water, by the condition's name.

    Returns:
        None if the rule length is outside the rule's range, unless the vessel has a `Rule`.
    """
    if vessel.rule is None and vessel.hull.length < s11.SHORTEST:
        return None
    rule = vessel.rule or s11.Rule()
    needs_waterline = rule.block is None or not vessel.hull._has_perpendiculars
    if rule.draft is None and needs_waterline:
        draft = _deepest_draft(vessel, still_water)
        found = s11.evaluate(vessel.hull, replace(rule, draft=draft))
        assumed = f"the rule draft is that of the deepest condition on an even keel, {draft:.4g} m"
        found = replace(found, assumptions=(assumed, *found.assumptions))
    else:
        found = s11.evaluate(vessel.hull, rule)
    if vessel.rule is None and not s11.SHORTEST <= found.length <= s11.LONGEST:
        return None
    return found


def is_judged(vessel: Vessel) -> bool:
    """Whether the vessel asks for the rule, and has a hull girder to judge."""
    return vessel.rule is not None and vessel.structure is not None and vessel.structure._has_strength


def check(vessel: Vessel, rule: s11.RuleMoments | None, still_water: Mapping[str, LoadCurves]) -> RuleCheck:
    """Judge the vessel's hull girder by the rule.

    Args:
        vessel: The vessel.
        rule: What `moments` returned.
        still_water: As for `moments`.
    """
    if rule is None or vessel.structure is None or not is_judged(vessel):
        return RuleCheck()
    materials = _girder_materials(vessel.structure)
    grades = _grades(materials, rule.material_factor)
    x, sections = vessel.structure._sections
    criteria = rule_criteria(rule, still_water, x, sections, vessel.structure._midship, grades)
    warnings = list(_low_particulars(vessel, rule, still_water))
    if alloys := [material.name for material in materials if material.kind != "steel"]:
        warnings.append(
            f"IACS UR S11 is for steel, but the hull girder has {listed(alloys)}; its allowable stresses are lowered "
            "in proportion to its welded yield, and the least inertia is still that for steel"
        )
    return RuleCheck(tuple(criteria), tuple(warnings))


def _deepest_draft(vessel: Vessel, still_water: Mapping[str, LoadCurves]) -> float:
    """That of the condition with the greatest volume, on an even keel, m."""
    body = vessel.hull._body
    volume = max(curves.state.immersed.volume for curves in still_water.values())
    return body.fill(volume, body.flooded)[0].offset


def _girder_materials(structure: Structure) -> dict[Material, set[str]]:
    """The names of the parts that count for strength, by their material."""
    materials: dict[Material, set[str]] = {}
    for piece in structure._pieces:
        if piece.strength:
            materials.setdefault(piece.stock.material, set()).add(piece.name)
    return materials


def _grades(materials: Mapping[Material, set[str]], rule_factor: float) -> list[Grade]:
    """The rule's k holds for each material that is strong enough for it. A weaker material has its own k."""
    by_factor: dict[float, list[Material]] = {}
    for material in materials:
        factor = max(rule_factor, material_factor(material.yield_as_welded))
        by_factor.setdefault(factor, []).append(material)
    is_uniform = list(by_factor) == [rule_factor]
    return [
        Grade(
            name="" if is_uniform else " and ".join(f"the material {material.name}" for material in alike),
            factor=factor,
            parts=frozenset(name for material in alike for name in materials[material]),
        )
        for factor, alike in sorted(by_factor.items())
    ]


def _low_particulars(vessel: Vessel, rule: s11.RuleMoments, still_water: Mapping[str, LoadCurves]) -> Iterator[str]:
    """A warning for each particular that makes the rule's loads too small for the vessel as it floats."""
    hull = vessel.hull
    draft = _deepest_draft(vessel, still_water)
    aft, fore = s11.waterline_ends(hull, draft)
    breadth = hull.bounds.ymax - hull.bounds.ymin
    keel, _ = midship_range(hull)
    block = hull.immersed(draft).volume / ((fore - aft) * breadth * (draft - keel)) if draft > keel else 0.0
    for name, used, own in (
        ("length", rule.length, fore - aft),
        ("breadth", rule.breadth, breadth),
        ("block coefficient", rule.block, block),
    ):
        if used < MIN_SHARE * own:
            yield (
                f"the rule {name} is {used:.4g}, but the hull has {own:.4g} in its deepest condition, so the rule's "
                "loads may be too small; check the rule's particulars and the perpendiculars"
            )
