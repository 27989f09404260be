"""Wave loads and least section properties by IACS UR S11 (Rev.10, 2020), S7 (Rev.4, 2010) and S2 (Rev.2, 2019)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cadnav.errors import InputError, finite, finite_array, positive, warn
from cadnav.floating.arrangement import is_multihull
from cadnav.floating.hydrostatics import midship_range, waterline_of
from cadnav.hull.model import Hull, checked_hull
from cadnav.units import Floats

SHORTEST, LONGEST = 90.0, 500.0  # m
LEAST_BLOCK = 0.6
LEAST_SLENDERNESS = 5.0  # L/B
MOST_BREADTH_TO_DEPTH = 2.5
LENGTH_ON_WATERLINE = 0.97  # the rule length of a ship with no rudder stock, as a share of the waterline's (S2.1)
ALLOWABLE_BENDING = 175.0  # MPa, for mild steel (S11.3.1.1)
ALLOWABLE_SHEAR = 110.0  # MPa, for mild steel (S11.4.1)


@dataclass(frozen=True, kw_only=True)
class Rule:
    """The particulars that enter the rule. Any left out is taken from the hull, and listed as assumed.

    Args:
        draft: The scantling draft, m, at which the waterline and the block coefficient are measured.
        length: The rule length, m. It runs aft from the forward perpendicular, or with none from the stem at the
            waterline. By default it is the length between perpendiculars, or with none 97 % of the waterline's.
        breadth: The moulded breadth, m.
        block: The block coefficient.
        material_factor: k, which is 1 for mild steel.
    """

    draft: float | None = None
    length: float | None = None
    breadth: float | None = None
    block: float | None = None
    material_factor: float | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None:
                check = finite if name == "draft" else positive
                object.__setattr__(self, name, check(value, f"the rule's {name.replace('_', ' ')}"))
        for name, value in (("block coefficient", self.block), ("material factor", self.material_factor)):
            if value is not None and value > 1.2:
                raise InputError(f"the rule's {name} is {value:g}; give a ratio of about 1 or less, not a percentage")


@dataclass(frozen=True)
class RuleMoments:
    """The rule's wave moments amidships, to which a still-water moment must be added.

    Attributes:
        hogging, sagging: kN·m; sagging is negative.
        block: As used, so at least 0.6.
        coefficient: The wave coefficient C.
        least_modulus: Of the midship section, m³.
        allowable_bending, allowable_shear: MPa.
        aft: The x of the aft end of the rule length.
    """

    hogging: float
    sagging: float
    length: float
    breadth: float
    block: float
    coefficient: float
    material_factor: float
    least_modulus: float
    allowable_bending: float
    allowable_shear: float
    aft: float
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]

    @property
    def least_inertia(self) -> float:
        """Of the midship section, m⁴ (S11.3.1.2)."""
        return 3e-8 * self.coefficient * self.length**3 * self.breadth * (self.block + 0.7)

    def wave_shear(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The wave shear forces along the hull (S11.2.2.2).

        Args:
            x: Places along the hull, m.

        Returns:
            The positive and the negative force at each x, kN. A still-water shear must be added to them.
        """
        along = (finite_array(x, "x") - self.aft) / self.length
        force = 0.3 * self.coefficient * self.length * self.breadth * (self.block + 0.7)
        ratio = -self.hogging / self.sagging
        corners = (0.0, 0.2, 0.3, 0.4, 0.6, 0.7, 0.85, 1.0)
        f1 = np.interp(along, corners, (0.0, 0.92 * ratio, 0.92 * ratio, 0.7, 0.7, 1.0, 1.0, 0.0))
        f2 = np.interp(along, corners, (0.0, 0.92, 0.92, 0.7, 0.7, ratio, ratio, 0.0))
        return force * f1, -force * f2

    def factor(self, x: ArrayLike) -> Floats:
        """The share of the midship moments that acts at each x."""
        along = (finite_array(x, "x") - self.aft) / self.length
        return np.interp(along, (0.0, 0.4, 0.65, 1.0), (0.0, 1.0, 1.0, 0.0))


def rule_moments(hull: Hull, rule: Rule) -> RuleMoments:
    """The wave bending moments of IACS UR S11. `rule` needs a draft or a block coefficient."""
    moments = evaluate(hull, rule)
    warn(moments.warnings)
    return moments


