"""What a structure is made of. Plates and profiles are in mm, and places in metres.

Wherever a list is wanted, one item alone will do. "end", "shell" and "centre" stand for None, as in a vessel file.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar, Literal

from cadnav.errors import InputError, choice, finite, finite_list, interval, located, positive, several
from cadnav.structure.materials import Material
from cadnav.structure.profiles import Profile

Place = float | str  # along the hull: an x, a frame such as "#12", or the name of a bulkhead
Span = tuple[Place | None, Place | None]  # None is the hull's end
Level = float | str | Sequence[tuple[Place, float]]  # a y or z; the name of a plate; or its values along the hull
Limits = tuple[Level | None, Level | None]  # None is the shell, or the centreline

THINNEST, THICKEST = 0.5, 300.0  # mm
LIMIT_WORDS = ("shell", "centre", "end")  # each stands for None in a pair of limits


def _set(owner: object, name: str, value: object) -> None:
    object.__setattr__(owner, name, value)


def _several(owner: object, name: str, kind: type) -> None:
    _set(owner, name, several(getattr(owner, name), kind, name))


def _pairs(owner: object, *names: str) -> None:
    for name in names:
        given = getattr(owner, name)
        if isinstance(given, str) or not isinstance(given, Sequence) or len(given) != 2:
            raise InputError(f"{name} is {given!r}; give its two ends")
        _set(owner, name, tuple(None if end in LIMIT_WORDS else end for end in given))


def _thickness(value: Any) -> float:
    if not THINNEST <= (thickness := finite(value, "the thickness")) <= THICKEST:
        raise InputError(f"the thickness is {thickness:g}; give millimetres, from {THINNEST:g} to {THICKEST:g}")
    return thickness


def _every(value: Any) -> None:
    if type(value) is not int or value < 1:
        raise InputError(f"every is {value!r}; give a whole number of frames, 1 or more")


@dataclass(frozen=True)
class Stiffeners:
    """Profiles on a plate: at an even `spacing`, square to it; upright at each `y`; or level at each `z`.

    On a transverse bulkhead, a spacing is of upright stiffeners. A y is on both sides of the hull.

    Args:
        profile: Such as "FB 100x8", "T 300x10+150x12", "L 150x90x9" or "HP 200x10".
        flip: Turn the flange of an angle or bulb the other way.
    """

    profile: str | Profile
    _: KW_ONLY
    spacing: float | None = None
    y: Sequence[float] | None = None
    z: Sequence[float] | None = None
    span: Span = (None, None)
    material: str | Material | None = None
    flip: bool = False

    def __post_init__(self) -> None:
        given = [name for name in ("spacing", "y", "z") if getattr(self, name) is not None]
        if len(given) != 1:
            raise InputError(f"the stiffeners have {' and '.join(given) or 'no place'}; give a spacing, or y, or z")
        if self.spacing is None:
            _set(self, given[0], tuple(finite_list(getattr(self, given[0]), f"a stiffener's {given[0]}")))
        elif not 0.05 <= positive(self.spacing, "the spacing") <= 30.0:
            raise InputError(f"the spacing is {self.spacing:g}; give metres, from 0.05 to 30")
        _pairs(self, "span")


@dataclass(frozen=True)
class Frames:
    """A transverse profile on a plate at each frame whose number divides by `every`. Of two there, the deeper stays."""

    profile: str | Profile
    _: KW_ONLY
    every: int = 1
    span: Span = (None, None)
    material: str | Material | None = None
    flip: bool = False

    def __post_init__(self) -> None:
        _every(self.every)
        _pairs(self, "span")


@dataclass(frozen=True, kw_only=True)
class Cutout:
    """An opening, by two of its ranges: x and y in a deck, x and z in a side, y and z in a transverse plate.

    Args:
        radius: Of its corners, m.
        mirror: There is another at -y.
    """

    x: tuple[Place, Place] | None = None
    y: tuple[float, float] | None = None
    z: tuple[float, float] | None = None
    radius: float = 0.0
    mirror: bool = False

    def __post_init__(self) -> None:
        if len(given := [axis for axis in "xyz" if getattr(self, axis) is not None]) != 2:
            raise InputError(f"the cutout has {', '.join(given) or 'no range'}; give two of x, y and z")
        _pairs(self, *given)
        for axis in set(given) - {"x"}:
            _set(self, axis, interval(getattr(self, axis), f"the cutout's {axis}"))
        positive(self.radius, "the cutout's radius", or_zero=True)


@dataclass(frozen=True, kw_only=True)
class Holes:
    """Round lightening holes at half depth, wherever the plate is at least twice as deep. Both sizes are in metres."""

    diameter: float
    spacing: float

    def __post_init__(self) -> None:
        if not 0.02 <= finite(self.diameter, "the diameter") <= 0.9 * finite(self.spacing, "the spacing") <= 30.0:
            raise InputError(
                f"the holes are {self.diameter:g} across at a spacing of {self.spacing:g}; give metres, with "
                "steel between them"
            )


@dataclass(frozen=True)
class Zone:
    """Part of a plate with a thickness of its own, on both sides of the hull. Only a bulkhead's take `y` and `z`."""

    thickness: float
    _: KW_ONLY
    span: Span = (None, None)
    y: Limits = (None, None)
    z: Limits = (None, None)

    def __post_init__(self) -> None:
        _set(self, "thickness", _thickness(self.thickness))
        _pairs(self, "span", "y", "z")


