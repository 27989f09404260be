"""Stiffener profiles: flat bars, tees, angles and bulb flats, of any size or from stock."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

from cadnav.errors import InputError, choice, located, positive, suggest
from cadnav.structure.inches import refuse_inches

KINDS = ("flat", "tee", "angle", "bulb")
THINNEST = 0.5  # mm; less is taken for a size in metres
BULB_HEIGHTS = (60.0, 500.0)  # mm; about those that are rolled, to which the equivalent angle was fitted
MAX_INCH_DEPTH = 12.0  # up to this depth, a size such as "L 4x3x1/2" is in inches and not in mm

Rectangle = tuple[float, float, float, float]

_SIZE = r"(\d+(?:\.\d+)?)"
_FORMS = "'FB 130x10', 'T 400x10+300x16', 'L 150x90x9', 'L 200x90x9/14' or 'HP 200x10', in mm"


class Plated(NamedTuple):
    """A profile together with its strip of plate."""

    area: float  # mm², with the plate's
    neutral_axis: float  # mm from the plate's far face
    inertia: float  # mm⁴
    modulus: float  # mm³, the lesser of the two


@dataclass(frozen=True)
class Profile:
    """A web and a flange, as rectangles in mm. A bulb flat holds its equivalent angle.

    Attributes:
        kind: "flat", "tee", "angle" or "bulb".
        web_height: Clear of the flange.
        flange_width: Overall, so with the web's thickness; zero for a flat bar.
    """

    name: str
    kind: str
    web_height: float
    web_thickness: float
    flange_width: float = 0.0
    flange_thickness: float = 0.0

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"a profile's name is {self.name!r}; give some text")
        with located(f"profile {self.name!r}"):
            flat = choice(self.kind, KINDS, "the kind") == "flat"
            for key in ("web_height", "web_thickness", "flange_width", "flange_thickness"):
                what, absent = f"the {key.replace('_', ' ')}", flat and key.startswith("flange")
                size = positive(getattr(self, key), what, or_zero=absent)
                if absent and size:
                    raise InputError(f"{what} is {size:g}, but a flat bar has no flange; make it a tee or an angle")
                if 0.0 < size < THINNEST:
                    raise InputError(f"{what} is {size:g}; give it in mm")
                object.__setattr__(self, key, size)
            if self.web_thickness > self.web_height:
                raise InputError(
                    f"the web is {self.web_height:g} high and {self.web_thickness:g} thick; give the height first"
                )
            if not flat and self.flange_width < max(self.web_thickness, self.flange_thickness):
                raise InputError(
                    f"the flange is {self.flange_width:g} wide, less than its own or the web's thickness; "
                    "give the width first"
                )

    @property
    def depth(self) -> float:
        """Overall, mm."""
        return self.web_height + self.flange_thickness

    @property
    def area(self) -> float:
        """mm²."""
        return self.web_height * self.web_thickness + self.flange_width * self.flange_thickness

    @property
    def centroid(self) -> float:
        """From the plate, mm."""
        return self._stacked(0.0, 0.0).neutral_axis

    @property
    def inertia(self) -> float:
        """About its own centroid, parallel to the plate, mm⁴."""
        return self._stacked(0.0, 0.0).inertia

    @property
    def web(self) -> Rectangle:
        """(u0, u1, v0, v1) in metres: u across from the middle of the web, and v up from the plate."""
        return -self.web_thickness / 2e3, self.web_thickness / 2e3, 0.0, self.web_height / 1e3

    @property
    def flange(self) -> Rectangle | None:
        """As `web`. A tee's is centred; an angle's or a bulb's stands out towards +u."""
        if self.kind == "flat":
            return None
        back = (self.flange_width if self.kind == "tee" else self.web_thickness) / 2.0
        return -back / 1e3, (self.flange_width - back) / 1e3, self.web_height / 1e3, self.depth / 1e3

    def with_plate(self, width: float, thickness: float) -> Plated:
        """Its properties on a strip of plate of this size in mm."""
        return self._stacked(positive(width, "the plate's width"), positive(thickness, "the plate's thickness"))

    def _stacked(self, width: float, thickness: float) -> Plated:
        layers = (  # area, height, middle
            (width * thickness, thickness, thickness / 2.0),
            (self.web_height * self.web_thickness, self.web_height, thickness + self.web_height / 2.0),
            (
                self.flange_width * self.flange_thickness,
                self.flange_thickness,
                thickness + self.depth - self.flange_thickness / 2.0,
            ),
        )
        area = sum(part for part, _, _ in layers)
        axis = sum(part * middle for part, _, middle in layers) / area
        inertia = sum(part * (height**2 / 12.0 + (middle - axis) ** 2) for part, height, middle in layers)
        return Plated(area, axis, inertia, inertia / max(axis, thickness + self.depth - axis))


