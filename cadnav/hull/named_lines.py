"""The lines along a loft that have names, between which strakes are laid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from cadnav.hull.deck import DECK_EDGE, deck_edge_point
from cadnav.hull.loft import Block
from cadnav.hull.offsets import SAME
from cadnav.hull.outline import BOTTOM_EDGE
from cadnav.units import Floats

KEEL, DECK_CENTRE = "keel", "deck centre"


def named_lines(block: Block, deck_mark: str) -> dict[str, int]:
    """The knot of each line of a block, from the keel to the middle of the deck.

    A line takes the knot that passes through its point at the most stations.

    Args:
        block: The hull between two ends or steps.
        deck_mark: The mark that is the deck edge; empty if the shape of the sections tells.
    """
    joints = block.poles[::3, ::3]
    votes: dict[str, Floats] = {}
    for outline, row in zip(block.outlines, joints, strict=True):
        points = {name: k for name, k in outline.lines.items() if name in outline.station.marks or name == BOTTOM_EDGE}
        edge = deck_edge_point(outline, deck_mark)
        if edge is not None:
            points[DECK_EDGE] = edge
        for name, point in points.items():
            passes = np.abs(row - outline.points[point]).max(axis=1) < SAME
            votes[name] = votes.get(name, np.zeros(len(row))) + passes
    if BOTTOM_EDGE not in votes and (flat := _edge_of_flat(block)) is not None:
        votes[BOTTOM_EDGE] = np.arange(joints.shape[1]) == flat
    found = {"bottom edge" if name == BOTTOM_EDGE else name: int(np.argmax(count)) for name, count in votes.items()}
    return {KEEL: 0, **dict(sorted(found.items(), key=lambda line: line[1])), DECK_CENTRE: len(block.knots) - 1}


def line_names(blocks: Sequence[Block], deck_mark: str) -> tuple[str, ...]:
    """The names of the lines of all the blocks, from the keel to the middle of the deck."""
    names = [KEEL]
    for block in blocks:
        position = 0
        for name in named_lines(block, deck_mark):
            if name not in names:
                names.insert(position + 1, name)
            position = max(position, names.index(name))
    return tuple(names)


def passing_lines(blocks: Sequence[Block], deck_mark: str) -> list[dict[str, str]]:
    """For each block, the lines of other blocks that pass over or under it, as a sheer passes over a bulb.

    Returns:
        For each such line, the line of the block that stands in for it: the middle of its top, or its keel.
    """
    lines = [named_lines(block, deck_mark) for block in blocks]
    passing: list[dict[str, str]] = [{} for _ in blocks]
    for own, block in enumerate(blocks):
        for other in sorted(range(len(blocks)), key=lambda other: abs(other - own)):
            own_end, other_end = (0, -1) if other < own else (-1, 0)
            heights = block.poles[own_end, :, 1]
            for name, knot in lines[other].items():
                if name in lines[own] or name in passing[own]:
                    continue
                z = blocks[other].poles[other_end, 3 * knot, 1]
                if name == DECK_EDGE or z >= heights.max() - SAME:
                    passing[own][name] = DECK_CENTRE
                elif z <= heights.min() + SAME:
                    passing[own][name] = KEEL
    return passing


def _edge_of_flat(block: Block) -> int | None:
    """The knot at which a flat bottom ends, where the sections give its keel too, if most have one and all agree."""
    joints = block.poles[::3, ::3]
    level = np.logical_and.accumulate(np.abs(joints[..., 1] - joints[:, :1, 1]) < 1e-9, axis=1)
    widths = np.max(joints[..., 0] * level, axis=1)
    at_edge = (level & (joints[..., 0] == widths[:, None]))[widths > 0.0]
    common = np.flatnonzero(at_edge.all(axis=0))
    return int(common[0]) if 2 * len(at_edge) >= len(joints) and len(common) else None
