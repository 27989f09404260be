"""Steels and aluminium alloys: the stock ones, and the checks on a user's own."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from types import MappingProxyType

from cadnav.errors import InputError, choice, finite, located

# Wide enough for any alloy of the kind, and narrow enough to catch another unit or the other kind.
_RANGES = {
    "steel": {"density": (6.0, 10.0), "youngs_modulus": (100_000.0, 250_000.0)},
    "aluminium": {"density": (2.0, 4.0), "youngs_modulus": (40_000.0, 100_000.0)},
}
_STRENGTHS = (50.0, 2500.0)


def _refuse_composite(word: object) -> None:
    if isinstance(word, str) and re.search("[cfg]f?rp|composite|laminate|sandwich|glass|carbon fib|wood", word.lower()):
        raise InputError(
            f"{word!r} is a composite, whose strength and rules are not modelled; give a steel or an aluminium alloy"
        )


@dataclass(frozen=True, kw_only=True)
class Material:
    """A metal.

    Attributes:
        density: t/m³.
        yield_strength, ultimate_strength, youngs_modulus: MPa, unwelded.
        welded_yield, welded_ultimate: Beside a weld, MPa; None if welding does not lower them.
        welded_shear: The yield in shear there, MPa; by default that in tension over √3.
        kind: "steel" or "aluminium".
    """

    name: str
    density: float
    yield_strength: float
    ultimate_strength: float
    youngs_modulus: float
    welded_yield: float | None = None
    welded_ultimate: float | None = None
    welded_shear: float | None = None
    kind: str = "steel"
    poisson: float = 0.3

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise InputError(f"a material's name is {self.name!r}; give some text")
        with located(f"material {self.name!r}"):
            _refuse_composite(self.kind)
            ranges = _RANGES[choice(self.kind, _RANGES, "the kind")]
            other = f"for {self.kind}, or set its kind"
            self._within("density", ranges["density"], f"t/m³ (not kg/m³) {other}")
            self._within("youngs_modulus", ranges["youngs_modulus"], f"MPa (not GPa) {other}")
            self._within("ultimate_strength", _STRENGTHS, "MPa")
            self._within("yield_strength", (_STRENGTHS[0], self.ultimate_strength), "MPa, the ultimate strength")
            if self.welded_yield is not None:
                self._within("welded_yield", (_STRENGTHS[0], self.yield_strength), "MPa, the unwelded yield")
            if self.welded_ultimate is not None:
                limits = self.yield_as_welded, self.ultimate_strength
                self._within("welded_ultimate", limits, "MPa, the welded yield and the unwelded ultimate strength")
            if self.welded_shear is not None:
                self._within("welded_shear", (0.3 * self.yield_as_welded, self.yield_as_welded), "MPa")
            self._within("poisson", (0.0, 0.5), "as a ratio")

    def _within(self, key: str, limits: tuple[float, float], unit: str) -> None:
        value = finite(getattr(self, key), key)
        if not limits[0] <= value <= limits[1]:
            raise InputError(f"{key} is {value:g}; give from {limits[0]:g} to {limits[1]:g} {unit}")
        object.__setattr__(self, key, value)

    @property
    def yield_as_welded(self) -> float:
        """The yield strength that welded structure may count on, MPa."""
        return self.yield_strength if self.welded_yield is None else self.welded_yield

    @property
    def ultimate_as_welded(self) -> float:
        """Likewise the ultimate strength."""
        return self.welded_ultimate or self.ultimate_strength

    @property
    def shear_as_welded(self) -> float:
        """Likewise the yield in shear."""
        return self.welded_shear or self.yield_as_welded / math.sqrt(3.0)


def _steel(name: str, yields: float, breaks: float) -> Material:
    return Material(name=name, density=7.85, yield_strength=yields, ultimate_strength=breaks, youngs_modulus=206_000.0)


def _alloy(
    name: str, density: float, yields: float, breaks: float, welded: tuple[float, float], shear: float | None = None
) -> Material:
    return Material(
        name=name,
        density=density,
        yield_strength=yields,
        ultimate_strength=breaks,
        youngs_modulus=70_000.0,
        welded_yield=welded[0],
        welded_ultimate=welded[1],
        welded_shear=shear,
        kind="aluminium",
        poisson=0.33,
    )


_STOCK = (
    _steel("A", 235, 400),
    _steel("AH32", 315, 440),
    _steel("AH36", 355, 490),
    _steel("AH40", 390, 510),
    _alloy("5083-O", 2.66, 125, 275, (125, 269)),
    _alloy("5083-H111", 2.66, 125, 275, (125, 269)),
    _alloy("5083-H112", 2.66, 110, 268, (110, 268)),  # as extruded; plate is stronger
    _alloy("5083-H116", 2.66, 215, 305, (165, 276)),
    _alloy("5083-H321", 2.66, 215, 305, (165, 276)),
    _alloy("5086-H111", 2.66, 100, 240, (100, 240)),
    _alloy("5086-H116", 2.66, 195, 275, (131, 241)),
    _alloy("5383-H116", 2.66, 220, 305, (165, 290), shear=83),
    _alloy("5383-H321", 2.66, 220, 305, (165, 290), shear=83),
    _alloy("6061-T6", 2.70, 240, 260, (103, 165)),  # welded over 9.5 mm thick; thinner is stronger
    _alloy("6082-T6", 2.70, 240, 280, (115, 190)),  # as plate
)
MATERIALS: Mapping[str, Material] = MappingProxyType({each.name: each for each in _STOCK})

# Hull steels that differ from a stock one only in the temperature of their impact test.
_TOUGHER_GRADES = dict.fromkeys("bde", "A") | {
    f"{grade}h{strength}": f"AH{strength}" for grade in "def" for strength in (32, 36, 40)
}


def material(given: str | Material, own: Mapping[str, Material] = MappingProxyType({})) -> Material:
    """The material of that name: the user's own first, then the stock."""
    if isinstance(given, Material):
        return given
    known = {**MATERIALS, **own}
    if not isinstance(given, str) or given not in known:
        _refuse_composite(given)
        raise InputError(f"the material {given!r} is not known; {_cure(str(given), own)}")
    return known[given]


def _cure(name: str, own: Mapping[str, Material]) -> str:
    """What to do about an unknown name. The nearest name is no guide, since it may be that of a stronger metal."""
    known = [*own, *(each for each in MATERIALS if each not in own)]
    spelling = _spelling(name)
    for each in known:
        if _spelling(each) == spelling:
            return f"did you mean {each!r}?"

    tempers = [each for each in known if _spelling(each.partition("-")[0]) == spelling]
    if tempers:
        return f"choose from {_quoted(tempers)}"
    if spelling in _TOUGHER_GRADES:
        return f"give {_TOUGHER_GRADES[spelling]!r}, which has the same strength; toughness is not modelled"

    define = "define a material of your own with its strengths"
    if spelling in ("a36", "astma36"):
        return (
            "ASTM A36 yields at 250 MPa and is not in stock, while the hull steel that some rules call A36 yields at "
            f"355 MPa; {define}"
        )
    return f"{define}, or choose from {_quoted(known)}"


def _spelling(name: str) -> str:
    """Without the differences that cannot change the grade: case, spaces and hyphens."""
    return re.sub(r"[\s_-]", "", name.lower())


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(map(repr, names))
