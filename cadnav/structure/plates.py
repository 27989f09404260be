"""From each member along the hull to its surfaces."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from cadnav.errors import InputError
from cadnav.structure.grid import NEAR, Curve, Grid, circles, level, mirrored
from cadnav.structure.members import Deck, Holes, House, Plate, Slope, Strake, Wall
from cadnav.structure.moulded import Edge, Length
from cadnav.structure.shapes import Gap
from cadnav.structure.surfaces import Flat, Line, Shell, Surface, through
from cadnav.units import Floats


class Laid(NamedTuple):
    member: Plate
    name: str
    group: str
    surface: Surface


def laid(member: Plate, plates: Sequence[Plate], grid: Grid, lengths: Sequence[Length], way: float) -> list[Laid]:
    """A member's surfaces, among the `plates` of its side. On the starboard side, `way` -1, they are drawn as port."""
    aft, fore = grid.span(member.span)
    found = []
    reaches_hull = False
    for length in lengths:
        span = max(aft, length.aft), min(fore, length.fore)
        if span[1] - span[0] > NEAR:
            reaches_hull = True
            if isinstance(member, Strake):
                found += list(_strake(member, plates[: plates.index(member)], grid, length, span))
            elif isinstance(member, House):
                found += list(_house(member, plates, grid, length, span))
            else:
                found.append(_flat(member, grid, length, span))
    if isinstance(member, Strake) and reaches_hull and not found:
        raise _no_hull_between(member)
    for each in found:
        each.surface.gaps = _gaps(each, grid, way)
    return [each._replace(group=member.group or each.group) for each in found]


def _no_hull_between(strake: Strake) -> InputError:
    low, high = strake.between
    return InputError(f"there is no hull from {low!r} to {high!r}; give the line nearer the keel first")


def _strake(
    member: Strake, before: Sequence[Plate], grid: Grid, length: Length, span: tuple[float, float]
) -> Iterator[Laid]:
    def edges(strake: Strake) -> tuple[Edge, Edge]:
        return length.edge(strake.between[0]), length.edge(strake.between[1])

    points, girths = length.sections(length.stations)
    low, high = (edge(points, girths) for edge in edges(member))
    if np.all(np.abs(high - low) <= NEAR):  # the strake has no width in this length, as a deck has none on a bulb
        return
    if np.all(high <= low + NEAR):
        raise _no_hull_between(member)
    rivals = []
    for other in before:
        if isinstance(other, Strake):
            (start, end), (aft, fore) = (edge(points, girths) for edge in edges(other)), grid.span(other.span)
            if np.any(np.minimum(high, end) - np.maximum(low, start) > NEAR) and aft < span[1] and fore > span[0]:
                rivals.append((other, aft, fore))
    on_deck = bool(np.all(low >= girths[:, length.lines.get("deck edge", -1)] - NEAR))
    for aft, fore in pairwise(np.unique(np.clip([*span, *(x for rival in rivals for x in rival[1:])], *span)).tolist()):
        earlier = [(other.name, edges(other)) for other, start, end in rivals if start <= aft and fore <= end]
        surface = Shell(length, (aft, fore), member.thickness / 1e3, grid.x, edges(member), earlier, on_deck)
        yield Laid(member, member.name, "decks" if on_deck else "shell", surface)


def _flat(member: Plate, grid: Grid, length: Length, span: tuple[float, float]) -> Laid:
    thickness, central = member.thickness / 1e3, False
    if isinstance(member, Deck):
        z, (inner, outer) = grid.curve(member.z, "z"), grid.limits(member.y, "y")
        start, end, datum = (outer, z), (inner, z), (0, inner)
    elif isinstance(member, Wall):
        y, (low, high) = grid.curve(member.y, "y"), grid.limits(member.z, "z")
        central = not y.values.any()
        y = level(thickness / 2.0) if central else y
        start, end = ((y, high), (y, low))[:: 1 if central or member.stiffened == "outboard" else -1]
        datum = 1, low if member.z[0] is not None else high if member.z[1] is not None else level(0.0)
    else:
        assert isinstance(member, Slope)
        ends = [(grid.curve(y, "y"), grid.curve(z, "z")) for y, z in (member.start, member.end)]
        start, end = sorted(ends, key=lambda point: -point[1](sum(span) / 2.0))
        datum = None
    knees = np.concatenate([grid.x, *(curve.x for curve in (*start, *end))])
    line = through(start, end, datum)
    surface = Flat(length, span, thickness, knees, line, central=central)
    return Laid(member, member.name, "decks" if isinstance(member, Deck) else "bulkheads", surface)


