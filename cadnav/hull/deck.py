"""The deck edge, from which freeboard is measured: found from the shape of the hull, or named by the user."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from cadnav.errors import InputError, suggest
from cadnav.hull import contours
from cadnav.hull.loft import Block
from cadnav.hull.offsets import DECK_SLOPE, SAME, Offsets
from cadnav.hull.outline import Outline, inboard_and_level
from cadnav.hull.patches import Patches
from cadnav.hull.source import Account
from cadnav.units import Floats

DECK_EDGE = "deck edge"
DECK_WIDTH = 0.1  # of the half-breadth; a narrower ledge is a spray rail, a fender or the rail of a bulwark
MIN_SIDE_DECK = 0.3  # m; a ledge this wide in the upper half is a deck, if it is also DECK_AREA of the half-breadth
WIDE_DECK = 0.5  # of the half-breadth or of the plan; a top this wide is a deck, even if its edge is rounded
LOWEST_DECK = 0.4  # of the height from the keel to the rail; a lower floor is the inside of an open boat
MAX_DROP_AT_STEM = 0.25  # of the depth; a station that ends lower than this under the deck belongs to a bulb
POINTS_ALONG = 200  # enough to find the crest of a wave
DECK_AREA = 0.05  # of all the level top faces of a mesh; a smaller one is a spray rail, a fender or the top of a bulb
SHARP = 0.6  # radians; more than the facets of a curved face turn

_HEIGHT = re.compile(r"z\s*=\s*([-+]?[0-9]*\.?[0-9]+)")
_RAIL = re.compile(r"bulwark|rail", re.IGNORECASE)
_DECK = re.compile(r"deck|sheer", re.IGNORECASE)


class DeckChoice(NamedTuple):
    """What settles the deck edge. With neither a mark nor a height, the shape of the hull does."""

    mark: str = ""
    height: float | None = None  # m


def choose_deck(given: object, offsets: Offsets | None, body: Patches, account: Account) -> DeckChoice:
    """The deck edge that the user gave, or that the marks of a table name.

    Args:
        given: The option `deck_edge`: a mark of the offsets, a plane such as "z=4", or None.
        offsets: The table, if the hull has one.
        body: The hull's surface.
        account: Receives a note or an assumption about the choice.

    Raises:
        InputError: There is no such mark, or the plane misses the hull.
    """
    stations = offsets.stations if offsets else ()
    marks = list(dict.fromkeys(mark for station in stations for mark in station.marks if mark))
    if given is None:
        choice = DeckChoice(mark=_marked_deck(offsets) if offsets else "")
    elif isinstance(given, str) and given.strip() in marks:
        choice = DeckChoice(mark=given.strip())
    else:
        choice = DeckChoice(height=_height(given, marks, body))

    if given is not None:
        account.notes.append(f"the deck edge is {str(given).strip()!r}, as given")
    elif choice.mark and choice.mark != DECK_EDGE:
        account.assumptions.append(f"the deck edge is the line {choice.mark!r}; give deck_edge if it is another")
    if offsets and (rail := _closed_at_rail(offsets, choice.mark)):
        account.assumptions.append(
            f"the hull is closed at the line {rail!r}, so the space inside the bulwark is buoyant; "
            "if it is open, end the offsets at the deck"
        )
    return choice


def _height(given: object, marks: Sequence[str], body: Patches) -> float:
    plane = _HEIGHT.fullmatch(given.strip()) if isinstance(given, str) else None
    if plane is None:
        cure = suggest(given, marks) if marks else "this hull has no marks, so give the deck's height in that way"
        raise InputError(f"deck_edge is {given!r}, which is no mark of the offsets, nor a plane such as 'z=4'; {cure}")
    height = float(plane[1])
    if not body.bounds.zmin < height <= body.bounds.zmax + SAME:
        raise InputError(
            f"deck_edge is {given!r}, but the hull lies between z = {body.bounds.zmin:g} and {body.bounds.zmax:g} m; "
            "give the deck's height in metres"
        )
    return min(height, body.bounds.zmax)


def _marked_deck(offsets: Offsets) -> str:
    """The mark "deck edge"; or else the deck or sheer under a last mark that is called a rail or a bulwark."""
    if any(DECK_EDGE in station.marks for station in offsets.stations):
        return DECK_EDGE
    for station in offsets.stations:
        decks = [mark for mark in station.marks if _DECK.search(mark) and not _RAIL.search(mark)]
        if decks and _closed_at_rail(Offsets((station,), ()), decks[-1]):
            return decks[-1]
    return ""


def _closed_at_rail(offsets: Offsets, deck: str) -> str:
    """The mark of a rail above the mark `deck`, if a section runs from it to the centreline without coming down."""
    for station in offsets.stations if deck else ():
        heights = {mark: z for mark, (y, z) in zip(station.marks, station.points, strict=True) if y > 0.0}
        for mark, z in heights.items():
            if _RAIL.search(mark) and heights.get(deck, np.inf) < z <= station.points[-1][1]:
                return mark
    return ""


def top_of_side(outline: Outline) -> int | None:
    """The first corner over the widest point that has a deck inboard of it, or else the highest corner.

    With a rounded gunwale there is no such corner, and the side ends where a wide deck begins.
    """
    y, z = outline.points.T
    half_breadth = y.max()
    lowest = z.min()
    highest = z.max()
    widths = _deck_widths(outline.points)
    is_side_deck = (z >= (lowest + highest) / 2.0) & (widths >= max(MIN_SIDE_DECK, DECK_AREA * half_breadth))
    is_top = outline.corners & (y > 0.0) & ((widths >= DECK_WIDTH * half_breadth) | is_side_deck | (z == highest))
    is_top[: np.argmax(y)] = False
    if not is_top.any():
        is_top = widths > WIDE_DECK * half_breadth
    return int(np.argmax(is_top)) if is_top.any() else None


def foot_of_bulwark(outline: Outline) -> int | None:
    """Where the deck begins, if the top of the side is a narrow rail from which the section comes down to a deck."""
    y, z = outline.points.T
    comes_down = bool(np.any(z[1:] < z[:-1]))
    rail = top_of_side(outline) if comes_down else None
    if rail is None:
        return None
    decks = rail + np.flatnonzero(_deck_widths(outline.points)[rail:] >= DECK_WIDTH * y.max())
    if not len(decks) or not z.min() + LOWEST_DECK * (z[rail] - z.min()) <= z[decks[0]] < z[rail]:
        return None
    return int(decks[0])


def deck_edge_point(outline: Outline, mark: str) -> int | None:
    """The index of the deck edge among a station's points; None if the station has no deck."""
    if mark in outline.lines:
        return outline.lines[mark]
    foot = foot_of_bulwark(outline)
    return top_of_side(outline) if foot is None else foot


