"""The surface through the offsets: bicubic patches whose poles never leave the box of their corners."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from cadnav.hull import curves, steps
from cadnav.hull.fins import end_fins, find_fins
from cadnav.hull.matching import level_stem, match
from cadnav.hull.offsets import Offsets, Station, is_level_edge, signed_area
from cadnav.hull.outline import Outline, outlines, section_curve
from cadnav.hull.slopes import slopes_along
from cadnav.units import Flags, Floats

MOST_PATCHES = 1_000_000  # on one side


@dataclass(frozen=True, eq=False)
class Block:
    """The port side between two ends or steps. Joined Bézier cubics share a pole, so n of them have 3n + 1."""

    x: Floats  # the stations
    knots: Floats  # the parameter round the section, from the keel to the middle of the deck
    poles: Floats  # [along x, round the section, (y, z)]
    outlines: tuple[Outline, ...]

    @property
    def nets(self) -> Floats:
        """Poles by patch: `[interval, segment, (y, z), round the section, along x]`."""
        windows = np.lib.stride_tricks.sliding_window_view(self.poles, (4, 4), axis=(0, 1))
        return windows[::3, ::3].swapaxes(-1, -2)

    def section(self, station: int) -> Floats:
        """A station's cubics: `[segment, 4, (y, z)]`."""
        return curves.split(self.poles[::3][station])

    @property
    def void(self) -> Flags:
        """The patches `[interval, segment]` that bound nothing: those in the centre plane or of no width."""
        nets = self.nets
        return np.all(nets[:, :, 0] == 0.0, axis=(2, 3)) | np.all(nets == nets[:, :, :, :1], axis=(2, 3, 4))


def loft(offsets: Offsets, smooth: bool) -> tuple[Block, ...]:
    """The blocks of the hull, from aft. A station given twice alike is a corner along x, not a step."""
    pairs = pairwise(offsets.stations)
    corners = {fore.x for aft, fore in pairs if aft.x == fore.x and aft.points == fore.points}
    blocks = []
    astern: steps.Cubics = {}
    groups = offsets.between_steps
    if smooth:
        groups = steps.with_shared_offsets(groups, bool(offsets.waterlines))
    for group in groups:
        block, astern = _block(group, offsets, corners, smooth, astern)
        blocks.append(block)
    return tuple(blocks)


def sampled(sections: Floats, pieces: int) -> Floats:
    """Points `[section, point, (y, z)]` on `sections[section, pole, (y, z)]`, with `pieces` to each cubic."""
    return curves.flatten(curves.split(sections.swapaxes(0, 1)), pieces).reshape(-1, len(sections), 2).swapaxes(0, 1)


def _block(
    stations: list[Station], offsets: Offsets, corners: set[float], smooth: bool, astern: steps.Cubics
) -> tuple[Block, steps.Cubics]:
    """The block through some stations, and the cubics of its last section. `astern` holds those of the block before."""
    waterlines = offsets.waterlines
    shapes = outlines(stations, smooth, bool(waterlines))
    knots, places = match(shapes, waterlines)
    fins = find_fins(shapes)
    knots, places = end_fins(fins, shapes, knots, places, bool(waterlines))
    if len(knots) * len(stations) > MOST_PATCHES:
        raise max(stations, key=lambda station: len(station.points)).error(
            f"and its neighbours need {len(knots):,} lines along the hull, which makes more than the limit of "
            f"{MOST_PATCHES:,} patches; thin out the fullest stations"
        )
    drawn = list(shapes)
    for end, inner in ((0, 1), (-1, -2)):
        if not (waterlines or stations[end].has_breadth or stations[end].closed_rail is not None):
            drawn[end], places[end] = level_stem(shapes[end], places[end], shapes[inner], places[inner])
    cubics = [
        section_curve(shape, order, knots[at], bool(waterlines))
        for shape, (order, at) in zip(drawn, places, strict=True)
    ]
    for end in (0, -1):
        is_step = stations[end].x != offsets.stations[end].x
        if is_step or is_level_edge(shapes[end].points):
            cubics[end] = steps.evenly_spaced(cubics[end])
    cubics[0] = steps.without_ledges(cubics[0], astern)
    ahead = {cubic[::3].tobytes(): cubic for cubic in cubics[-1]}
    sections = np.array(
        [curves.join(curves.subdivide(knots[at], own, knots)) for own, (_, at) in zip(cubics, places, strict=True)]
    )
    x = np.array([station.x for station in stations])
    if smooth:
        leaving, arriving = slopes_along(x, knots, sections, corners, {fin.station for fin in fins})
    else:
        leaving = curves.secants(x, sections)
        arriving = leaving.copy()
    # Lines that run close together can swap sides between two stations. Straightening them there parts them.
    straight = curves.secants(x, sections)
    for share in (0.5, 1.0, None):
        along = curves.hermite(x, sections, leaving, arriving)
        crossed = _crossed(along)
        if not crossed.any():
            return Block(x, knots, curves.join(along), tuple(shapes)), ahead
        if share is None or not smooth:
            break
        for slopes in (leaving, arriving):
            slopes[crossed] += share * (straight[crossed] - slopes[crossed])
    k = int(np.argmax(crossed))
    raise stations[k].error(
        f"cannot be joined to the next, at x = {x[k + 1]:g}, without the surface crossing itself; "
        "mark the points that correspond, or add a station between them"
    )


def _crossed(along: Floats) -> Flags:
    """The intervals of `along[interval, 4, pole, (y, z)]` in which a trial section crosses itself."""
    crossed = np.zeros(len(along), dtype=bool)
    for u in (0.05, 0.25, 0.5, 0.75, 0.95):
        points = sampled(curves.evaluate(along, np.full(len(along), u)), 3)
        points = _without_posts(points)
        crossed |= ~shapely.is_simple(shapely.linestrings(points)) | (signed_area(points) <= 0.0)
    return crossed


def _without_posts(sections: Floats) -> Floats:
    """`sections[k, point, (y, z)]` without the runs along the centreline at each end, which enclose nothing."""
    is_wide = sections[..., 0] > 0.0
    count = is_wide.shape[1]
    first = np.argmax(is_wide, axis=1) - 1
    last = count - np.argmax(is_wide[:, ::-1], axis=1)
    kept = np.clip(np.arange(count), first[:, None], last[:, None])
    return np.take_along_axis(sections, kept[..., None], axis=1)
