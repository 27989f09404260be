"""Every case in every loading condition, the search, and the pins' stresses."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING

from cadnav.coupling import loads, search, steady, stress
from cadnav.coupling.cases import PinCase, Service
from cadnav.coupling.checks import of_kind
from cadnav.coupling.convoy import Convoy
from cadnav.coupling.craft import Particulars
from cadnav.coupling.methods import StripTheory
from cadnav.errors import InputError, check_distinct, choice, located, several, warn
from cadnav.floating.equilibrium import Equilibrium
from cadnav.hull import display
from cadnav.progress import Progress, steps
from cadnav.readonly import ReadOnlyDict
from cadnav.verdict import Verdict

if TYPE_CHECKING:
    import cadquery as cq

_UNCERTAINTY = {
    True: "The wave load is uncertain by a factor of two, and by more in short waves. Strip theory leaves out surge, "
    "the flow round the ends, the effect of one hull on the other, and all of speed but the frequency of encounter. "
    "It takes head seas alone, and oblique seas, which need the panel method, can load a pin far more.",
    False: "The wave load is uncertain by a factor of two, as no measurement has checked it. The panel method is "
    "linear, rests on assumed damping in roll and in the notch, and takes speed only as a correction.",
}
_FREE = "steady loads that are out of balance accelerate the convoy; a held barge usually loads the pins more"


@dataclass(frozen=True, eq=False)
class PinLoads(display.Shown):
    """What `pin_loads` found.

    Attributes:
        cases: A to J and the user's own, each in the condition that gives it the greatest shear.
        conditions: All cases, by the name of the condition.
        searches: Likewise.
        governing: The case or search with the greatest shear.
        checks: Over all of those.
        uncertainty: How far to trust the wave load.
    """

    service: Service = field(repr=False)
    cases: tuple[loads.CaseLoads, ...] = field(repr=False)
    conditions: Mapping[str, tuple[loads.CaseLoads, ...]] = field(repr=False)
    searches: Mapping[str, search.Search] = field(repr=False)
    governing: loads.CaseLoads
    checks: tuple[stress.Check, ...]
    uncertainty: str = field(repr=False)
    assumptions: tuple[str, ...] = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        limited = ", ".join(check.criterion for check in self.checks if check.limit is not None)
        unlimited = ", ".join(check.criterion for check in self.checks if check.limit is None)
        judged = []
        not_judged = []
        if limited:
            judged.append(f"the coupling's {limited}, in the listed cases and searches")
        if unlimited:
            not_judged.append(f"the coupling's {unlimited}, for which no limit is given")
        if isinstance(self.governing.convoy.method, StripTheory):
            not_judged.append("oblique seas, which need the panel method")
        not_judged.append("fatigue, impact, the structure round the pins, and the pusher's own strength and stability")
        return Verdict(
            subject="the coupling",
            passed=self.passed,
            judged=tuple(judged),
            not_judged=tuple(not_judged),
            reservations=self.warnings,
        )

    @property
    def _searched(self) -> list[loads.CaseLoads]:
        return [each for found in self.searches.values() for each in found.cases]

    def case(self, name: str, condition: str | None = None) -> loads.CaseLoads:
        """A case by its name; by default in its worst condition."""
        among = (
            self.cases if condition is None else self.conditions[choice(condition, self.conditions, "the condition")]
        )
        named = {each.case.name: each for each in among}
        return named[choice(name, named, "the case")]

    def shapes(self) -> dict[str, cq.Assembly]:
        return self.governing.shapes()


@dataclass(frozen=True, eq=False)
class Coupling:
    """Makes a `Vessel` the barge of a convoy, in each of its conditions.

    Args:
        convoy: Its barge has the vessel's hull and no weights. Those, and the density, come from each condition.
        conditions: By a condition's name, particulars that hold for the barge in that one alone.
    """

    convoy: Convoy
    service: Service
    cases: Sequence[PinCase] = ()
    _: KW_ONLY
    conditions: Mapping[str, Particulars] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if of_kind(self.convoy, Convoy, "the convoy").barge.weights:
            raise InputError("the convoy's barge has weights; leave them out, as the vessel's conditions give them")
        of_kind(self.service, Service, "the service")
        object.__setattr__(self, "cases", several(self.cases, PinCase, "cases"))
        object.__setattr__(self, "conditions", ReadOnlyDict(self.conditions))
        several(self.conditions.values(), Particulars, "conditions")

    def _study(self, states: Mapping[str, Equilibrium], progress: Progress | None) -> PinLoads:
        """From the vessel's state in each condition."""
        barge, convoys = self.convoy.barge, []
        for name in self.conditions:
            choice(name, states, "the condition")
        for name, state in states.items():
            if state.hull is not barge.hull:
                raise InputError("the convoy's barge is not the vessel's own hull; make its CoupledHull of that")
            given = self.conditions.get(name, Particulars())._over(barge.particulars)
            loaded = replace(barge, weights=[item.load for item in state.items], particulars=given)
            convoys.append(replace(self.convoy, barge=loaded, density=state.density, name=name))
        return _study(convoys, self.service, self.cases, progress)


