"""A craft's main dimensions and still-water loads, measured unless they are given."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from cadnav.errors import InputError
from cadnav.floating.arrangement import is_multihull
from cadnav.floating.hydrostatics import waterline_of
from cadnav.girder.curves import LoadCurves
from cadnav.hull.immersion import Immersion
from cadnav.hull.knuckles import rabbet
from cadnav.hull.model import Hull
from cadnav.scantlings.moulded import Moulded, Outline
from cadnav.units import SEA_WATER

if TYPE_CHECKING:
    from cadnav.scantlings.craft import Craft

MEASURED = ("displacement", "draft", "waterline_length", "waterline_breadth", "breadth", "depth", "deadrise")
AGREE = 0.25  # a given value that is further than this share from the one measured is doubted


@dataclass(frozen=True)
class Form:
    """The upright craft at rest, in metres, tonnes and degrees.

    Attributes:
        aft: The x at which the waterline starts.
        base: The z of the keel at its middle, from which `draft` and `depth` run.
        lighter: The same in the other conditions.
        is_multihull: It floats on two or more hulls.
    """

    displacement: float
    draft: float
    waterline_length: float
    waterline_breadth: float
    breadth: float
    depth: float
    deadrise: float
    aft: float = 0.0
    base: float = 0.0
    lcg: float = 0.0
    curves: Sequence[LoadCurves] = ()
    lighter: Sequence[Form] = ()
    warnings: Sequence[str] = ()
    is_multihull: bool = False

    def still(self, x: float, quantity: str) -> tuple[float, float]:
        """The greatest positive and the greatest negative "moment" or "shear" of any condition, as sizes."""
        found = [
            float(value)
            for each in self.curves
            for value in np.interp((x - 1e-6, x + 1e-6), each.x, getattr(each, quantity))
        ]
        return max(0.0, *found), -min(0.0, *found)


def form_of(hull: Hull, moulded: Moulded, craft: Craft, curves: Sequence[LoadCurves]) -> Form:
    """At the displacement or the draft that is given, on an even keel; or else as the heaviest condition floats."""
    states = sorted((each.state for each in curves), key=lambda state: -state.mass)
    density = states[0].density if states else SEA_WATER
    if craft.displacement or craft.draft:
        wet = _level(hull, moulded, craft, density)
        forms = [_measured(wet, moulded, wet.volume * density, wet.centre.x)]
    elif states:
        upright = (
            hull.immersed(state.draft, state.trim) if abs(state.heel) > 1e-6 else state.immersed for state in states
        )
        forms = [_measured(wet, moulded, s.mass, s.centre_of_gravity.x) for wet, s in zip(upright, states, strict=True)]
    else:
        raise InputError("the craft's weight is not known; give its displacement or its draft, or its load curves")
    given = {key: value for key in MEASURED if (value := getattr(craft, key)) is not None}
    doubts = [
        f"the {key.replace('_', ' ')} is given as {value:g}, but the hull has {found:.4g}"
        for key, value in given.items()
        if abs(value - (found := getattr(forms[0], key))) > AGREE * max(found, 20.0 * (key == "deadrise"))
    ]
    form = replace(forms[0], is_multihull=is_multihull(hull, forms[0].base + forms[0].draft), **given)
    if states and states[0].mass > 1.01 * form.displacement:
        doubts.append(
            f"the scantlings are for {form.displacement:.5g} t, but the heaviest condition has {states[0].mass:.5g} t"
        )
    return replace(form, curves=curves, lighter=[replace(each, **given) for each in forms[1:]], warnings=doubts)


def _level(hull: Hull, moulded: Moulded, craft: Craft, density: float) -> Immersion:
    if craft.draft:
        middle = moulded.at(hull.midships)
        if middle.keel + craft.draft >= middle.deck:
            raise InputError(
                f"the draft is {craft.draft:g} m, over the hull's depth of {middle.deck - middle.keel:.4g}"
            )
        return hull.immersed(middle.keel + craft.draft)
    assert craft.displacement
    if craft.displacement >= (most := hull.volume * density):
        raise InputError(
            f"the displacement is {craft.displacement:g} t, but the hull floats at most {most:.4g}; give tonnes"
        )
    return hull.immersed(hull._body.fill(craft.displacement / density, hull._body.flooded)[0].offset)


def _measured(wet: Immersion, moulded: Moulded, displacement: float, lcg: float) -> Form:
    aft, fore, breadth = waterline_of(wet)
    middle, bounds = moulded.at((aft + fore) / 2.0), wet.hull.bounds
    edge = middle.deck if middle.deck_edge is None else middle.line.interpolate(middle.deck_edge).y
    return Form(
        displacement=displacement,
        draft=wet._water.draft_at((aft + fore) / 2.0) - middle.keel,
        waterline_length=(fore - aft) / math.cos(wet._water.trim),
        waterline_breadth=breadth,
        breadth=bounds.ymax - bounds.ymin,
        depth=edge - middle.keel,
        deadrise=_deadrise(moulded.at(lcg), wet._water.draft_at(lcg)),
        aft=aft,
        base=middle.keel,
        lcg=lcg,
    )


def _deadrise(section: Outline, waterline: float) -> float:
    """The lesser of two chords from the keel, over any skeg: to half the waterline's breadth, and to any chine."""
    y, z = section.points[: section.points[:, 0].argmax() + 1].T
    start = rabbet(section.points)
    half = (y[start] + np.interp(waterline, np.maximum.accumulate(z), y)) / 2.0
    ends = [(half, np.interp(half, np.maximum.accumulate(y[start:]), z[start:]))]
    if section.chine is not None:
        ends.append(section.line.interpolate(section.chine).coords[0])
    return max(min(math.degrees(math.atan2(up - z[start], out - y[start])) for out, up in ends), 0.0)