def _deck_widths(points: Floats) -> Floats:
    """How far a section runs inboard from each point, no more steeply than a deck."""
    is_level = np.append(inboard_and_level(points), False)
    ends = np.flatnonzero(~is_level)
    return points[:, 0] - points[ends[np.searchsorted(ends, np.arange(len(points)))], 0]


def loft_deck_edge(blocks: Sequence[Block], mark: str) -> Floats:
    """Points `[k, (x, y, z)]` along both deck edges of a loft, m."""
    found = [np.zeros((0, 3))]
    spacing = (blocks[-1].x[-1] - blocks[0].x[0]) / POINTS_ALONG
    every = np.vstack([outline.points for block in blocks for outline in block.outlines])
    middle = (every.min(axis=0) + every.max(axis=0)) / 2.0
    for block in blocks:
        edge = np.array(list(_at_stations(block, mark, middle, np.ptp(every[:, 1]))))
        if len(edge):
            x = np.union1d(edge[:, 0], np.arange(edge[0, 0], edge[-1, 0], spacing))
            found.append(np.column_stack([np.interp(x, edge[:, 0], column) for column in edge.T]))
    port = np.vstack(found)
    return np.vstack([port, port * (1.0, -1.0, 1.0)])


def _at_stations(block: Block, mark: str, middle: Floats, depth: float) -> Iterator[tuple[float, float, float]]:
    """The (x, y, z) of the deck at side at each station that has one, and of the head of a stem or stern post."""
    points = {}
    for station, outline in enumerate(block.outlines):
        point = _deck_at_side(outline, mark)
        # A flat that is both narrow and low is the top of a bulb.
        if point is not None and (mark in outline.lines or np.any(point > middle)):
            points[station] = point
    for last, beyond in ((min(points), min(points) - 1), (max(points), max(points) + 1)) if points else ():
        if 0 <= beyond < len(block.outlines):
            head = block.outlines[beyond].points[-1]
            if head[1] >= points[last][1] - MAX_DROP_AT_STEM * depth:
                points[beyond] = head
    for station in sorted(points):
        yield block.x[station], *points[station]


def _deck_at_side(outline: Outline, mark: str) -> Floats | None:
    """The (y, z) of the deck edge. Behind a bulwark, that is where the deck's height meets the outside of the hull."""
    point = deck_edge_point(outline, mark)
    if point is None:
        return None
    if point != foot_of_bulwark(outline):
        return outline.points[point]
    y, z = outline.points[:point].T
    height = outline.points[point, 1]
    above = int(np.argmax(z >= height))
    return np.array([np.interp(height, z[above - 1 : above + 1], y[above - 1 : above + 1]), height])