def evaluate(hull: Hull, rule: Rule) -> RuleMoments:
    """`rule_moments`, with its warnings left in the result."""
    _, _, y0, y1, _, top = checked_hull(hull).bounds
    keel, deck = midship_range(hull)
    has_draft = rule.draft is not None and keel < rule.draft <= top
    if rule.block is None and not has_draft:
        raise InputError(
            f"the rule's draft is {rule.draft}; give one over {keel:g} and up to {top:g} m, or a block coefficient"
        )
    fore, length, length_source = _default_length(hull, rule.draft if has_draft else None)
    length = rule.length or length
    breadth = rule.breadth or y1 - y0
    k = rule.material_factor or 1.0
    block = rule.block
    if block is None:
        assert rule.draft is not None
        block = hull.immersed(rule.draft).volume / (length * breadth * (rule.draft - keel))
    assumptions = [
        text
        for given, text in (
            (rule.length, f"the rule length is {length_source}, {length:.6g} m"),
            (rule.breadth, f"the rule breadth is the hull's greatest, {breadth:.6g} m"),
            (rule.material_factor, "the material factor k is 1, that of mild steel"),
        )
        if given is None
    ]
    too_short_or_long = f"the length is {length:.5g} m, not {SHORTEST:g} to {LONGEST:g} m"
    if rule.length is None and not hull._has_perpendiculars:
        too_short_or_long += f"; it is {length_source}"
    warnings = [
        f"the rule moments are used outside their range: {text}"
        for outside, text in (
            (not SHORTEST <= length <= LONGEST, too_short_or_long),
            (
                block < LEAST_BLOCK,
                f"the block coefficient is {block:.3f}, below {LEAST_BLOCK:g}, which is used instead",
            ),
            (length <= LEAST_SLENDERNESS * breadth, f"L/B is {length / breadth:.2f}, not above {LEAST_SLENDERNESS:g}"),
            (
                breadth >= MOST_BREADTH_TO_DEPTH * (deck - keel),
                f"B/D is {breadth / (deck - keel):.2f}, not below {MOST_BREADTH_TO_DEPTH:g}",
            ),
        )
        if outside
    ]
    if rule.draft is not None and has_draft and is_multihull(hull, rule.draft):
        warnings.append(
            "the rule moments are used outside their range: they are for monohulls, and this is a multihull"
        )
    block = max(block, LEAST_BLOCK)
    coefficient = 10.75 - max((300.0 - length) / 100.0, (length - 350.0) / 150.0, 0.0) ** 1.5
    if coefficient <= 0.0:
        raise InputError(f"the rule length is {length:g} m, far past the limit of {LONGEST:g} m; check the units")
    size = coefficient * length * length * breadth
    return RuleMoments(
        hogging=0.19 * size * block,
        sagging=-0.11 * size * (block + 0.7),
        length=length,
        breadth=breadth,
        block=block,
        coefficient=coefficient,
        material_factor=k,
        least_modulus=1e-6 * size * (block + 0.7) * k,
        allowable_bending=ALLOWABLE_BENDING / k,
        allowable_shear=ALLOWABLE_SHEAR / k,
        aft=fore - length,
        assumptions=tuple(assumptions),
        warnings=tuple(warnings),
    )


def _default_length(hull: Hull, draft: float | None) -> tuple[float, float, str]:
    """The x of the forward end of the rule length; that length if none is given, m; and where it comes from."""
    if hull._has_perpendiculars:
        return hull.perpendiculars[1], hull.length, "the length between perpendiculars"
    if draft is None:
        return hull.perpendiculars[1], hull.length, "the length overall (there is no draft to give a waterline)"
    aft, fore = waterline_ends(hull, draft)
    source = (
        f"{100.0 * LENGTH_ON_WATERLINE:g} % of the waterline's {fore - aft:.5g} m "
        "(IACS UR S2; no perpendiculars are given)"
    )
    return fore, LENGTH_ON_WATERLINE * (fore - aft), source


def waterline_ends(hull: Hull, draft: float) -> tuple[float, float]:
    """The x of the aft and the forward end of the waterline on an even keel, m."""
    wet = hull.immersed(draft)
    if wet.waterplane_area <= 0.0:  # the water is level with the top of the hull
        return hull.bounds.xmin, hull.bounds.xmax
    aft, fore, _ = waterline_of(wet)
    return aft, fore
