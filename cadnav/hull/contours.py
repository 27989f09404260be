"""Lines on a hull's surface, as points for drawing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from cadnav.hull import curves
from cadnav.hull.loft import Block
from cadnav.hull.mesh import Mesh
from cadnav.hull.patches import Patches, bicubic
from cadnav.units import Floats, Ints

_CELLS = 40_000  # about how many facets stand in for the surface


def sections(body: Patches, x: Floats, pieces: int = 8) -> tuple[Ints, Floats]:
    """Points `[curve, point, (y, z)]` round the sections at `x`, and the index of each curve's x."""
    _, _, index, cubics = body.slices(x, x < body.bounds.xmax)
    return index, curves.flatten(
        cubics.swapaxes(1, 2), 1 if isinstance(body, Mesh) else min(pieces, 1 + 1_000_000 // (len(cubics) + 1))
    )


def silhouette(body: Patches) -> tuple[Floats, Floats, Floats, Floats]:
    """The hull seen from the side and from above: x, and the lowest and highest z and the greatest y there."""
    aft, fore = body.bounds[:2]
    sides = np.r_[np.nextafter(body.breaks[1:], -np.inf), body.breaks] if len(body.breaks) < 200 else body.breaks[:0]
    x = np.union1d(np.linspace(aft, fore, 200), sides)
    index, points = sections(body, x)
    low, high, widest = np.full((3, len(x)), np.nan)
    np.fmin.at(low, index, points[..., 1].min(axis=1))
    np.fmax.at(high, index, points[..., 1].max(axis=1))
    np.fmax.at(widest, index, points[..., 0].max(axis=1))
    return x, low, high, widest


def edges(blocks: Sequence[Block]) -> list[Floats]:
    """Lines `[point, (x, y, z)]` along the knuckles and round the ends of a loft's port side."""
    lines = []
    for block in blocks:
        along = np.union1d(block.x, np.linspace(block.x[0], block.x[-1], 200))
        interval, share = curves.locate(block.x, along)
        void = block.void
        creased = np.mean(~curves.smooth_joints(block.knots, block.poles[::3].swapaxes(0, 1)), axis=1) > 0.5
        for knot in np.flatnonzero(creased) + 1:
            poles = block.nets[interval, knot, :, 0].swapaxes(1, 2)
            line = np.column_stack([along, curves.evaluate(poles, share)])
            # Ahead of a post, or in the gap over a bulb, a line runs on in the centre plane where there is no hull.
            in_air = void[interval, knot - 1] & void[interval, knot] & ~poles[..., 0].any(axis=1)
            firsts = np.r_[0, np.flatnonzero(np.diff(in_air)) + 1]
            runs = pairwise([*firsts, len(line)])
            lines += [line[first : last + 1] for first, last in runs if not in_air[first]]
        for end in (0, -1):
            points = curves.flatten(block.section(end), 8).reshape(-1, 2)
            lines.append(np.column_stack([np.full(len(points), block.x[end]), points]))
    return lines


def cuts(body: Patches, axis: int, levels: Floats) -> Iterator[tuple[float, Floats]]:
    """Short lines `[line, end, (x, other)]` where the port side meets each plane of y (axis 0) or of z (axis 1)."""
    port = body.nets[:, 0].max(axis=(1, 2)) > 0.0
    low, high = body.nets[:, axis].min(axis=(1, 2)), body.nets[:, axis].max(axis=(1, 2))
    levels = np.sort(levels)
    planes = levels + 1e-9 * body.size
    met = port & (np.searchsorted(planes, low) < np.searchsorted(planes, high))
    spans, nets = body.spans[met], bicubic(body.nets[met])
    pieces = 1 if isinstance(body, Mesh) else int(np.clip(np.sqrt(_CELLS / max(len(nets), 1)), 1, 8))
    t = np.linspace(0.0, 1.0, pieces + 1)
    basis = np.column_stack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3])
    yz = np.moveaxis(basis @ nets @ basis.T, 1, -1)  # [patch, round the section, along x, (y, z)]
    x = np.broadcast_to((spans[:, :1] + np.diff(spans) * t)[:, None, :], yz.shape[:3])
    grid = np.stack([x, yz[..., 1 - axis], yz[..., axis]], axis=-1)
    a, b, c, d = grid[:, :-1, :-1], grid[:, 1:, :-1], grid[:, 1:, 1:], grid[:, :-1, 1:]
    triangles = np.stack([a, b, c, a, c, d], axis=-2).reshape(-1, 3, 3)
    for given, level in zip(levels.tolist(), planes, strict=True):
        above = triangles[..., 2] > level
        crossed = above.any(axis=1) & ~above.all(axis=1)
        side = (above != np.roll(above, -1, axis=1))[crossed]
        start, end = triangles[crossed][side], np.roll(triangles[crossed], -1, axis=1)[side]
        share = (level - start[:, 2:]) / (end[:, 2:] - start[:, 2:])
        yield given, (start + share * (end - start))[:, :2].reshape(-1, 2, 2)
