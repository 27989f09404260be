"""The free surface of nominally full cargo tanks, by the IMO 2008 Intact Stability Code, part B, 3.1.2.

Such a tank is corrected as if it were 98 % full. The righting levers take the real shift of that liquid, and the
initial GM takes the inertia of its surface at 5° of heel. The loading keeps its own mass and upright centre of gravity.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadnav.floating.balance import Balance
from cadnav.floating.load import Load
from cadnav.floating.tank import ROUNDING, Tank
from cadnav.floating.weight import Weight
from cadnav.hull.body import Body
from cadnav.hull.model import Hull
from cadnav.hull.water import Water
from cadnav.units import Floats

NOMINALLY_FULL = 0.98  # of a tank's volume
MIN_LAYER = 1e-5  # of a tank's volume; a thinner layer of liquid has no centre that can be found
HEEL = math.radians(5.0)  # at which the inertia of the surface is taken


class Correction(NamedTuple):
    """A loading whose nominally full cargo tanks have a free surface.

    Attributes:
        loads: With those tanks at 98 %, and the rest of their liquid as fixed masses.
        gm_gain: To be added to the GM of these loads, m. It replaces each surface's inertia upright by that at 5°.
    """

    loads: tuple[Load, ...]
    gm_gain: float


def nominally_full(balance: Balance) -> list[Tank]:
    """The tanks of a loading that are 98 % full or more."""
    return [
        load
        for load, stowed in zip(balance.loads, balance.stowed, strict=True)
        if isinstance(load, Tank) and (stowed.fill or 0.0) >= NOMINALLY_FULL - ROUNDING
    ]


def correction(hull: Hull, balance: Balance, tanks: Sequence[Tank]) -> Correction:
    """Give some of a loading's nominally full tanks their free surface.

    Args:
        hull: The hull.
        balance: The loading as it is given.
        tanks: Those of its tanks that are to be corrected.
    """
    trim = balance.upright().water.trim
    loads: list[Load] = []
    gain = 0.0
    for load, stowed in zip(balance.loads, balance.stowed, strict=True):
        if not (isinstance(load, Tank) and load in tanks):
            loads.append(load)
            continue
        loads.append(load.filled(NOMINALLY_FULL))
        for body in load._space.inside(hull):
            loads += _top_layer(body, stowed.fill or 1.0, load.density, trim)
            gain += load.density * (_surface_inertia(body, trim, 0.0) - _heeled_inertia(body, trim))
    return Correction(tuple(loads), gain / balance.mass)


def greatest_losses(hull: Hull, balance: Balance, tanks: Sequence[Tank]) -> tuple[float, float]:
    """Bounds on what the correction of some tanks can take away. They are much quicker to find than a new curve.

    Returns:
        The greatest loss of GM, and the greatest loss of any righting lever, both in metres. The empty 2 % of a tank
        can move no further than across the tank's diagonal.
    """
    gm_loss = 0.0
    lever_loss = 0.0
    for tank in tanks:
        for body in tank._space.inside(hull):
            _, _, y0, y1, z0, z1 = body.bounds
            gm_loss += tank.density * _heeled_inertia(body, 0.0)
            lever_loss += tank.density * (1.0 - NOMINALLY_FULL) * body.whole.volume * math.hypot(y1 - y0, z1 - z0)
    return gm_loss / balance.mass, lever_loss / balance.mass


def _heeled_inertia(body: Body, trim: float) -> float:
    """That of the surface at 5° of heel, to the worse side, m⁴."""
    return max(_surface_inertia(body, trim, heel) for heel in (HEEL, -HEEL))


def _surface_inertia(body: Body, trim: float, heel: float) -> float:
    """The transverse second moment of the surface in a tank that is 98 % full, m⁴. The angles are in radians."""
    _, wet = body.fill(NOMINALLY_FULL * body.whole.volume, Water(0.0, trim, heel))
    return wet.plan_inertia[2]


def _top_layer(body: Body, fill: float, density: float, trim: float) -> list[Weight]:
    """The liquid between 98 % and the tank's real fill, as a fixed weight where it lies when the ship is upright."""
    if fill <= NOMINALLY_FULL + MIN_LAYER:
        return []
    moments = _volume_moments(body, fill, trim) - _volume_moments(body, NOMINALLY_FULL, trim)
    volume = (fill - NOMINALLY_FULL) * body.whole.volume
    x, y, z = (moments / volume).tolist()
    return [Weight(mass=density * volume, x=x, y=y, z=z)]


def _volume_moments(body: Body, fill: float, trim: float) -> Floats:
    """The volume of the liquid times the x, y and z of its centre, m⁴."""
    if fill > 1.0 - ROUNDING:
        return body.whole.volume * np.array(body.whole.centre(body.flooded))
    level, wet = body.fill(fill * body.whole.volume, Water(0.0, trim, 0.0))
    return wet.volume * np.array(wet.centre(level))
