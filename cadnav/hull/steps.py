"""The two sections of a step, drawn as one curve wherever they are meant to be one.

At a forecastle, the side below the main deck runs on. Two curves through its offsets would leave slivers between them.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from cadnav.hull import curves
from cadnav.hull.offsets import Station
from cadnav.hull.outline import outlines, section_curve
from cadnav.units import Floats

STRAIGHT = 1e-9  # of its length; a cubic whose poles lie this close to its chord is straight
MAX_LEDGE = 0.15  # of the distance between two offsets; curves through them that differ by more were meant to differ
ON_CURVE = 1e-3  # of the section's size; an offset this close to the other section's curve was meant to lie on it
CLEAR_OF_OFFSET = 0.05  # of the distance between two offsets; a point nearer to one of them would upset its tangent
CHORDS = 16  # stand in for a cubic

Cubics = dict[bytes, Floats]  # the poles of a section's cubics, by the two offsets that each joins


def with_shared_offsets(groups: Sequence[list[Station]], is_grid: bool) -> list[list[Station]]:
    """The stations between steps, with each offset of a step added to the other section if it lies on that one's curve.

    Args:
        groups: The stations from each end or step to the next.
        is_grid: Whether the offsets are tabulated at waterlines.
    """
    shared = [list(group) for group in groups]
    for aft, fore in pairwise(shared):
        last = aft[-1]
        aft[-1] = _with_offsets_of(fore[0], last, is_grid)
        fore[0] = _with_offsets_of(last, fore[0], is_grid)
    return shared


def _with_offsets_of(other: Station, station: Station, is_grid: bool) -> Station:
    outline = outlines([station, station], True, is_grid)[0]
    cubics = section_curve(outline, np.arange(len(outline.points)), outline.girths, is_grid)
    curved = cubics[np.abs(_off_chord(cubics)).max(axis=1) > STRAIGHT]
    candidates = [point for point in other.points if point[0] > 0.0 and point not in station.points]
    if not (len(curved) and candidates):
        return station
    lines = shapely.linestrings(curves.flatten(curved, CHORDS))
    reach = ON_CURVE * np.ptp(outline.points, axis=0).max()
    added = []
    for point in candidates:
        distances = shapely.distance(lines, shapely.Point(point))
        nearest = int(np.argmin(distances))
        share = shapely.line_locate_point(lines[nearest], shapely.Point(point), normalized=True)
        start, end = curved[nearest, ::3]
        is_between = np.all((point - start) * (end - point) > 0.0) and abs(share - 0.5) < 0.5 - CLEAR_OF_OFFSET
        if distances[nearest] <= reach and is_between and tuple(end) in station.points:
            added.append((station.points.index(tuple(end)) - 1 + share, point, ""))
    given = zip(range(len(station.points)), station.points, station.marks, strict=True)
    _, points, marks = zip(*sorted([*given, *added]), strict=True)
    return replace(station, points=points, marks=marks)


def evenly_spaced(cubics: Floats) -> Floats:
    """The same section with the poles of its straight parts evenly spaced, so that two faces can share those edges."""
    even = curves.straight(cubics[:, 0], cubics[:, 3]).swapaxes(1, 2)
    is_straight = np.abs(_off_chord(cubics)).max(axis=1) <= STRAIGHT
    return np.where(is_straight[:, None, None], even, cubics)


def without_ledges(cubics: Floats, astern: Cubics) -> Floats:
    """The forward section of a step, with the curves of the aft section between the offsets that the two share.

    Each side would draw its own curve through the same offsets, and leave a ledge of a hair's breadth between them.
    """
    shared = cubics.copy()
    for index, cubic in enumerate(cubics):
        other = astern.get(cubic[::3].tobytes())
        if other is not None and np.abs(_off_chord(other) - _off_chord(cubic)).max() <= MAX_LEDGE:
            shared[index] = other
    return shared


def _off_chord(cubics: Floats) -> Floats:
    """How far each pole of `cubics[..., 4, (y, z)]` stands to the left of the chord, as a share of its length."""
    poles = (cubics - cubics[..., :1, :]) @ np.array([1.0, 1.0j])
    chords = poles[..., 3:]
    return np.divide(poles, chords, out=np.zeros_like(poles), where=chords != 0.0).imag
