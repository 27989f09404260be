"""Where labels stand: each is a distance, or a number to be multiplied by a spacing."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from cadnav.errors import InputError, finite, located
from cadnav.files.offsets.labels import Label, label
from cadnav.files.offsets.lengths import ASK_FOR_DIMENSIONS, Lengths, Series
from cadnav.files.offsets.numbers import METRES, Length, Settled, typed
from cadnav.files.offsets.options import TableOptions
from cadnav.files.offsets.sheet import Cell
from cadnav.files.offsets.spacings import stated_spacing, uneven_spacing
from cadnav.hull.offsets import check_counts
from cadnav.hull.source import Account

USUAL_LAST_STATIONS = (10.0, 20.0, 40.0)
MAX_OVERHANG = 1.1  # the highest station number over that of the perpendicular
MIN_EVEN_STEPS = 4  # fewer equal steps between distances do not show that all were meant to be equal

_OPTIONS = {"station": "station_spacing", "frame": "station_spacing", "waterline": "waterline_spacing"}
_BY_DIMENSIONS = "by the dimensions given"
_NUMBERED = {"station", "frame", "waterline", "buttock"}


class Ruler:
    """The labels of the stations, frames, waterlines or buttocks.

    Args:
        head: The kind of their heading. Under "x", "y" or "z" they are distances.
    """

    def __init__(self, kind: str, series: Series, head: str, lengths: Lengths, options: TableOptions) -> None:
        self._series, self._lengths = series, lengths
        self._what = (
            "x" if head == "x" else {"x": "a station", "y": "a buttock's y", "z": "a waterline's z"}[series.axis]
        )
        self._labels = [self._label(cell) for cell in series.cells]
        kinds = {head, *(each.kind for each in self._labels)}
        self._kind = "frame" if kind == "station" and "frame" in kinds else kind
        self._named = bool(kinds & _NUMBERED) and not series.unit
        self._measured = self._are_distances(kinds)
        self._option = _OPTIONS.get(kind)
        self._taken: list[str] = []
        self._numbers = self._numbered()
        flat = [number for numbers in self._numbers for number in numbers]
        self._steps = [abs(b - a) for a, b in pairwise(flat) if a != b]
        self._counted = not self._measured and self._count(flat)
        given = getattr(options, self._option) if self._option else None
        if self._measured and self._option and series.cells:
            options.refuse(
                lengths.sheet.place(series.cells[0]), f"a table that gives each {kind}'s position", self._option
            )
        self._whence = "from its notes" if given is None else "as given"
        self._stated = stated_spacing(lengths.words, self._kind)
        self._uneven = self._uneven_note()
        self._given = (
            None if given is None else typed(given) if isinstance(given, str) else Length(Settled(float(given)), "")
        )

    @property
    def spacing(self) -> Length | None:
        """Frames are numbered one by one. A note on stations numbered 0, 5, 10 could mean either step."""
        plain = self._kind == "frame" or min(self._steps, default=0.0) <= 1.0 or self._repeats(self._stated)
        return self._given or (self._stated if self._counted and plain and not self._uneven else None)

    def check_even(self) -> None:
        """Refuse a numbering whose notes give several spacings, unless the user has chosen one."""
        if self._uneven and self.lacks:
            raise InputError(self._uneven_problem("so their numbers do not place them"))

    @property
    def lacks(self) -> tuple[str, str] | None:
        """What is numbered but has no spacing, and the cure."""
        if not self._counted or self.spacing:
            return None
        first, last = self._series.cells[0].text, self._series.cells[-1].text
        return f"the {self._kind}s ({first!r} to {last!r})", self._option or "each buttock's distance, as in 'B 0.5 m'"

    @property
    def numbers(self) -> list[float]:
        """The numbers of all the labels, as they are written."""
        return [number for numbers in self._numbers for number in numbers]

    @property
    def is_station_numbering(self) -> bool:
        """Whether the labels number stations, which divide the length evenly as frames need not."""
        return self._counted and self._kind == "station"

    def take_as_distances(self) -> None:
        """Assume that labels which might be a numbering are distances, unless a spacing is known."""
        if not self.spacing:
            self._counted = False

    def take_as_ratios(self) -> None:
        """Take it that the labels are positions, which the table's lengths will scale."""
        self._counted = False
        self._measured = True
        self._stated = None

    def spread_over(self, length: float) -> None:
        """Space numbered stations so that the perpendiculars are `length` metres apart.

        The perpendiculars are the stations labelled AP and FP. Failing those they are stations 0 and 10, 20 or 40, if
        the table goes little further. Otherwise they are the first and the last.
        """
        numbers = self.numbers
        labelled = zip(self._numbers, self._labels, self._series.cells, strict=True)
        ends = [own[0] for own, each, cell in labelled if each.end and "p" in cell.text.lower()]
        if len(set(ends)) != 2:
            ends = [min(numbers), max(numbers)]
            for last in USUAL_LAST_STATIONS:
                if {0.0, last} <= set(numbers) and max(numbers) <= MAX_OVERHANG * last:
                    ends = [0.0, last]
        first, last = min(ends), max(ends)
        if first < last:
            self._given = Length(Settled(length / (last - first)), "m")
            self._whence = _BY_DIMENSIONS
            self._taken.append(f"stations {first:g} and {last:g} are L = {length:g} m apart")

    def metres(self, account: Account) -> list[list[float]]:
        """The positions of each label; it has several if it stands for a run of stations."""
        series, lengths, spacing = self._series, self._lengths, self.spacing
        account.assumptions += self._taken
        if series.axis == "x":
            account.warnings += self._mistyped_repeats()
        if spacing and not self._repeats(spacing):
            step = lengths.spacing(spacing, series.axis, series.cells[0]._replace(text=spacing.digits))
            are_distances = spacing.value == 1.0 and not spacing.unit
            if self._uneven and not are_distances:
                account.warnings.append(self._uneven_problem(f"but {step:g} m was used throughout"))
            account.notes.append(
                f"the {self._kind}s are numbered, {step:g} m apart ({self._whence}), with number 0 at {series.axis} = 0"
            )
            return [[number * step for number in numbers] for numbers in self._numbers]
        if spacing and self._given:
            account.warnings.append(
                f"the {self._kind}s' labels already step by {spacing.value:g}, so they were taken as distances and "
                f"not multiplied by {self._option}"
            )
        elif not self._measured and series.cells:
            account.assumptions.append(f"the {self._kind}s' labels are distances, not numbers")
            if self._stated and self._steps and not self._steps_by(self._stated):
                account.warnings.append(
                    f"a note gives the {self._kind}s a spacing of {self._stated.value:g}, but their labels were taken "
                    f"as distances; if they are numbers, give {self._option or 'their distances'}"
                )
        self._note_unit()
        return [
            [
                lengths.metres(number, (each.length.unit if each.length else "") or series.unit, series.axis, cell)
                for number in numbers
            ]
            for numbers, each, cell in zip(self._numbers, self._labels, series.cells, strict=True)
        ]

    def _uneven_note(self) -> str:
        """Any note that gives a numbering several spacings. Half stations, numbered as such, keep to one."""
        uneven = uneven_spacing(self._lengths.words, self._kind) if self._counted else None
        if uneven is None or self._repeats(self._stated):
            return ""
        steps = {round(step, 2) for step in self._steps}
        return "" if {round(ratio, 2) for ratio in uneven.ratios} <= steps else uneven.text

    def _uneven_problem(self, consequence: str) -> str:
        axis = self._series.axis
        return (
            f"{self._lengths.sheet.name}: the note {self._uneven!r} gives the {self._kind}s more than one spacing, "
            f"{consequence}; add a {'column' if axis == 'x' else 'row'} headed {axis} with the position of each"
        )

    def _mistyped_repeats(self) -> list[str]:
        """A warning for a label that comes twice beside the only gap in even steps, as in 3, 4, 4, 6."""
        numbers = self.numbers
        cells = [cell for own, cell in zip(self._numbers, self._series.cells, strict=True) for _ in own]
        steps = [round(after - before, 6) for before, after in pairwise(numbers)]
        counts = Counter(step for step in steps if step)
        if not counts:
            return []
        usual, count = counts.most_common(1)[0]
        is_even = self.is_station_numbering or (len(counts) == 2 and count >= MIN_EVEN_STEPS)
        if not is_even or counts[2.0 * usual] != 1:
            return []
        gap = steps.index(2.0 * usual)
        for repeat, suspect in ((gap - 1, gap), (gap + 1, gap + 1)):
            if 0 <= repeat < len(steps) and steps[repeat] == 0.0:
                missing = numbers[gap] + usual
                return [
                    f"{self._lengths.sheet.place(cells[suspect])}: {cells[suspect].text!r} comes twice and {missing:g} "
                    f"is missing, which was read as a step in the hull; if this {self._kind} is {missing:g}, correct it"
                ]
        return []

    def _label(self, cell: Cell) -> Label:
        found = label(cell.text)
        if not found or not (found.length or found.run or found.end):
            raise self._lengths.unreadable(cell, self._what)
        return found

    def _are_distances(self, kinds: set[str]) -> bool:
        """`WL 2` is a number even under a heading of z, so it may not stand among heights."""
        given = [
            (each, cell)
            for each, cell in zip(self._labels, self._series.cells, strict=True)
            if each.length and each.length.digits.strip("0.,") and not each.end
        ]
        by_name = [cell for each, cell in given if each.kind in _NUMBERED and each.length and not each.length.unit]
        has_unit = any(each.length and each.length.unit for each in self._labels)
        said = has_unit or bool(kinds & set("xyz")) or bool(self._series.unit and self._series.axis != "x")
        if said and 0 < len(by_name) < len(given):
            raise InputError(
                f"{self._lengths.sheet.place(by_name[0])}: {by_name[0].text!r} is a number among distances; "
                "give its position as the others have theirs"
            )
        return said and not by_name

    def _count(self, numbers: list[float]) -> bool:
        """Whether the labels look like a numbering, which must not be taken for metres."""
        if not self._steps:
            return self._named and any(0.0 < number < 100.0 and number.is_integer() for number in numbers)
        whole, quarters = (np.mean([(number * parts).is_integer() for number in numbers]) > 0.6 for parts in (1, 4))
        if max(self._steps) <= 1.0:
            if (
                self._series.axis != "x"
                and not self._named
                and not any((1.0 / step).is_integer() for step in self._steps)
            ):
                return False  # a numbering would not step over its whole numbers
            return bool(quarters or (self._named and self._series.axis == "x"))
        usual = Counter(self._steps).most_common(1)[0][0]
        return bool((quarters and usual in (1.0, 2.0)) or (whole and self._named and min(self._steps) < 100.0))

    def _repeats(self, spacing: Length | None) -> bool:
        """Whether the labels already step by the spacing, as distances do."""
        steps = [math.isclose(step, spacing.value, rel_tol=1e-6) for step in self._steps] if spacing else []
        is_derived = self._whence == _BY_DIMENSIONS
        return spacing is not None and spacing.value != 1.0 and 2 * sum(steps) > len(steps) and not is_derived

    def _steps_by(self, spacing: Length) -> bool:
        """Whether any two labels are the spacing apart, whatever the units of each."""
        units = [METRES[spacing.unit]] if spacing.unit else METRES.values()
        ratios = {own / unit for own in METRES.values() for unit in units}
        return any(
            math.isclose(step * ratio, spacing.value, rel_tol=1e-2) for step in set(self._steps) for ratio in ratios
        )

    def _note_unit(self) -> None:
        """Plain distances take the unit in which they step by the spacing that a note gives."""
        stated = self._stated
        if not (stated and stated.unit and self._steps and (self._lengths.has_feet_and_inches or not self._measured)):
            return
        usual = Counter(self._steps).most_common(1)[0][0]
        for unit in ("in", "ft") if self._lengths.has_feet_and_inches else (stated.unit,):
            if math.isclose(usual * METRES[unit], stated.value * METRES[stated.unit], rel_tol=1e-6):
                self._lengths.noted(self._series.axis, unit)

    def _numbered(self) -> list[list[float]]:
        cells, texts = self._series.cells, {cell.text for cell in self._series.cells}
        numbers, count = [], 0
        for each, cell in zip(self._labels, cells, strict=True):
            numbers.append(own := self._own(each, cell, texts))
            with located(self._lengths.sheet.place(cell)):
                check_counts(count := count + len(own), 0, 0)
                finite(sum(own), self._what)
        known = [own for own in numbers if own]
        if known and known[0][0] > known[-1][0]:
            numbers = [own[::-1] for own in numbers]
        for k in range(len(numbers)):
            numbers[k] = numbers[k] or [self._perpendicular(k, numbers)]
        return numbers

    def _own(self, each: Label, cell: Cell, texts: set[str]) -> list[float]:
        """`4,5` is two stations, unless 4 or 5 has a row of its own or decimal commas leave that open."""
        run, place = each.numbers, self._lengths.sheet.place(cell)
        if run and self._series.axis == "x" and not self._measured:
            if not each.length or len(run) > 2:
                return run
            if run[1] == run[0] + 1.0 and not texts & {f"{number:g}" for number in run}:
                if self._lengths.sign == ",":
                    raise InputError(
                        f"{place}: {cell.text!r} may be one station or two; write {run[0]:g}-{run[1]:g}, or head with x"
                    )
                return run
        if each.run and not each.length:
            raise self._lengths.unreadable(cell, self._what)
        if not each.length:
            return []
        if each.length.digits.count(".") == 1 and "," not in each.length.digits and not each.length.may_be_thousands:
            return [each.length.value]  # a label that is typed as text keeps its point among decimal commas
        return [self._lengths.number(each.length, cell, self._what)]

    def _perpendicular(self, k: int, numbers: list[list[float]]) -> float:
        """A perpendicular with no number, at an end of the table, has the next whole one."""
        cell, flat = self._series.cells[k], [number for own in numbers for number in own][:: 1 if k else -1]
        if k in (0, len(numbers) - 1) and len(flat) > 1 and not self._measured and "p" in cell.text.lower():
            last, step = flat[-1], flat[-1] - flat[-2]
            if step and (last % 1.0 or (abs(step) <= 2.0 and last % 10.0)):
                way = math.copysign(1.0, step)
                number = (
                    last + step if abs(step) == 2.0 and not last % 1.0 else way * (math.floor(way * last) + 1) + 0.0
                )
                self._taken.append(f"{cell.text} is station {number:g}")
                return number
        raise InputError(
            f"{self._lengths.sheet.place(cell)}: nothing says where {cell.text!r} stands; put its number beside it, "
            f"as in '{cell.text} 10', or give every station's x"
        )


def check_spaced(rulers: Sequence[Ruler], lengths: Lengths) -> None:
    """Ask at once for every spacing that is lacking."""
    for ruler in rulers:
        ruler.check_even()
    if lacking := [ruler.lacks for ruler in rulers if ruler.lacks]:
        what, cures = (" and ".join(each) for each in zip(*lacking, strict=True))
        problem = f"{what} are numbered, with no spacing; give {cures}, or 1 for labels that are distances"
        widest = max(lengths.values("y", with_labels=False), default=0.0)
        if widest in (0.5, 1.0, 100.0) and not lengths.dimensions:
            problem += f". If the offsets are ratios, {ASK_FOR_DIMENSIONS}"
        raise InputError(f"{lengths.sheet.name}: {problem}")
