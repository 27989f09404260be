"""A mesh or a CAD surface as a loft, so that members can be laid on it: straight lines between its sections."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
import shapely

from cadnav.errors import InputError, located
from cadnav.hull import knuckles, lines
from cadnav.hull.deck import top_of_side
from cadnav.hull.loft import Block, loft
from cadnav.hull.offsets import Station, first_gap, section_offsets, station_at
from cadnav.hull.outline import outlines
from cadnav.hull.patches import from_blocks
from cadnav.units import Floats

if TYPE_CHECKING:
    from cadnav.hull.model import Hull

SLICES = 81
STRAY = 1e-4  # of the hull's breadth or depth: how far a section may be from the chords that stand for it
LEAST_STEP = 0.02  # of the largest section; a smaller one is faired
LONGEST_TUNNEL = 0.1  # of the length
MOST_APART = 5e-3  # of the hull's area


class Sliced(NamedTuple):
    blocks: Sequence[Block]
    warnings: tuple[str, ...]


_KEPT: WeakKeyDictionary[object, Sliced] = WeakKeyDictionary()


def sliced(hull: Hull) -> Sliced:
    """A hull from offsets is a loft already."""
    if hull._blocks:
        return Sliced(hull._blocks, ())
    if hull._body not in _KEPT:
        with located("a structure needs a single, symmetric hull"):
            stations, tunnels = _without_tunnels(list(_stations(hull)), hull.length)
            lengths = _between_steps([_with_sheer(each) for each in stations])
            marked = [station for own in lengths for station in knuckles.marked(own)]
            blocks = loft(replace(section_offsets(marked), waterlines=()), smooth=False)
        _KEPT[hull._body] = Sliced(blocks, tunnels or tuple(_doubts(hull, blocks)))
    return _KEPT[hull._body]


def _stations(hull: Hull) -> Iterator[Station]:
    """They crowd towards the ends. A hull with few corners has one at each, and a step has one on each side."""
    body, (aft, fore) = hull._body, hull.bounds[:2]
    hair, breaks = 1e-7 * (fore - aft), body.breaks[1:-1]
    even = aft + (fore - aft) * (1.0 - np.cos(np.linspace(0.0, np.pi, SLICES)[1:-1])) / 2.0
    largest = hull.immersed(hull.bounds.zmax).section_area(even).max()
    astern, ahead = (body.areas(body.flooded, breaks, np.full(len(breaks), side)) for side in (False, True))
    steps = breaks[np.abs(ahead - astern) > LEAST_STEP * largest]
    x = np.r_[aft, steps, fore]
    for more in (breaks if len(breaks) < SLICES else (), even):
        for at in more:
            x = np.r_[x, at] if np.abs(x - at).min() > 1e3 * hair else x
    taken = np.sort(np.r_[x, steps - hair])
    sections = lines.half_sections(hull, taken, "; export one hull, without its wells and appendages")
    for at, section in zip(np.sort(np.r_[x, steps]).tolist(), sections, strict=True):
        if len(section) > 2:
            section = np.array(shapely.LineString(section).simplify(STRAY * body.size).coords)
        yield station_at(at, section.tolist(), [""] * len(section), "the hull")


def _between_steps(stations: Sequence[Station]) -> Iterator[Sequence[Station]]:
    firsts = [k for k in range(1, len(stations)) if stations[k].x == stations[k - 1].x]
    return (stations[first:last] for first, last in pairwise([0, *firsts, len(stations)]))


def _gap(station: Station) -> tuple[float, float] | None:
    """The heights between which the section is missing, if it is one piece over another."""
    gap = first_gap(np.array(station.points))
    if not gap:
        return None
    foot, head = gap
    return station.points[foot][1], station.points[head][1]


def _spans(station: Station, gap: tuple[float, float]) -> bool:
    return station.has_breadth and station.points[0][1] < gap[0] and station.points[-1][1] > gap[1]


def _without_tunnels(stations: list[Station], length: float) -> tuple[list[Station], tuple[str, ...]]:
    """A gap that is closed both aft and forward is a hole through the hull. That over a bulb is open ahead."""
    runs = [list(run) for _, run in groupby(stations, lambda station: _gap(station) is None)]
    kept, warnings = [], []
    for k, run in enumerate(runs):
        first, last = (_gap(run[0]), _gap(run[-1])) if 0 < k < len(runs) - 1 else (None, None)
        if not (first and last and _spans(runs[k - 1][-1], first) and _spans(runs[k + 1][0], last)):
            kept += run
            continue
        aft, fore = runs[k - 1][-1].x, runs[k + 1][0].x
        hole = f"the hull has a hole right through it between x = {aft:.4g} and {fore:.4g} m"
        if run[-1].x - run[0].x > LONGEST_TUNNEL * length:
            raise InputError(f"{hole}, over {LONGEST_TUNNEL:.0%} of its length; export it without")
        warnings.append(f"{hole}, such as a tunnel; the structure is laid as if it were not there")
    return kept, tuple(warnings)


def _with_sheer(station: Station) -> Station:
    if not station.has_breadth:
        return station
    outline = outlines([station, station], False, False)[0]
    top = top_of_side(outline)
    marks = ["sheer" if top is not None and tuple(outline.points[top]) == point else "" for point in station.points]
    return replace(station, marks=tuple(marks))


def _doubts(hull: Hull, blocks: Sequence[Block]) -> Iterator[str]:
    """The loft's surface is what the plating will weigh."""
    lofted, own = from_blocks(blocks), hull._body
    if abs(apart := lofted.whole.wetted / own.whole.wetted - 1.0) > MOST_APART:
        x: Floats = (lofted.breaks[1:] + lofted.breaks[:-1]) / 2.0
        areas = [body.areas(own.flooded, x, np.ones(len(x), dtype=bool)) for body in (lofted, own)]
        yield (
            f"the structure is laid on a loft of the hull's sections, whose surface is {apart:+.1%} from the hull's "
            f"own, beyond {MOST_APART:.1%}, as near x = {x[np.argmax(np.abs(areas[0] - areas[1]))]:.4g} m; export the "
            "hull without its appendages, or give it as offsets"
        )
