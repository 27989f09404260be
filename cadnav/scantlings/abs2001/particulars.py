"""The craft as the Guide sees it, and whether the Guide covers it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cadnav.scantlings.abs2001.curves import between
from cadnav.scantlings.rule import Value
from cadnav.units import SEA_WATER

if TYPE_CHECKING:
    from cadnav.scantlings.craft import Craft
    from cadnav.scantlings.form import Form

HARSH = 7.0  # g; no limit of the rule, but a sign of a mistake
OPEN_SEA = 4.0  # m of significant wave height, from which service is unrestricted

_DIMENSIONS = {
    "displacement": ("displacement", "Δ", "t"),
    "waterline_length": ("waterline length", "Lw", "m"),
    "waterline_breadth": ("waterline breadth", "Bw", "m"),
    "breadth": ("breadth", "B", "m"),
    "depth": ("depth", "D", "m"),
    "draft": ("draft", "d", "m"),
}


class Particulars:
    """In metres, tonnes, knots, degrees and g. `values` has them all for the report, with their sources."""

    def __init__(self, given: Craft, form: Form) -> None:
        self.given, self.form = given, form
        self.values, self.warnings, self.assumptions = dict[str, Value](), list[str](), list[str]()
        for key, (name, symbol, unit) in _DIMENSIONS.items():
            self.note(key, name, symbol, getattr(form, key), unit, "measured")
        self.speed = self.note("speed", "speed", "V", given.speed, "kn")
        self.length = self.note("length", "rule length", "L", self._length(), "m")
        self.draft = max(form.draft, 0.04 * self.length)  # for the pressures
        block = given.block or form.displacement / (SEA_WATER * form.waterline_length * form.breadth * form.draft)
        least = between((35.0, 61.0), (0.45, 0.6), self.length)
        self.block = self._held("block", "block coefficient", "Cb", block, "", (least, math.inf), "measured")
        self.deadrise = self._held(
            "deadrise", "deadrise at the LCG", "βcg", form.deadrise, "°", (10.0, 30.0), "measured"
        )
        least = 4.0 if self.length < 50.0 else 3.0
        trim = least if given.running_trim is None else given.running_trim
        self.trim = self._held("running_trim", "running trim", "τ", trim, "°", (least, math.inf), "assumed")
        self.is_restricted = given.service == "restricted"
        least = 0.0 if self.is_restricted else form.waterline_length / 12.0
        height = given.wave_height or form.waterline_length / 12.0
        self.wave = self._held("wave_height", "significant wave height", "h", height, "m", (least, math.inf), "assumed")
        self.service_factor = self.note("service_factor", "service factor", "Fs", self._service_factor(), "")
        self.acceleration = self.note("acceleration", "acceleration at the LCG", "n_cg", self._acceleration(), "g")
        self.sea_height = self.note("sea_height", "wave parameter", "H", 0.0172 * self.length + 3.653, "m")
        if given.service is None:
            self.assumptions.append("the service is unrestricted")
        if given.weld_throat is None:
            self.assumptions.append("beams are welded all round to their supports, with a throat of 0.7 of the web")
        self.warnings += self._scope()

    def note(self, key: str, name: str, symbol: str, value: float, unit: str, source: str = "rule") -> float:
        if getattr(self.given, key, None) is not None and source != "held":
            source = "given"
        elif source == "assumed":
            self.assumptions.append(f"the {name} is {value:.4g}{' ' * (unit != '°')}{unit}".rstrip())
        self.values[key] = Value(name, symbol, value, unit, "rule" if source == "held" else source)
        return value

    def _held(
        self, key: str, name: str, symbol: str, value: float, unit: str, limits: tuple[float, float], source: str
    ) -> float:
        held = min(max(value, limits[0]), limits[1])
        if abs(held - value) > 1e-3 * held:
            self.warnings.append(f"the {name} is {value:.4g}, beyond the rule's limit of {held:.4g}, which is used")
            source = "held"
        return self.note(key, name, symbol, held, unit, source)

    def _length(self) -> float:
        given, whole = self.given, self.form.waterline_length
        if given.length:
            if not 0.96 - 1e-4 <= given.length / whole <= 0.97 + 1e-4:
                self.warnings.append(
                    f"the rule length is given as {given.length:g} m, outside the rule's {0.96 * whole:.5g} to "
                    f"{0.97 * whole:.5g} m"
                )
            return given.length
        to_stock = math.inf if given.rudder_stock is None else self.form.aft + whole - given.rudder_stock
        return min(max(to_stock, 0.96 * whole), 0.97 * whole)

    def _service_factor(self) -> float:
        own = 0.8 if self.wave >= 3.5 else 0.7 if self.wave >= 2.5 else 0.5
        own = own if self.is_restricted and self.wave < OPEN_SEA else 1.0
        return self.instead("service factor", self.given.service_factor, own, 1.0)

    def instead(self, name: str, given: float | None, own: float, least: float = 0.5) -> float:
        """The value given, if any; with a warning if it is under that share of the rule's own, or several times it."""
        if given is not None and not least * own <= given <= 3.0 * own:
            self.warnings.append(f"the {name} is given as {given:g}, where the rule has {own:.4g}; check it")
        return own if given is None else given

    def _acceleration(self) -> float:
        breadth = self.form.waterline_breadth
        hull = (50.0 - self.deadrise) * (self.speed * breadth) ** 2 / (1e3 * self.form.displacement)
        own = 0.0078 * (12.0 * self.wave / breadth + 1.0) * self.trim * hull
        return self.instead("acceleration", self.given.acceleration, own)

    def share(self, x: float) -> float:
        """Of the waterline's length, from aft."""
        return (x - self.form.aft) / self.form.waterline_length

    def from_stem(self, x: float) -> float:
        """As a share of the rule length."""
        return (self.form.aft + self.form.waterline_length - x) / self.length

    def _scope(self) -> Iterator[str]:
        length, speed, form = self.length, self.speed, self.form
        if form.is_multihull:
            yield (
                "the hull is a multihull, such as a catamaran, but the rule is applied as for a monohull: the wet deck "
                "is taken as bottom or side plating, and neither its slamming nor the bending, shear and torsion "
                "between the hulls is checked; check those by a rule for multihulls"
            )
        if (ratio := speed / math.sqrt(length)) <= 2.36:
            yield f"V/√L is {ratio:.3g}, and the rule is for high-speed craft, over 2.36"
        if length >= 130.0:
            yield f"the rule length is {length:.4g} m, and the rule is for craft under 130 m"
        if length < 12.0:
            yield f"the rule length is {length:.4g} m, under the 12 m at which C1 starts; its line is extended"
        if form.breadth > 2.0 * form.depth:
            yield f"the breadth is {form.breadth / form.depth:.3g} times the depth, over the hull-girder formulas' 2"
        if length > 60.0 or speed > 50.0:
            yield f"at {length:.4g} m and {speed:g} kn a direct analysis is needed too, as over 60 m or 50 kn"
        if speed > 25.0 and (length > 61.0 or speed > 35.0) and not self.given.girder_accelerations:
            yield (
                f"at {length:.4g} m and {speed:g} kn the hull girder's accelerations must come from model tests, as "
                "over 61 m or 35 kn; the defaults are used"
            )
        if self.acceleration > HARSH:
            yield f"the acceleration is {self.acceleration:.3g} g, over {HARSH:g}; check the speed, waves and mass"
        if not self.is_restricted and self.wave < OPEN_SEA:
            yield f"the wave height is {self.wave:.3g} m, but unrestricted service means {OPEN_SEA:g} m or more"
        if self.is_restricted and self.wave < 0.5:
            yield f"the wave height is {self.wave:.3g} m, under the 0.5 m at which the rule's service factors start"
