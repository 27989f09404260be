"""A hull's geometry stretched along its three axes, about the origin."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from cadnav.hull import mesh, patches
from cadnav.hull.loft import Block
from cadnav.hull.offsets import Offsets, Station

if TYPE_CHECKING:
    import cadquery as cq

    from cadnav.hull.model import Hull

Factors = tuple[float, float, float]


def stretched(hull: Hull, factors: Factors) -> dict[str, Any]:
    """A hull's private fields. The surface is stretched, not lofted again, so every coefficient of form stays."""
    deck = hull._deck
    if deck.height is not None:
        deck = deck._replace(height=deck.height * factors[2])
    if isinstance(hull._body, mesh.Mesh):
        return {
            "_deck": deck,
            "_body": mesh.Mesh(hull._body.corners * factors),
            "_shape": hull._shape and _shape(hull._shape, factors),
        }
    assert hull._offsets
    blocks = tuple(_block(block, factors) for block in hull._blocks)
    stations = tuple(_station(station, factors) for station in hull._offsets.stations)
    offsets = Offsets(stations, tuple(factors[2] * z for z in hull._offsets.waterlines))
    return {"_body": patches.from_blocks(blocks), "_offsets": offsets, "_blocks": blocks, "_deck": deck}


def _station(station: Station, factors: Factors) -> Station:
    points = tuple((factors[1] * y, factors[2] * z) for y, z in station.points)
    return replace(station, x=factors[0] * station.x, points=points)


def _block(block: Block, factors: Factors) -> Block:
    outlines = tuple(
        replace(each, station=_station(each.station, factors), points=each.points * factors[1:])
        for each in block.outlines
    )
    return replace(block, x=block.x * factors[0], poles=block.poles * factors[1:], outlines=outlines)


def _shape(shape: cq.Shape, factors: Factors) -> cq.Shape:
    import cadquery as cq

    return shape.transformGeometry(
        cq.Matrix([[factor * (j == k) for j in range(4)] for k, factor in enumerate(factors)])
    )