def bulb_flat(name: str, height: float, thickness: float) -> Profile:
    """The equivalent angle of the IACS Common Structural Rules, for an overall height and a thickness in mm."""
    if not BULB_HEIGHTS[0] <= height <= BULB_HEIGHTS[1]:
        raise InputError(
            f"profile {name!r}: the height is {height:g}; give a bulb flat from {BULB_HEIGHTS[0]:g} to "
            f"{BULB_HEIGHTS[1]:g} mm high, or else an angle of the same area"
        )
    widening = 1.1 + (120.0 - height) ** 2 / 3000.0 if height <= 120.0 else 1.0
    bulb = height / 9.2 - 2.0
    return Profile(name, "bulb", height - bulb, thickness, widening * (thickness + height / 6.7 - 2.0), bulb)


def profile(given: str | Profile, own: Mapping[str, Profile] = MappingProxyType({})) -> Profile:
    """The user's own profile of that name, or else the size that it spells.

    "FB 130x10" is a flat bar and "HP 200x10" a bulb flat. "T 400x10+300x16" is a clear web and a flange, and so
    is "L 400x10+100x16". "L 150x90x9" and "L 200x90x9/14" are rolled angles, by their overall sizes.
    """
    if isinstance(given, Profile):
        return given
    if not isinstance(given, str):
        raise InputError(f"the profile is {given!r}; give a Profile, or a size such as {_FORMS}")
    if given in own:
        return own[given]
    text = re.sub(r" ?([x+/]) ?", r"\1", re.sub("[×*]", "x", " ".join(given.lower().split())))
    form = re.sub(_SIZE, "#", text).replace(" #", "#", 1)
    sizes = [float(size) for size in re.findall(_SIZE, text)] if "#" not in text else []
    name = re.sub(r"^([a-z]+) ?", lambda letters: f"{letters[1].upper()} ", text)
    refuse_inches(given, text, max_depth=MAX_INCH_DEPTH)
    match form, sizes:
        case "fb#x#", [height, thickness]:
            return Profile(name, "flat", height, thickness)
        case "hp#x#", [height, thickness]:
            return bulb_flat(name, height, thickness)
        case "t#x#+#x#" | "l#x#+#x#", [height, thickness, width, flange]:
            return Profile(name, "tee" if form[0] == "t" else "angle", height, thickness, width, flange)
        case "l#x#x#" | "l#x#x#/#", [depth, width, thickness, *_]:
            return Profile(name, "angle", clear_height(name, depth, sizes[-1]), thickness, width, sizes[-1])
    refuse_inches(given, text, max_depth=math.inf)  # it has no reading in mm
    mine = f"; or, of your own, {suggest(given, own)}" if own else ""
    raise InputError(f"the profile {given!r} is not known; write a size such as {_FORMS}{mine}")


def clear_height(name: str, depth: float, flange_thickness: float) -> float:
    """The height of the web of the profile `name`, from its overall depth. All are in mm."""
    if 0.0 < depth <= flange_thickness:
        raise InputError(
            f"profile {name!r}: the flange is {flange_thickness:g} thick, but the whole profile is only {depth:g} "
            "deep; check the order of the sizes, and give them in mm"
        )
    return depth - flange_thickness


def is_named(section: Profile, own: Mapping[str, Profile]) -> bool:
    """Whether its name alone would find it."""
    try:
        return profile(section.name, own) == section
    except InputError:
        return False


_STOCK = {
    "FB": "40x4 40x5 50x5 50x6 60x6 60x8 70x7 75x8 80x6 80x8 80x10 90x9 100x8 100x10 100x12 120x10 120x12 130x10 "
    "140x12 150x10 150x12 150x15 160x14 180x15 200x15 200x20 250x20 250x25 300x25 300x30",
    "HP": "80x5 80x6 100x6 100x7 100x8 120x6 120x7 120x8 140x7 140x8 160x7 160x8 160x9 180x8 180x9 180x10 200x9 "
    "200x10 200x12 220x10 220x12 240x10 240x12 260x10 260x12 280x11 280x12 300x11 300x13 320x12 320x14 340x12 "
    "340x14 370x13 370x15 400x14 400x16 430x15 430x17",
    "L": "50x50x5 60x40x6 65x50x6 75x50x6 75x50x8 80x60x7 100x50x6 100x65x8 100x75x8 100x75x10 120x80x8 125x75x10 "
    "150x90x9 150x90x12 200x90x9/14 250x90x10/15 250x90x12/16 300x90x11/16 300x90x13/17 350x100x12/17 "
    "400x100x13/18",
    "T": "60x4+40x5 80x5+50x6 100x6+60x8 120x6+80x8 150x7+80x10 200x8+100x10 250x8+100x12 300x9+120x12 "
    "350x10+150x14 400x10+150x16 450x11+150x18 500x11+200x18 600x12+200x20 700x13+250x20 800x14+250x24 "
    "900x15+300x24 1000x16+300x28 "
    # Stockier, for aluminium.
    "100x8+80x10 150x8+100x12 200x10+120x14 250x10+150x16 300x12+150x18 400x12+200x20 500x14+200x22 600x16+250x25 "
    "700x18+300x28 800x20+350x30 1000x25+400x35",
}
CATALOGUE: tuple[Profile, ...] = tuple(
    sorted(
        (profile(f"{letters} {size}") for letters, sizes in _STOCK.items() for size in sizes.split()),
        key=lambda each: each.inertia,
    )
)