def pin_loads(
    convoys: Convoy | Iterable[Convoy],
    service: Service,
    cases: Iterable[PinCase] = (),
    progress: Progress | None = None,
) -> PinLoads:
    """Run the ten cases, the user's own and the search on a convoy, or on one for each loading condition."""
    given = several(convoys, Convoy, "convoys")
    found = _study(given, of_kind(service, Service, "the service"), several(cases, PinCase, "cases"), progress)
    warn(found.warnings)
    return found


def _study(convoys: Sequence[Convoy], service: Service, own: Sequence[PinCase], progress: Progress | None) -> PinLoads:
    if len({convoy.pins for convoy in convoys}) != 1:
        raise InputError("the convoys must be one or more conditions of one design; give each the same pins")
    check_distinct([convoy.name for convoy in convoys], "convoys")
    check_distinct([*"ABCDEFGHIJ", *search.NAMES, *(case.name for case in own)], "cases")
    conditions, searches = {}, {}
    for convoy in steps(convoys, "Coupling", progress):
        with located(convoy.name):
            if convoy.rudders is None or convoy.bollard_pull is None:
                raise InputError("the ten cases need the pusher's rudders and bollard_pull; give both")
            statics = {held: steady.Statics(convoy, held) for held in (False, True)}
            cases = [*service._ten(convoy.rudders.angle), *own]
            conditions[convoy.name] = tuple(
                loads.evaluate(convoy, each, statics[each.held], progress) for each in cases
            )
            searches[convoy.name] = search.search(convoy, service, statics[service.held], progress)
    every = [each for row in (*conditions.values(), *(found.cases for found in searches.values())) for each in row]
    pins, said = convoys[0].pins, {text for each in every for text in each.warnings}
    swept = dict.fromkeys(text for each in searches.values() if each.response for text in each.response.warnings)
    checks = tuple(stress.checks(pins, every))
    unjudged = ", ".join(check.criterion for check in checks if check.limit is None)
    return PinLoads(
        service=service,
        cases=tuple(max(row, key=lambda each: each.shear) for row in zip(*conditions.values(), strict=True)),
        conditions=conditions,
        searches=searches,
        governing=max(every, key=lambda each: each.shear),
        checks=checks,
        uncertainty=_UNCERTAINTY[any(isinstance(convoy.method, StripTheory) for convoy in convoys)],
        assumptions=(
            *dict.fromkeys(text for convoy in convoys for text in convoy.assumptions),
            *[_FREE] * (not all(each.case.held for each in every)),
            *[f"no limit is given for the coupling's {unjudged}"] * bool(unjudged),
        ),
        warnings=(*_warnings(every), *(f"the search: {text}" for text in swept if text not in said)),
    )


def _warnings(every: Sequence[loads.CaseLoads]) -> Iterator[str]:
    """Each once, with the conditions and cases that it concerns, unless those are all, or all that have waves."""
    conditions = {each.convoy.name for each in every}
    wavy = {each.case.name for each in every if each.case.waves} - set(search.NAMES)
    for text in dict.fromkeys(text for each in every for text in each.warnings):
        concerned = [each for each in every if text in each.warnings]
        where = dict.fromkeys(each.convoy.name for each in concerned)
        names = dict.fromkeys(each.case.name for each in concerned)
        places = [" and ".join(where)] * (where.keys() != conditions)
        places += [f"case{'s' * (len(names) > 1)} {', '.join(names)}"] * (not wavy or not wavy <= names.keys())
        yield f"{', '.join(places)}: {text}" if places and len(concerned) < len(every) else text
