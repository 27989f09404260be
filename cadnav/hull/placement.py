"""From the axes and size of a file to those of a hull."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from cadnav.errors import InputError, choice, finite, positive
from cadnav.hull.body import Body
from cadnav.hull.offsets import FARTHEST, Offsets
from cadnav.hull.source import Account, Source
from cadnav.units import Floats

if TYPE_CHECKING:
    import cadquery as cq

SHORTEST, LONGEST = 0.5, 1000.0  # m; a hull outside this range is likely in other units
AXES = {f"{sign}{name}": way * np.eye(3)[k] for k, name in enumerate("xyz") for sign, way in (("+", 1.0), ("-", -1.0))}


@dataclass(frozen=True, kw_only=True)
class Placement:
    """See `Hull.read`."""

    scale: float = 1.0
    bow: str | None = None
    up: str | None = None
    baseline: float | str | None = None
    centreline: float | str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "scale", positive(self.scale, "the scale"))
        if self.bow is not None:
            object.__setattr__(self, "bow", _axis(self.bow, "the way to the bow"))
        if self.up is not None:
            object.__setattr__(self, "up", _axis(self.up, "the way up"))
        for name, word in (("baseline", "keel"), ("centreline", "middle")):
            if isinstance(given := getattr(self, name), str):
                choice(given, [word], f"the {name} is a number or a word, and")
            elif given is not None:
                finite(given, f"the {name}")

    def place(self, source: Source, account: Account) -> Offsets | cq.Shape | Floats:
        """The geometry turned and scaled, with z = 0 on the baseline and y = 0 on the centreline."""
        geometry = source.geometry
        bow = self.bow or source.bow or "+x"
        up = self.up or source.up
        if bow[1] == up[1]:
            raise InputError(f"the bow is towards {bow} and up is {up}, on one axis; give the bow another")
        if isinstance(geometry, Offsets) and (bow[1] != "x" or up != "+z"):
            raise InputError(f"a table has its bow towards +x or -x and its heights up, not {bow} and {up}")
        turn = np.array([AXES[bow], np.cross(AXES[up], AXES[bow]), AXES[up]])
        if isinstance(self.baseline, str):
            base = float((_box(geometry) @ turn[2]).min())
        else:
            base = (self.baseline or 0.0) * source.unit
        if isinstance(geometry, Offsets) and self.centreline is not None:
            raise InputError("a table's half-breadths are from its centreline already; leave centreline out")
        if isinstance(self.centreline, str):
            middle = float((_box(geometry) @ turn[1]).mean())
        else:
            middle = (self.centreline or 0.0) * source.unit * turn[1].sum()
        if middle:
            account.notes.append(f"the centreline, y = 0, is at the file's {middle * turn[1].sum() / source.unit:.6g}")
        if not (self.bow or source.bow):
            account.assumptions.append("the bow is towards +x")
        if (bow, up) != ("+x", "+z"):
            account.notes.append(f"turned so that the file's {bow} is x, forward, and its {up} is z, up")
        if base:
            account.notes.append(f"the baseline, z = 0, is at the file's height of {base / source.unit:.6g}")
        if self.scale != 1.0:
            account.notes.append(f"scaled by {self.scale:g}")
        if (bow, up, middle, base, self.scale) == ("+x", "+z", 0.0, 0.0, 1.0):
            return geometry
        if isinstance(geometry, Offsets):
            return _moved_offsets(geometry, turn[0, 0], base, self.scale)
        if isinstance(geometry, np.ndarray):
            return (geometry @ turn.T - (0.0, middle, base)) * self.scale
        return _moved_shape(geometry, turn, (0.0, -middle, -base), self.scale)


def _axis(given: object, what: str) -> str:
    word = str(given).strip().lower().replace("\u2212", "-")
    return choice(word if word[:1] in "+-" else f"+{word}", AXES, what)


def _box(geometry: Offsets | cq.Shape | Floats) -> Floats:
    """The least and the greatest corner."""
    if isinstance(geometry, Offsets):
        points = np.array([(station.x, *point) for station in geometry.stations for point in station.points])
    elif isinstance(geometry, np.ndarray):
        points = geometry.reshape(-1, 3)
    elif faces := geometry.Faces():
        import cadquery as cq

        box = cq.Compound.makeCompound(faces).BoundingBox()  # a stray line or point is no part of the hull
        points = np.round([(box.xmin, box.ymin, box.zmin), (box.xmax, box.ymax, box.zmax)], 6)
    else:
        raise InputError("the shape has no faces; give closed solids, or the hull's surface")
    return np.array([points.min(axis=0), points.max(axis=0)])


def check_size(geometry: Offsets | cq.Shape | Floats, unit_in_doubt: bool) -> None:
    """Refuse what no vessel measures, rather than take millimetres for metres."""
    box = _box(geometry)
    if unit_in_doubt and (size := np.ptp(box, axis=0).max()) > LONGEST:
        raise InputError(f"the hull would measure {size:,.0f} m, over {LONGEST:,.0f} m; check its units, and give them")
    if (reach := np.abs(box).max()) > FARTHEST:
        raise InputError(f"the hull reaches {reach:g} m, beyond the limit of {FARTHEST:g} m; check units and scale")


def misplaced(body: Body, *, is_table: bool, is_scaled: bool, is_whole: bool) -> Iterator[str]:
    """Warnings for a hull that seems to have been read in the wrong units or the wrong way round."""
    low, high = np.reshape(body.bounds, (3, 2)).T
    length, breadth, depth = size = high - low
    if size.max() < SHORTEST and not is_scaled:
        yield f"the hull measures only {size.max():.3g} m; if that is wrong, give its units or a scale"
    if size.max() > LONGEST:
        yield f"the hull measures {size.max():,.0f} m, over {LONGEST:,.0f} m; if it is in mm, give units"
    if length < (0.4 if is_table else 0.8) * max(breadth, depth):
        cure = "check the stations' units and spacing" if is_table else "if it lies another way, give bow and up"
        yield f"the hull is {length:.4g} m long, {breadth:.4g} m wide and {depth:.4g} m deep; {cure}"
    elif not is_table:
        across = abs(body.whole.centre(body.flooded).y - (low[1] + high[1]) / 2.0) / breadth
        if across > 0.02 and not is_whole:
            yield (
                f"the hull is lopsided, with its centre {across:.0%} of its breadth from the middle; if it lies on "
                "its side, give up; if it is one half, give the centreline at which it ends; or else set half to false"
            )


def _moved_offsets(offsets: Offsets, way: float, base: float, scale: float) -> Offsets:
    stations = [
        replace(s, x=float(way * scale * s.x) + 0.0, points=tuple((scale * y, scale * (z - base)) for y, z in s.points))
        for s in offsets.stations
    ]
    waterlines = tuple(scale * (z - base) for z in offsets.waterlines)
    return replace(offsets, stations=tuple(stations[:: int(way)]), waterlines=waterlines)


def _moved_shape(shape: cq.Shape, turn: Floats, shift: tuple[float, ...], scale: float) -> cq.Shape:
    import cadquery as cq
    from OCP.gp import gp_Trsf

    move = gp_Trsf()
    move.SetValues(*(scale * np.column_stack([turn, shift])).ravel().tolist())
    return shape.transformShape(cq.Matrix(move))