def level_deck_edge(body: Patches, height: float, found: Floats) -> Floats:
    """Points `[k, (x, y, z)]` round the hull at a height, and those of the deck edge `found` that lie lower."""
    points = [found[found[:, 2] < height]]
    spacing = (body.bounds.xmax - body.bounds.xmin) / POINTS_ALONG
    just_under = np.array([height - SAME])
    for half, side in ((body, 1.0), (body.mirrored(keep=False), -1.0)):
        for _, lines in contours.cuts(half, 1, just_under):
            lines = lines[np.ptp(lines, axis=1).any(axis=1)]
            x, y = shapely.get_coordinates(shapely.segmentize(shapely.linestrings(lines), spacing)).T
            points.append(np.column_stack([x, side * y, np.full(len(x), height)]))
    return np.vstack(points)


def mesh_deck_edge(corners: Floats, top_near: Callable[[Floats], Floats]) -> Floats:
    """Points `[k, (x, y, z)]` along the outer edges of a mesh's decks, which are its large, nearly level top faces.

    Args:
        corners: `[triangle, corner, (x, y, z)]`, m.
        top_near: Gives the height of the hull's top over points. A face in the lower half of the hull that lies mostly
            under more hull is a ledge, and no deck.
    """
    import trimesh

    mesh = trimesh.Trimesh(**trimesh.triangles.to_kwargs(corners))
    level = np.hypot(*mesh.face_normals.T[:2]) < DECK_SLOPE * mesh.face_normals[:, 2]
    pairs = mesh.face_adjacency
    label = trimesh.graph.connected_component_labels(pairs[level[pairs].all(axis=1)], len(level))
    areas = np.bincount(label, mesh.area_faces * level)
    middles = mesh.triangles_center
    half_depth = mesh.bounds[:, 2].mean()
    covered = level & (middles[:, 2] < half_depth) & (top_near(middles) > half_depth)
    level &= (np.bincount(label, mesh.area_faces * covered) <= areas / 2.0)[label]
    areas = np.bincount(label, mesh.area_faces * level)

    edges = mesh.vertices[mesh.face_adjacency_edges]
    is_border = level[pairs].sum(axis=1) == 1
    on_top = np.where(level[pairs[:, 0]], pairs[:, 0], pairs[:, 1])
    walls = mesh.face_normals[pairs.sum(axis=1) - on_top]
    lengths = np.linalg.norm(edges[:, 1] - edges[:, 0], axis=1)
    perimeters = np.bincount(label[on_top], lengths * is_border, len(areas))
    area = areas[label[on_top]]  # of the top face that each edge borders
    least_width = max(MIN_SIDE_DECK, DECK_AREA * np.abs(mesh.bounds[:, 1]).max())
    is_side_deck = (2.0 * area >= least_width * perimeters[label[on_top]]) & (edges[:, 0, 2] >= half_depth)

    is_sharp = is_border & (mesh.face_adjacency_angles > SHARP)
    is_sharp &= np.abs(mesh.face_normals[pairs, 0]).max(axis=1) < 0.99  # a well may be open at the transom
    bounds_deck = is_sharp & ((area > DECK_AREA * areas.sum()) | is_side_deck)
    is_foot = bounds_deck & ~mesh.face_adjacency_convex
    is_foot[is_foot] = _is_foot_of_bulwark(edges[is_foot].mean(axis=1), walls[is_foot], mesh.bounds, top_near)
    is_edge = (bounds_deck & mesh.face_adjacency_convex) | is_foot
    is_rim = is_border & mesh.face_adjacency_convex & (np.abs(walls[:, 0]) < 0.99)
    plan = mesh.area_faces @ np.maximum(mesh.face_normals[:, 2], 0.0)
    is_edge |= is_rim & (area > WIDE_DECK * plan)
    if not is_edge.any():  # an open boat has only its gunwale
        is_edge = is_sharp & mesh.face_adjacency_convex

    spacing = mesh.extents[0] / POINTS_ALONG
    lines = [np.linspace(start, end, int(abs(end[0] - start[0]) / spacing) + 2) for start, end in edges[is_edge]]
    return np.vstack([np.zeros((0, 3)), *lines])


def _is_foot_of_bulwark(
    points: Floats, walls: Floats, bounds: Floats, top_near: Callable[[Floats], Floats]
) -> np.ndarray:
    """Whether the walls that rise from a deck at some points are thin and at the side. `walls` holds their normals."""
    (_, _, keel), (_, _, top) = bounds
    beyond = points - DECK_WIDTH * np.abs(bounds[:, 1]).max() * walls
    is_outside = np.any((beyond < bounds[0]) | (beyond > bounds[1]), axis=1, where=[True, True, False])
    is_outside |= top_near(beyond) < points[:, 2]
    return is_outside & (points[:, 2] >= keel + LOWEST_DECK * (top - keel))
