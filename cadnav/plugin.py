"""Importing this module adds cadnav's methods to `cadquery.Workplane`.

Hull axes are CadQuery's global axes, and lengths are in metres.
"""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike
from typing import Any

import cadquery as cq

import cadnav
from cadnav.floating.equilibrium import Equilibrium, GzCurve
from cadnav.floating.hydrostatics import Hydrostatics
from cadnav.floating.load import Load
from cadnav.floating.stability import Stability
from cadnav.girder.curves import LoadCurves
from cadnav.hull.model import Hull, handle
from cadnav.hull.water import AnyWave
from cadnav.units import SEA_WATER


def hull(self: cq.Workplane, source: Hull | str | PathLike[str], *args: Any, **options: Any) -> cq.Workplane:
    """Put a hull's solid on the stack: that of a `Hull`, or of a file, with the arguments of `Hull.read`."""
    if isinstance(source, Hull) and (args or options):
        raise cadnav.InputError("the hull is already made; give these options to Hull.read")
    made = source if isinstance(source, Hull) else Hull.read(source, *args, **options)
    result = self.newObject([made.solid])
    vars(result)["_cadnav_hull"] = made.solid, made
    return result


def as_hull(self: cq.Workplane, units: str = "m", **options: Any) -> Hull:
    """The shapes on the stack as a `Hull`, in metres.

    Args:
        units: Those in which the shapes are drawn: "m", "cm", "mm", "ft" or "in".
        options: The other arguments of `Hull.from_shape`, such as `perpendiculars` and `bow`.

    Returns:
        The hull. If the method `hull` put its solid there, and that is unchanged and is taken in metres and without
        options, it is the same hull with its exact form.
    """
    if units != "m" or options:
        return Hull.from_shape(self, units, **options)
    shapes = [item for item in self.vals() if isinstance(item, cq.Shape)]
    link: cq.Workplane | None = self
    while link is not None:
        solid, made = vars(link).get("_cadnav_hull", (None, None))
        if made and len(shapes) == 1 and shapes[0].isSame(solid):
            return made
        link = link.parent
    made = Hull.from_shape(self)
    if len(shapes) == 1:
        vars(self)["_cadnav_hull"] = handle(shapes[0]), made
    return made


def immersed(
    self: cq.Workplane, draft: float, trim: float = 0.0, heel: float = 0.0, wave: AnyWave | None = None
) -> cq.Workplane:
    """Replace the hull on the stack with its part under water. See `Hull.immersed`."""
    return self.newObject([as_hull(self).immersed(draft, trim, heel, wave).solid])


def equilibrium(
    self: cq.Workplane, weights: Iterable[Load], wave: AnyWave | None = None, density: float = SEA_WATER
) -> Equilibrium:
    """`cadnav.equilibrium` of the hull on the stack."""
    return cadnav.equilibrium(as_hull(self), weights, wave, density)


def load_curves(
    self: cq.Workplane,
    weights: Iterable[Load],
    wave: AnyWave | None = None,
    density: float = SEA_WATER,
    *,
    neutral_axis: float | None = None,
) -> LoadCurves:
    """`cadnav.load_curves` of the hull on the stack, in equilibrium."""
    return cadnav.load_curves(equilibrium(self, weights, wave, density), neutral_axis=neutral_axis)


def gz_curve(self: cq.Workplane, weights: Iterable[Load], *args: Any, **options: Any) -> GzCurve:
    """`cadnav.gz_curve` of the hull on the stack."""
    return cadnav.gz_curve(as_hull(self), weights, *args, **options)


def hydrostatics(self: cq.Workplane, *args: Any, **options: Any) -> Hydrostatics:
    """`cadnav.hydrostatics` of the hull on the stack."""
    return cadnav.hydrostatics(as_hull(self), *args, **options)


def stability(self: cq.Workplane, weights: Iterable[Load], *args: Any, **options: Any) -> Stability:
    """`cadnav.stability` of the hull on the stack."""
    return cadnav.stability(as_hull(self), weights, *args, **options)


# Assigned at every import: a method left from before a reload would make objects of the old classes.
for _method in (hull, as_hull, immersed, equilibrium, load_curves, gz_curve, hydrostatics, stability):
    setattr(cq.Workplane, _method.__name__, _method)
