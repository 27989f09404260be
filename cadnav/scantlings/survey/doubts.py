"""What a survey cannot vouch for."""

from __future__ import annotations

import bisect
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from cadnav.floating.arrangement import weights_on_deck
from cadnav.scantlings.elements import Element
from cadnav.scantlings.form import Form
from cadnav.scantlings.rule import Requirements
from cadnav.scantlings.survey.setting import PROBE, Setting
from cadnav.scantlings.survey.supports import Supports
from cadnav.structure.shapes import Bar
from cadnav.structure.spaces import Space

WIDE = 0.5  # of the breadth; the rule does not say from what size an opening is large
STEEP = 0.9  # the least x of the normal of plating that lies nearly athwartships
ROUNDED_CARGO = 0.01  # the share by which an override may fall short of the cargo, through rounding
LEAST_END = 0.03  # of the square of the hull's breadth or depth


def unbounded_tanks(supports: Supports, setting: Setting) -> Iterator[str]:
    """A face of a tank that lies on no plate presses on nothing."""
    for space in setting.heads:
        if faces := list(dict.fromkeys(_open_faces(space, supports, setting))):
            yield (
                f"the compartment {space.compartment.name!r} has no deck, wall or bulkhead at its "
                f"{' or its '.join(faces)}, so nothing there is checked for its head; bound it by its plates' names"
            )


def _open_faces(space: Space, supports: Supports, setting: Setting) -> Iterator[str]:
    def room(x: float) -> shapely.Geometry:
        y0, y1, z0, z1 = space.box(x)
        inside = shapely.make_valid(shapely.Polygon(setting.moulded.at(x).points)).buffer(-PROBE)
        return inside & shapely.box(y0, z0, max(y1, y0), max(z1, z0))

    aft, fore = space.span
    for j in range(bisect.bisect(supports.x, aft - PROBE), bisect.bisect_left(supports.x, fore - PROBE)):
        x = min(max(supports.x[j], aft), fore)
        plates = [shapely.LineString(line.points) for line in supports.lines(1.0)[j]]
        edges = room(x).boundary or shapely.LineString()
        for name, axis, at in zip(
            ("inner side", "outer side", "bottom", "top"), (0, 0, 1, 1), space.box(x), strict=True
        ):
            across = shapely.LineString([(at, -1e3), (at, 1e3)] if axis == 0 else [(-1e3, at), (1e3, at)])
            face = edges & across.buffer(1e-6)
            if face.length > 3.0 * PROBE and not shapely.dwithin(plates, face.centroid, PROBE).any():
                yield name
    for name, x in (("aft end", aft), ("forward end", fore)):
        if (end := room(x)).area > PROBE and not supports.is_closed(x, end.point_on_surface(), PROBE):
            yield name


def deck_cargo(form: Form, elements: Sequence[Element], rule: Requirements) -> Iterator[str]:
    """A warning for each weight on the weather deck that presses harder than the loads for which the deck is checked.

    The weight is spread over the hull's whole breadth, and one with no span over as great a length.
    """
    if not form.curves:
        return
    hull = form.curves[0].state.hull
    decks = [each for each in elements if each.kind == "plating" and each.role in ("exposed deck", "enclosed deck")]
    for weight in weights_on_deck(hull, (item.load for each in form.curves for item in each.state.items)):
        aft, fore = weight.span or (weight.x - form.breadth / 2.0, weight.x + form.breadth / 2.0)
        cargo = weight.mass / ((fore - aft) * form.breadth)
        nearest = min(decks, key=lambda each: abs(each.x - weight.x), default=None)
        for panel in (each for each in decks if aft <= each.x <= fore or each is nearest):
            checked = max((load.value for load in rule.loads(panel)), default=0.0)
            loaded = max(load.value for load in rule.loads(panel._replace(cargo=cargo)))
            if loaded > checked * (1.0 + ROUNDED_CARGO):
                yield (
                    f"{weight._label} of {weight.mass:g} t stands on deck but loads no deck: it presses with at least "
                    f"{cargo:.3g} t/m², which is more than {panel.group.member!r} is checked for; give that member a "
                    "cargo override"
                )
                break


def wide_openings(supports: Supports, breadth: float) -> Iterator[str]:
    for name in dict.fromkeys(
        piece.member
        for piece in supports.pieces
        if isinstance(bar := piece.shape, Bar) and bar.is_shell
        for gap in bar.gaps
        if gap.axis == 1
        and np.ptp(shapely.bounds(shapely.get_parts(gap.outline))[:, 1::2], axis=1).max() > WIDE * breadth
    ):
        yield f"{name!r} has an opening over half as wide as the hull, so its torsion needs a check of its own"


def steep_ends(supports: Supports) -> Iterator[str]:
    """Sections half way between frames miss plating that lies nearly in one."""
    area, places = 0.0, list[float]()
    for piece in supports.pieces:
        if isinstance(bar := piece.shape, Bar) and bar.is_shell and bar.is_plate:
            ahead = np.abs(bar.rails[:, :, 1, 0] - bar.rails[:, :, 0, 0]).mean(axis=1) * 1e3 / piece.stock.thickness
            steep = ahead[1:] + ahead[:-1] > 2.0 * STEEP
            area += 1e3 * bar.slices[steep, 0].sum() / piece.stock.thickness
            places += [*bar.x[:-1][steep], *bar.x[1:][steep]]
    if area > LEAST_END * supports.size**2:
        yield (
            f"{area:.3g} m² of the shell, between x = {min(places):.4g} and {max(places):.4g} m, lies nearly "
            "athwartships, as a raked transom does, and is not checked; make that end upright, with a bulkhead on it"
        )