@dataclass(frozen=True)
class Member:
    """A named plate.

    Args:
        material: In place of the structure's.
        group: In place of its kind's, for the masses, the STEP assembly and the viewer.
        zones: Where two overlap, the earlier stays.
    """

    name: str
    thickness: float
    _: KW_ONLY
    material: str | Material | None = None
    cutouts: Sequence[Cutout] = ()
    group: str = ""
    zones: Sequence[Zone] = ()
    _kind: ClassVar[str]

    def __post_init__(self) -> None:
        with located(self._label):
            if not (isinstance(self.name, str) and self.name.strip()):
                raise InputError("it has no name; give it one")
            _set(self, "thickness", _thickness(self.thickness))
            _several(self, "cutouts", Cutout)
            _several(self, "zones", Zone)
            if self._kind != "bulkhead" and any((*zone.y, *zone.z) != (None,) * 4 for zone in self.zones):
                raise InputError("its zones have a y or a z; give them a span alone, or lay another plate beside it")
            self._check()

    def _check(self) -> None:
        pass

    @property
    def _label(self) -> str:
        return f"the {self._kind} {self.name!r}"


@dataclass(frozen=True, kw_only=True)
class Plate(Member):
    """A plate that runs along the hull, on both sides unless `side` names one.

    Args:
        strength: It and its longitudinals and girders count in the hull girder's section.
    """

    span: Span = (None, None)
    longitudinals: Sequence[Stiffeners] = ()
    girders: Sequence[Stiffeners] = ()
    frames: Sequence[Frames] = ()
    side: Literal["both", "port", "starboard"] = "both"
    strength: bool = True

    def _check(self) -> None:
        _pairs(self, "span")
        _several(self, "longitudinals", Stiffeners)
        _several(self, "girders", Stiffeners)
        _several(self, "frames", Frames)
        choice(self.side, ("both", "port", "starboard"), "the side")


@dataclass(frozen=True, kw_only=True)
class Strake(Plate):
    """Shell or weather deck between two lines on the hull. Its thickness is outside the moulded surface.

    Args:
        between: From the keel's side to the deck's: "keel", "bottom edge", a mark of the offsets, "deck edge",
            "deck centre", or "z=2", "y=3" or "deck y=3". Where strakes overlap, the earlier stays.
    """

    between: tuple[str, str]
    _kind = "strake"

    def _check(self) -> None:
        super()._check()
        _pairs(self, "between")


@dataclass(frozen=True, kw_only=True)
class Deck(Plate):
    """A deck, flat or inner bottom inside the hull. Its thickness is above `z`, and its stiffeners below."""

    z: Level
    y: Limits = (None, None)
    _kind = "deck"

    def _check(self) -> None:
        super()._check()
        _pairs(self, "y")