def deck_over(plates: Sequence[Plate]) -> float:
    """The thickness of the weather deck, on which a house stands, m."""
    strakes = (plate for plate in plates if isinstance(plate, Strake) and plate.between[1].startswith("deck"))
    decks = (plate for plate in strakes if plate.between[1] != "deck edge")
    return (
        max((max([plate.thickness, *(zone.thickness for zone in plate.zones)]) for plate in decks), default=0.0) / 1e3
    )


def house_base(member: House, grid: Grid) -> Curve | None:
    """The top of the house that it stands on, if any."""
    if member.on is None:
        return None
    below = grid.named(member.on, House, "a house", key="on")
    top = grid.curve(below.z, "z")
    return top._replace(values=top.values + below.thickness / 1e3)


def _house(
    member: House, plates: Sequence[Plate], grid: Grid, length: Length, span: tuple[float, float]
) -> Iterator[Laid]:
    y, z, base = grid.curve(member.y, "y"), grid.curve(member.z, "z"), house_base(member, grid)

    def side(x: Floats) -> tuple[Floats, Floats, Floats]:
        if base is None:
            plumb = shapely.linestrings(
                np.stack([np.column_stack([y(x) - NEAR, x * 0.0 + end]) for end in (-1e4, 1e4)], 1)
            )
            foot = shapely.bounds(shapely.intersection(length.rooms(x), plumb))[:, 3] + deck_over(plates)
        else:
            foot = base(x)
        for at in x[~(foot < z(x))][:1]:
            raise InputError(
                f"at x = {at:g} it is wider than the deck, or its top is not above that; narrow or raise it"
            )
        return np.column_stack([y(x), foot]), np.column_stack([y(x), z(x)]), np.zeros(len(x))

    lines: dict[str, Line] = {"side": side, "top": through((y, z), (level(0.0), z), (0, level(0.0)))}
    for name, line in lines.items():
        surface = Flat(length, span, member.thickness / 1e3, np.r_[grid.x, y.x, z.x], line, inside=False)
        yield Laid(member, f"{member.name} {name}", "superstructure", surface)


def _gaps(each: Laid, grid: Grid, way: float) -> tuple[Gap, ...]:
    member, outlines = each.member, dict[int, list]()
    for cutout in member.cutouts:
        axes = "xy" if cutout.z is None else "xz"
        if isinstance(member, House) and (cutout.x is None or (axes == "xy") != each.name.endswith("top")):
            continue
        outline = grid.outline(cutout, axes)
        outlines.setdefault(" yz".index(axes[1]), []).append(
            mirrored(outline, 1) if way < 0.0 and axes == "xy" else outline
        )
    if isinstance(member, Wall) and member.holes:
        outlines.setdefault(2, []).append(_lightening(member.holes, each.surface, grid))
    return tuple(Gap(axis, whole) for axis, shapes in outlines.items() if (whole := shapely.union_all(shapes)).area)


def _lightening(holes: Holes, surface: Surface, grid: Grid) -> shapely.Geometry:
    """The first hole is half way between the plate's first two frames."""
    frames = grid.x[grid.x >= surface.aft - NEAR][:2]
    x = np.arange(frames.mean() if len(frames) else surface.fore, surface.fore - 0.75 * holes.diameter, holes.spacing)
    x = x[x >= surface.aft + 0.75 * holes.diameter]
    if not len(x):
        return shapely.Polygon()
    z = surface.trace(x).line[..., 1]
    return circles(
        np.column_stack([x, z.mean(axis=1)])[np.ptp(z, axis=1) >= 2.0 * holes.diameter - NEAR], holes.diameter
    )
