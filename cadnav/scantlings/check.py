"""A structure judged by a rule set."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from cadnav.errors import InputError, warn
from cadnav.girder.curves import LoadCurves
from cadnav.hull import display
from cadnav.scantlings import shades
from cadnav.scantlings.craft import Craft
from cadnav.scantlings.elements import Element, Sizes, Station
from cadnav.scantlings.rule import Check, Demand, Requirements, Value
from cadnav.scantlings.survey.whole import Survey
from cadnav.structure.model import Structure
from cadnav.verdict import Verdict

if TYPE_CHECKING:
    import cadquery as cq

Curves = LoadCurves | Iterable[LoadCurves] | None
_Key = TypeVar("_Key")


class Girder(NamedTuple):
    """The hull girder at one frame: what the rule asks, and the section's moduli in cm²·m and inertia in cm²·m²."""

    place: str
    required: Demand
    modulus_deck: float | None = None
    modulus_keel: float | None = None
    inertia: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Scantlings(display.Shown):
    """What `check_scantlings` found. Where the two sides of the hull are alike, the port side is listed.

    Attributes:
        basis: What the rules are, and how far to trust them.
        values: The craft's particulars and rule values by their keys, each with its source.
        checks: Every requirement at every place.
    """

    structure: Structure
    craft: Craft
    basis: str
    values: Mapping[str, Value]
    checks: tuple[Check, ...]
    girder: tuple[Girder, ...]
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    _elements: tuple[Element | None, ...] = field(repr=False)  # of each check
    _is_multihull: bool = False

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        not_judged = [
            "pillars, brackets, tripping, fatigue and torsion",
            "the local load of any weight or hold, unless an override gives it as cargo or stores",
            "approval by class: the formulas are for preliminary design",
        ]
        if self._is_multihull:
            not_judged.insert(0, "the wet deck and the structure between the hulls, as the rule is for monohulls")
        return Verdict(
            subject="rule scantlings",
            passed=self.passed,
            judged=("the plating, the beams and the hull girder, under the rule's own loads",),
            not_judged=tuple(not_judged),
            reservations=(*self.structure.warnings, *self.warnings),
        )

    @cached_property
    def governing(self) -> tuple[Check, ...]:
        """For each part and criterion, the check at its worst place."""
        return tuple(worst(self.checks, ((check.member, check.criterion) for check in self.checks)).values())

    @property
    def failures(self) -> tuple[Check, ...]:
        """Those of `governing` that fail, the worst first."""
        return tuple(sorted((each for each in self.governing if not each.passed), key=lambda each: -each.utilisation))

    @cached_property
    def utilisation(self) -> dict[str, float]:
        """The greatest of each part, by its name."""
        return self._utilisation(-float("inf"), float("inf"))

    def _utilisation(self, aft: float, fore: float) -> dict[str, float]:
        parts, found = self.structure.masses.parts, dict[int, float]()
        for check, element in zip(self.checks, self._elements, strict=True):
            for k in element.parts if element and aft <= check.x <= fore else ():
                found[k] = max(found.get(k, 0.0), check.utilisation)
        own = (found.get(k if part._piece.image_of is None else part._piece.image_of) for k, part in enumerate(parts))
        return {part.name: value for part, value in zip(parts, own, strict=True) if value is not None}

    def shapes(self) -> dict[str, cq.Assembly]:
        """The solids, coloured by utilisation, with a row for each group and one for all that fails.

        Deck plating that passes is see-through.
        """
        import cadquery as cq

        rows, solids = dict[str, cq.Assembly](), self.structure.solids().by_name
        for part in self.structure.masses.parts:
            used = self.utilisation.get(part.name)
            row = "failed" if (used or 0.0) > 1.0 else part.group
            colour = cq.Color(*shades.COLOURS[shades.band(used)], 0.15 if part._is_lid and row != "failed" else 1.0)
            rows.setdefault(row, cq.Assembly(name=row)).add(solids[part.name], name=part.name, color=colour)
        return rows

    def __repr__(self) -> str:
        failed, most = sum(not check.passed for check in self.checks), max(check.utilisation for check in self.checks)
        return f"<Scantlings: {len(self.checks)} checks, {failed} failed, greatest utilisation {most:.3g}>"


def worst(checks: Iterable[Check], keys: Iterable[_Key]) -> dict[_Key, Check]:
    """The most utilised of those that share each key."""
    found = dict[_Key, Check]()
    for check, key in zip(checks, keys, strict=True):
        if key not in found or check.utilisation > found[key].utilisation:
            found[key] = check
    return found


def check_scantlings(structure: Structure, craft: Craft, curves: Curves = None) -> Scantlings:
    """Check every member at every frame, and the hull girder.

    Args:
        curves: The load curves of one or more conditions in still water. They give the displacement and the
            still-water moment; without any, the craft needs a displacement or a draft.
    """
    found = judged(surveyed(structure, craft, curves), craft)
    warn(found.warnings)
    return found


def checked_inputs(structure: Structure, craft: Craft) -> None:
    for name, value, kind in (("structure", structure, Structure), ("craft", craft, Craft)):
        if not isinstance(value, kind):
            raise InputError(f"the {name} is a {type(value).__name__}; give a {kind.__name__}")


def surveyed(structure: Structure, craft: Craft, curves: Curves) -> Survey:
    checked_inputs(structure, craft)
    listed = () if curves is None else tuple(curves) if isinstance(curves, Iterable) else (curves,)
    for each in listed:
        if not isinstance(each, LoadCurves):
            raise InputError(f"the curves have a {type(each).__name__}; give the result of load_curves(), or a list")
        if each.state.wave is not None:
            raise InputError("the load curves are on a wave; give those in still water, as the rule adds its own waves")
        if each.state.hull.bounds != structure.hull.bounds:
            raise InputError("the load curves are of another hull; float the structure's own")
    return Survey(structure, craft, listed)


def buckling(rule: Requirements, element: Element, sizes: Sizes, stations: Sequence[Station | None]) -> Iterator[Check]:
    if beside := [station for k in element.stations if (station := stations[k])]:
        yield from rule.buckling(element, sizes, beside)


def judged(survey: Survey, craft: Craft) -> Scantlings:
    rule, sizes, stations = survey.rule, survey.sizes, survey.stations
    if not any(stations):
        raise InputError("no plate counts for strength, so there is no hull girder to check; mark the shell's strakes")
    pairs: list[tuple[Check, Element | None]] = [
        (check, element)
        for element, loads in zip(survey.elements, survey.loads, strict=True)
        for checks in (rule.local(element, loads, sizes), buckling(rule, element, sizes, stations))
        for check in checks
    ]
    pairs += [(check, None) for station in stations if station for check in rule.girder(station)]
    pairs += [(check, None) for check in rule.arrangement(survey.bulkheads)]
    checks, elements = zip(*pairs, strict=True)
    girder = tuple(
        Girder(survey.structure._grid.name(x), rule.demand(x, station), *(_offered(station) if station else ()))
        for x, station in zip(survey.places, stations, strict=True)
    )
    return Scantlings(
        survey.structure,
        craft,
        craft.rules.basis,
        dict(rule.values),
        checks,
        girder,
        survey.assumptions,
        survey.warnings,
        elements,
        survey.form.is_multihull,
    )


def _offered(station: Station) -> tuple[float, float, float]:
    inertia = 1e4 * station.in_terms_of(station.moduli[0]).inertia
    deck, keel = (inertia / max(abs(z - station.neutral_axis), 1e-6) for z in (station.deck, station.keel))
    return deck, keel, inertia
