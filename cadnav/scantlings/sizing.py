"""The lightest stock that passes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, NamedTuple

from cadnav.errors import SolveError, located, warn
from cadnav.hull import display
from cadnav.progress import Progress
from cadnav.scantlings import entries
from cadnav.scantlings.check import Curves, Scantlings, checked_inputs, judged, surveyed
from cadnav.scantlings.choice import Choice
from cadnav.scantlings.craft import Craft
from cadnav.scantlings.elements import Sizes
from cadnav.scantlings.survey.whole import Survey
from cadnav.structure.members import Bulkhead
from cadnav.structure.model import Structure
from cadnav.units import Point
from cadnav.verdict import Verdict

if TYPE_CHECKING:
    import cadquery as cq

MOST_ROUNDS = 20


class Change(NamedTuple):
    """One group's stock, such as "plate 8", as it was given and as it is sized; and its most utilised check."""

    group: str
    before: str
    after: str
    governed_by: str


class Round(NamedTuple):
    """One layout on the way, in tonnes and metres.

    Attributes:
        mass, centre: Of its structure.
        moment: The largest in still water, kN·m, hogging positive; None without load curves.
        changed: The count of groups that it found too light or too heavy.
    """

    mass: float
    centre: Point
    displacement: float
    draft: float
    moment: float | None
    changed: int


@dataclass(frozen=True, eq=False)
class Sized(display.Shown):
    """What `size_scantlings` chose. Only what no size can mend, such as a bulkhead's place, may still fail.

    Attributes:
        rounds: From the structure as it was given.
    """

    structure: Structure
    scantlings: Scantlings
    changes: tuple[Change, ...] = field(repr=False)
    rounds: tuple[Round, ...] = field(repr=False)
    warnings: tuple[str, ...] = field(repr=False)

    @property
    def passed(self) -> bool:
        return self.scantlings.passed

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers, and what it does not."""
        verdict = self.scantlings.verdict
        others = (
            "stability, frame analysis, and the hull girder by a vessel's limits or by UR S11; analyse it for those"
        )
        return replace(verdict, not_judged=(others, *verdict.not_judged), reservations=self.warnings)

    def __str__(self) -> str:
        """The rounds, as a table."""
        lines = [
            f"{k:5}{mass:14.3f}{centre.x:9.3f}{displacement:17.3f}{draft:10.3f}{moment or 0.0:14.1f}{changed:9}"
            for k, (mass, centre, displacement, draft, moment, changed) in enumerate(self.rounds)
        ]
        return "\n".join(["Round  Structure, t     x, m  Displacement, t  Draft, m  Moment, kN·m  Changed", *lines])

    def shapes(self) -> dict[str, cq.Assembly]:
        return self.scantlings.shapes()


def size_scantlings(
    structure: Structure,
    craft: Craft,
    curves: Curves | Callable[[Structure], Curves] = None,
    progress: Progress | None = None,
) -> Sized:
    """Choose one plate or profile for each entry of each member, in each block between breaks, keeping the layout.

    Args:
        curves: As for `check_scantlings`; or a function that gives them for a structure, so that the displacement and
            the still-water moment follow its mass.
        progress: Called with the work in hand, the count done and the total.

    Raises:
        SolveError: Nothing in stock meets a requirement; the message names the member.
    """
    found = sized(structure, craft, curves, progress)
    warn(found.warnings)
    return found


def sized(
    structure: Structure, craft: Craft, curves: Curves | Callable[[Structure], Curves], progress: Progress | None
) -> Sized:
    """Each round chooses on the spans, loads and sections of the last. If that goes in a circle, sizes only rise."""
    fixed = tuple(curves) if isinstance(curves, Iterator) else curves

    def survey_of(each: Structure) -> Survey:
        return surveyed(each, craft, fixed(each) if callable(fixed) else fixed)

    checked_inputs(structure, craft)
    structure = structure._with(entries.parted(structure, _breaks(structure, craft)))
    tried, rounds, rising = list[Sizes](), list[Round](), False
    for count in range(MOST_ROUNDS):
        if progress:
            progress("Sizing", count, count + 2)
        survey = survey_of(structure)
        tried.append(survey.sizes)
        choice = Choice(survey, craft)
        if (chosen := choice.lightest(rising)) in tried[:-1]:
            rising, chosen = True, choice.lightest(True)
        rounds.append(_round(survey, chosen))
        if chosen == survey.sizes:
            break
        with located("with the sizes that the rule asks for"):
            structure = structure._with(entries.resized(structure, chosen))
    else:
        moving = next(choice.labels[group] for group in chosen if chosen[group] != survey.sizes[group])
        raise SolveError(f"the sizes did not settle in {MOST_ROUNDS} rounds: {moving} still changes; offer fewer sizes")
    found = judged(survey_of(structure._with(entries.joined(structure))), craft)
    if not found.passed:  # joined parts are laid a hair differently
        found = min(found, judged(survey, craft), key=lambda each: len(each.failures))
    return Sized(
        found.structure, found, tuple(_changes(choice, tried[0])), tuple(rounds), (*survey.inherited, *found.warnings)
    )


def _changes(choice: Choice, given: Sizes) -> Iterator[Change]:
    for group, label in choice.labels.items():
        check, stock = choice.governing(group), choice.built[group]
        why = f"{check.criterion} at {check.place}" + f", {check.load}" * bool(check.load) if check else ""
        yield Change(label, given.get(group, stock).name, stock.name, why)


def _round(survey: Survey, chosen: Sizes) -> Round:
    structure, form = survey.structure, survey.form
    moment = max((peak.value for each in form.curves for peak in (each.max_hog, each.max_sag)), key=abs, default=None)
    changed = sum(stock != survey.sizes[group] for group, stock in chosen.items())
    return Round(structure.mass, structure.centre, form.displacement, form.draft, moment, changed)


def _breaks(structure: Structure, craft: Craft) -> list[float]:
    given = craft.breaks
    if given is None:
        given = [at for each in structure.members if isinstance(each, Bulkhead) for at in each.at]
    with located("the breaks"):
        return [structure._grid.place(at) for at in given]