@dataclass(frozen=True, kw_only=True)
class Wall(Plate):
    """A longitudinal bulkhead or plate girder. Its thickness is on the side of `y` away from its stiffeners.

    At y = 0 it is one plate, centred, and stiffened to port.
    """

    y: Level
    z: Limits = (None, None)
    stiffened: Literal["outboard", "inboard"] = "outboard"
    holes: Holes | None = None
    _kind = "wall"

    def _check(self) -> None:
        super()._check()
        _pairs(self, "z")
        choice(self.stiffened, ("outboard", "inboard"), "the stiffened side")


@dataclass(frozen=True, kw_only=True)
class Slope(Plate):
    """A plate between two points (y, z), as of a hopper. It is stiffened outboard, and its thickness is inboard."""

    start: tuple[Level, Level]
    end: tuple[Level, Level]
    _kind = "slope"

    def _check(self) -> None:
        super()._check()
        _pairs(self, "start", "end")


@dataclass(frozen=True, kw_only=True)
class House(Plate):
    """A deckhouse or superstructure: sides at ±`y`, a top at `z`, and both ends. Its thickness is outside.

    Args:
        on: The house that it stands on; by default, the hull's deck.
        stiffeners: Of its ends.
    """

    y: Level
    z: Level
    on: str | None = None
    stiffeners: Sequence[Stiffeners] = ()
    strength: bool = False
    _kind = "house"

    def _check(self) -> None:
        super()._check()
        _several(self, "stiffeners", Stiffeners)
        if self.side != "both":
            raise InputError(f"its side is {self.side!r}; a house has both")
        if self.zones:
            raise InputError("it has zones, but a house has one thickness; give two houses")
        if self.on == self.name:
            raise InputError("it stands on itself; name the house below it, or leave that out for the hull's deck")


@dataclass(frozen=True, kw_only=True)
class Bulkhead(Member):
    """A transverse bulkhead or transom at each of `at`. Its thickness is on the side away from its stiffeners.

    Args:
        stiffened: By default towards midships.
    """

    at: Sequence[Place]
    y: Limits = (None, None)
    z: Limits = (None, None)
    stiffeners: Sequence[Stiffeners] = ()
    girders: Sequence[Stiffeners] = ()
    stiffened: Literal["aft", "forward"] | None = None
    _kind = "bulkhead"

    def _check(self) -> None:
        _several(self, "at", object)
        if not self.at:
            raise InputError("it stands nowhere; give at least one place")
        _pairs(self, "y", "z")
        _several(self, "stiffeners", Stiffeners)
        _several(self, "girders", Stiffeners)
        if self.stiffened is not None:
            choice(self.stiffened, ("aft", "forward"), "the stiffened side")


@dataclass(frozen=True, kw_only=True)
class Floors(Member):
    """A plate from the shell up to `top` at each frame whose number divides by `every`, centred on the frame.

    Args:
        flange: Its width and thickness, mm, along a free top.
    """

    top: Level
    y: Limits = (None, None)
    every: int = 1
    span: Span = (None, None)
    holes: Holes | None = None
    flange: tuple[float, float] | None = None
    _kind = "floors"

    def _check(self) -> None:
        _every(self.every)
        _pairs(self, "y", "span")
        if self.flange is not None:
            _pairs(self, "flange")
            if finite(self.flange[0], "the flange's width") <= self.thickness or not _thickness(self.flange[1]):
                raise InputError(f"the flange is {self.flange[0]:g} wide; give millimetres, more than the plate's")


@dataclass(frozen=True)
class Compartment:
    """A space between plates, by their names or places. With an inner `y` it is a pair, one on each side.

    Args:
        overflow: The z of the top of its air pipe, for the head on its plates.
        dry: It never holds liquid, so puts no head on them.
    """

    name: str
    _: KW_ONLY
    span: Span = (None, None)
    y: Limits = (None, None)
    z: Limits = (None, None)
    overflow: float | None = None
    dry: bool = False

    def __post_init__(self) -> None:
        with located(f"the compartment {self.name!r}"):
            _pairs(self, "span", "y", "z")
            if self.overflow is not None:
                finite(self.overflow, "the overflow's z")
