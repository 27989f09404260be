"""The hull girder's sections, judged by IACS UR S11 (Rev.10, 2020), S7 (Rev.4, 2010) and S4 (Rev.4, 2017)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from cadnav.girder.criterion import Criterion
from cadnav.girder.curves import LoadCurves
from cadnav.girder.rule import ALLOWABLE_BENDING, ALLOWABLE_SHEAR, RuleMoments
from cadnav.girder.section import Section
from cadnav.units import Floats

MIDSHIP_PART = 0.4  # of the rule length, over which the least modulus is kept (S7.2)
# The least inertia applies at midships (S11.3.1.2). It is judged over this share of the rule length, so that a strip
# of deck between two hatches cannot meet it alone.
MIDSHIP_POINT = 0.1
# UR S5 does not deduct small openings, such as lightening holes, up to 3 % of the modulus. Here the midship section
# stands for any section that is weaker by no more than this share.
SMALL_OPENINGS = 0.01
MATERIAL_FACTORS = {235.0: 1.0, 315.0: 0.78, 355.0: 0.72, 390.0: 0.66}  # k by the yield stress in MPa (S4)


class Grade(NamedTuple):
    """The parts of the hull girder that share a material factor.

    Attributes:
        name: Of their materials; empty if the whole girder is of one grade.
        factor: Their k.
        parts: The names of their panels and lumps.
    """

    name: str
    factor: float
    parts: frozenset[str]


class Capacity(NamedTuple):
    """The load that gives a stress of 1 MPa in one grade, at each section. It is NaN where the grade is absent.

    Attributes:
        x: Of the sections, m.
        bending: kN·m, which is a thousand times the section modulus in m³.
        shear: kN.
    """

    x: Floats
    bending: Floats
    shear: Floats


def material_factor(yield_stress: float) -> float:
    """The least k that a material may have, from its yield stress in MPa.

    Between the steels of UR S4 it is interpolated. Below mild steel, the allowable stress falls with the yield.
    """
    mild_steel = min(MATERIAL_FACTORS)
    if yield_stress < mild_steel:
        return mild_steel / yield_stress
    return float(np.interp(yield_stress, list(MATERIAL_FACTORS), list(MATERIAL_FACTORS.values())))


def rule_criteria(
    rule: RuleMoments,
    still_water: Mapping[str, LoadCurves],
    x: Floats,
    sections: Sequence[Section | None],
    midship: tuple[float, Section | None],
    grades: Sequence[Grade],
) -> Iterator[Criterion]:
    """Judge the stresses under still-water plus wave loads, the section modulus and the inertia.

    Args:
        rule: The wave loads and the least section properties.
        still_water: The load curves of each condition in still water, by the condition's name.
        x: Where the sections are, from aft, m.
        sections: None is a place with no plating.
        midship: The x of the midship section, and that section.
        grades: Each is judged at its own worst fibre, against its own limits.

    Yields:
        For each grade the bending stress, the shear stress and the modulus; and then the inertia.
    """
    for grade in grades:
        loads = np.array([_unit_loads(section, grade) for section in sections])
        capacity = Capacity(x, loads[:, 0], loads[:, 1])
        yield from _stress_criteria(rule, still_water, capacity, grade)

        moduli = np.where([section is None for section in sections], 0.0, capacity.bending / 1e3)
        if weakest := _least_amidships(rule, x, moduli, MIDSHIP_PART):
            modulus, at = weakest
            midship_modulus = _unit_loads(midship[1], grade)[0] / 1e3
            if abs(midship_modulus - modulus) <= SMALL_OPENINGS * modulus:
                modulus, at = midship_modulus, midship[0]
            least = rule.least_modulus * grade.factor / rule.material_factor
            yield Criterion(_named("section modulus amidships", grade), "m³", modulus, least, at, "", at_least=True)

    inertias = np.array([section.inertia if section else 0.0 for section in sections])
    if weakest := _least_amidships(rule, x, inertias, MIDSHIP_POINT):
        inertia, at = weakest
        yield Criterion("moment of inertia amidships", "m⁴", inertia, rule.least_inertia, at, "", at_least=True)


def _unit_loads(section: Section | None, grade: Grade) -> tuple[float, float]:
    """The moment in kN·m and the shear in kN that each give a stress of 1 MPa in a grade; NaN if they give none."""
    if section is None:
        return np.nan, np.nan
    is_own = np.array([panel.name in grade.parts for panel in section.panels])
    panels = [panel for panel, own in zip(section.panels, is_own, strict=True) if own]
    fibres = [(*point, panel.modulus) for panel in panels for point in (panel.start, panel.end)]
    fibres += [(lump.y, lump.z, lump.modulus) for lump in section.lumps if lump.name in grade.parts]
    y, z, youngs_modulus = np.reshape(fibres, (-1, 3)).T
    per_y, per_z = section.curvature(1.0)
    strain = per_y * (y - section.centroid_y) + per_z * (z - section.neutral_axis)
    bending = np.abs(youngs_modulus * strain).max(initial=0.0)
    shear = section.flow.peaks(1.0, 0.0)[is_own[section.flow.panel]].max(initial=0.0)
    return _inverse(bending), _inverse(shear)


def _inverse(stress: float) -> float:
    return 1.0 / float(stress) if stress > 0.0 else np.nan


def _stress_criteria(
    rule: RuleMoments, still_water: Mapping[str, LoadCurves], capacity: Capacity, grade: Grade
) -> Iterator[Criterion]:
    """The largest stresses anywhere along the hull, in any condition (S11.3.1.1 and S11.4.1)."""
    bending: list[tuple[float, float, str]] = []
    shear: list[tuple[float, float, str]] = []
    for condition, curves in still_water.items():
        # The curves keep their own points, as those hold the peaks and both sides of each step.
        x = np.r_[curves.x, capacity.x]
        still_moment = np.r_[curves.moment, np.interp(capacity.x, curves.x, curves.moment)]
        still_shear = np.r_[curves.shear, np.interp(capacity.x, curves.x, curves.shear)]

        unit_moment = np.interp(x, capacity.x, capacity.bending, left=np.nan, right=np.nan)
        for wave, amidships in (("hogging", rule.hogging), ("sagging", rule.sagging)):
            stresses = (still_moment + amidships * rule.factor(x)) / unit_moment
            bending.append((*_peak(x, stresses), f"{condition}, with the rule's {wave} moment"))

        unit_shear = np.interp(x, capacity.x, capacity.shear, left=np.nan, right=np.nan)
        for wave, force in zip(("positive", "negative"), rule.wave_shear(x), strict=True):
            stresses = (still_shear + force) / unit_shear
            shear.append((*_peak(x, stresses), f"{condition}, with the rule's {wave} shear"))

    for kind, peaks, allowable in (("bending", bending, ALLOWABLE_BENDING), ("shear", shear, ALLOWABLE_SHEAR)):
        stress, at, case = max(peaks)
        name = _named(f"still-water plus wave {kind} stress", grade)
        yield Criterion(name, "MPa", stress, allowable / grade.factor, at, case)


def _peak(x: Floats, stresses: Floats) -> tuple[float, float]:
    """The size of the largest stress, and its x."""
    sizes = np.nan_to_num(np.abs(stresses))
    return float(sizes.max()), float(x[sizes.argmax()])


def _least_amidships(rule: RuleMoments, x: Floats, values: Floats, share: float) -> tuple[float, float] | None:
    """The least value within a share of the rule length about midships, and its x; None if all there are NaN."""
    distance = np.abs(x - (rule.aft + rule.length / 2.0))
    reach = max(share * rule.length / 2.0, distance.min())
    inside = np.flatnonzero((distance <= reach) & ~np.isnan(values))
    if not len(inside):
        return None
    # Of equal sections, the one nearest to midships is named.
    weakest = min(inside, key=lambda k: (values[k].round(9), distance[k]))
    return float(values[weakest]), float(x[weakest])


def _named(criterion: str, grade: Grade) -> str:
    return f"{criterion} for {grade.name}" if grade.name else criterion
