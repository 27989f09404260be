"""The lengths of one table: its decimal sign, its units, and each cell in metres."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cadnav.errors import InputError
from cadnav.files.offsets import remarks
from cadnav.files.offsets.labels import label
from cadnav.files.offsets.numbers import FEET_AND_INCHES, FRACTION, METRES, Length, Settled, length
from cadnav.files.offsets.sheet import Cell, Sheet
from cadnav.hull.offsets import Offsets
from cadnav.hull.source import Account, Source

MOST_SLENDER = 300.0  # the largest of length, breadth and depth over the least; more points to a wrong unit
AXES = {"x": "distances along the hull", "y": "half-breadths", "z": "heights"}
ASK_FOR_DIMENSIONS = "give the option dimensions, which is the hull's length, breadth and draft: L, B and T"
_METRIC = {"m", "cm", "mm"}


class Scale(NamedTuple):
    """How the non-dimensional numbers along one axis become lengths."""

    metres: float  # the length that the number 1 stands for
    meaning: str  # such as "fractions of L = 30 m"


class Series(NamedTuple):
    """Cells along one axis that share a heading."""

    axis: str
    cells: Sequence[Cell]
    unit: str = ""  # as the heading gives it
    labels: bool = False  # they may have words beside their numbers


def overall_size(offsets: Offsets) -> tuple[float, float, float]:
    """The greatest length, breadth and depth of the offsets, m."""
    points = np.vstack([station.outline for station in offsets.stations])
    return offsets.stations[-1].x - offsets.stations[0].x, 2.0 * points[:, 0].max(), np.ptp(points[:, 1])


class Lengths:
    """Looks over all of a table's numbers, and then reads any one.

    Args:
        words: The titles, notes and comments.
        given: The user's units.
        decimal: The user's decimal sign, which allows the other between thousands.
    """

    def __init__(
        self, sheet: Sheet, every: Sequence[Series], words: str, given: str | None, decimal: str | None
    ) -> None:
        self.sheet, self.words, self._given, self._decimal = sheet, words, given, decimal
        self._written: dict[str, set[str]] = {axis: set() for axis in AXES}
        self._stated = remarks.stated_units(words)
        self._chosen: dict[str, tuple[str, str]] = {}  # by axis, the unit of a plain number and where that came from
        self._found: dict[str, dict[Length, Cell]] = {axis: {} for axis in AXES}
        self._spacing_unit = ""
        self._by_series = [(series, self._lengths_in(series)) for series in every]
        self._scales: dict[str, Scale] = {}  # by axis
        self.dimensions: dict[str, float] = {}  # "L", "B" and "T" in metres, if the table is non-dimensional
        for series, found in self._by_series:
            self._found[series.axis].update(found)
            self._written[series.axis] |= {series.unit, *(each.unit for each in found)} - {"", FRACTION}
            if not (series.labels or series.unit or given):
                self._check_alike(found)
        self.sign = decimal or self._first_sign()
        self._check_given()
        self._doubts = self._thousands()
        if self.has_feet_and_inches and re.search("sixteenth|16th", words, re.IGNORECASE):
            raise InputError(
                f"{sheet.name}: its notes speak of sixteenths, but 2-8-6 is read as eighths; write 2'-8 3/8\""
            )

    @property
    def has_feet_and_inches(self) -> bool:
        return any(FEET_AND_INCHES in units for units in self._written.values())

    @property
    def given_unit(self) -> float:
        """The length of the user's unit, m; 1 if none was given."""
        return METRES[self._given or "m"]

    @property
    def is_unit_assumed(self) -> bool:
        """Whether any number read so far was taken as metres because nothing gave its unit."""
        return any(why == "assumed" for _, why in self._chosen.values())

    @property
    def first_fraction(self) -> str:
        """The first cell such as 25% or 0.25T; empty if there is none."""
        cells = (cell for found in self._found.values() for each, cell in found.items() if each.unit == FRACTION)
        return next((cell.text for cell in cells), "")

    def has_unit(self, axis: str) -> bool:
        """Whether cells, headings or a note give a unit to all of this axis in particular.

        The unit of one column, such as `Deck height (m)`, says nothing of the others.
        """
        if self._stated[axis]:
            return True
        has_plain_numbers = False
        for series, found in self._by_series:
            if series.axis != axis:
                continue
            has_own_unit = bool({series.unit, *(each.unit for each in found)} - {"", FRACTION})
            if has_own_unit and (series.labels or not series.cells):
                return True
            if found and not has_own_unit:
                has_plain_numbers = True
        return bool(self._written[axis]) and not has_plain_numbers

    def largest_with_unit(self, axis: str) -> float:
        """The largest of the numbers along an axis that have a unit of their own, m; 0 if none has."""
        sizes = [0.0]
        for series, found in self._by_series:
            for each, cell in found.items() if series.axis == axis else ():
                unit = each.unit or series.unit
                if unit not in ("", FRACTION):
                    sizes.append(self.number(each, cell, "a number") * METRES[unit])
        return max(sizes)

    def values(self, axis: str, *, with_labels: bool) -> list[float]:
        """The different numbers along an axis that have no unit of their own, as they are written."""
        values = []
        for series, found in self._by_series:
            if series.axis == axis and (with_labels or not series.labels):
                for each, cell in found.items():
                    if (each.unit or series.unit) in ("", FRACTION):
                        values.append(self.number(each, cell, "a number"))
        return values

    def set_dimensions(self, dimensions: Sequence[float]) -> dict[str, float]:
        """Take L, B and T in the user's unit, and return them in metres by those names."""
        self.dimensions = {name: size * self.given_unit for name, size in zip("LBT", dimensions, strict=True)}
        return self.dimensions

    def set_scale(self, axis: str, scale: Scale) -> None:
        """Read the plain numbers along this axis as ratios."""
        self._scales[axis] = scale

    def number(self, found: Length, cell: Cell, what: str) -> float:
        digits = found.digits
        if isinstance(digits, Settled):
            return float(digits)
        other = "." if self.sign == "," else ","
        if self._decimal and re.fullmatch(rf"[+-]?[1-9]\d{{0,2}}(\{other}\d{{3}})+(\{self.sign}\d*)?", digits):
            digits = digits.replace(other, "")
        if other in digits or digits.count(self.sign or ".") > 1:
            raise InputError(
                f"{self.sheet.place(cell)}: {what} is {cell.text!r}, but other numbers have {self.sign!r} as their "
                "decimal sign; use one sign throughout, and give the option decimal if another parts thousands"
            )
        return float(digits.replace(",", "."))

    def read(self, cell: Cell, series: Series, what: str) -> float:
        """In metres."""
        if not (found := length(cell.text)):
            raise self.unreadable(cell, what)
        return self.metres(self.number(found, cell, what), found.unit or series.unit, series.axis, cell)

    def metres(self, value: float, unit: str, axis: str, cell: Cell) -> float:
        """A value in its own unit or, with none, in that of its axis."""
        if not value:
            return 0.0
        if axis in self._scales and unit in ("", FRACTION):
            return value * self._scales[axis].metres
        if unit == FRACTION:
            raise InputError(f"{self.sheet.place(cell)}: {cell.text!r} is a ratio among lengths; write them alike")
        return value * METRES[unit or self._unit(axis, cell)]

    def spacing(self, spacing: Length, axis: str, cell: Cell) -> float:
        """In metres. Its unit is no evidence of the table's, but forbids assuming another."""
        if spacing.unit == FRACTION:
            if not self.dimensions:
                raise InputError(f"{self.sheet.name}: a spacing is a ratio; {ASK_FOR_DIMENSIONS}")
            return spacing.value * self.dimensions["L" if axis == "x" else "T"]
        if self.dimensions:
            return spacing.value * (METRES[spacing.unit] if spacing.unit else self.given_unit)
        if spacing.unit not in ("", "m"):
            self._spacing_unit = spacing.unit
        return self.metres(spacing.value, spacing.unit, axis, cell)

    def noted(self, axis: str, unit: str) -> None:
        """Take it that a note gives this axis its unit."""
        self._stated[axis] = {unit}

    def unreadable(self, cell: Cell, what: str) -> InputError:
        cure = "give a plain, finite number"
        if cell.text.startswith("="):
            cure = "the formula has no result stored, so open the workbook in a spreadsheet program and save it"
        elif re.match(r"\d{4}-\d\d-\d\d|\d\d?([./])\d\d?\1\d\d|\d\d?-[A-Za-z]{3}", cell.text):
            cure = "a spreadsheet has made a date of it, so format the cells as text and type them again"
        return InputError(
            f"{self.sheet.place(cell)}: {what} is {repr(cell.text[:40]) if cell.text else 'blank'}; {cure}"
        )

    def source(self, offsets: Offsets, bow: str | None, read_as: str, account: Account) -> Source:
        """The offsets, with an account of how their numbers were read. `read_as` opens the first note."""
        units = {axis: {*self._written[axis], *self._chosen.get(axis, ())[:1]} for axis in AXES}
        every = set().union(*units.values())
        by_axis = {axis: f"in {' or '.join(sorted(own))}" for axis, own in units.items() if own}
        for axis, scale in self._scales.items():
            others_in = f" or, where so marked, {by_axis[axis]}" if axis in by_axis else ""
            by_axis[axis] = f"as {scale.meaning}{others_in}"
        said = ", ".join(f"{AXES[axis]} {by_axis[axis]}" for axis in AXES if axis in by_axis)
        reasons = [why for _, why in self._chosen.values()]
        if self._scales:
            reasons.append("by the dimensions given")
        origins = " and ".join(dict.fromkeys(reasons)) or "from the table"
        commas = ", with decimal commas" if self.sign == "," else ""
        in_short = f"in {min(every)}" if len(every) == 1 and not self._scales else said
        account.notes.insert(0, f"{read_as}{commas}, {in_short} ({origins})")
        account.warnings += self._doubts
        for axis, (unit, why) in self._chosen.items():
            if others := (self._stated[axis] or self._stated[""]) - {unit, FEET_AND_INCHES}:
                account.warnings.append(
                    f"{self.sheet.name}: its notes say {min(others)}, but the {AXES[axis]} were read in {unit} ({why})"
                )
                break
        size = overall_size(offsets)
        if max(size) > MOST_SLENDER * min(size):
            doubt = (
                f"{self.sheet.name}: with {said} the hull is {size[0]:g} × {size[1]:g} × {size[2]:g} m; "
                "give each its own unit in the header, or in a note such as 'half-breadths in mm'"
            )
            if len(every) > 1:
                raise InputError(doubt)
            account.warnings.append(doubt)
        unit_of_height = METRES[min(units["z"] or every or {"m"})]
        if "z" in self._scales:
            unit_of_height = self._scales["z"].metres
        return Source(offsets, unit_of_height, self.is_unit_assumed, bow)

    def _lengths_in(self, series: Series) -> dict[Length, Cell]:
        cells = {(type(cell.text), cell.text): cell for cell in reversed(series.cells)}.values()
        if series.labels:
            found = [(named.length if (named := label(cell.text)) else None, cell) for cell in cells]
        else:
            found = [(length(cell.text), cell) for cell in cells]
        return {each: cell for each, cell in sorted(found, key=lambda entry: entry[1].line) if each}

    def _first_sign(self) -> str:
        """The first decimal sign among the offsets or, failing that, among the labels; empty if there is none."""
        for _, found in sorted(self._by_series, key=lambda entry: (entry[0].labels, "zyx".index(entry[0].axis))):
            for each in found:
                for sign in ",.":
                    if sign in each.digits and not isinstance(each.digits, Settled):
                        return sign
        return ""

    def _check_alike(self, found: dict[Length, Cell]) -> None:
        """A unit in one cell says nothing of the next."""
        marked = [cell for each, cell in found.items() if each.unit]
        plain = [cell for each, cell in found.items() if not each.unit and each.digits.strip("0.,")]
        if marked and plain:
            odd, other = (cells[0] for cells in sorted((marked, plain), key=len))
            raise InputError(
                f"{self.sheet.place(odd)}: a length is {odd.text!r} where others are such as {other.text!r}; "
                "write them alike, or give the units of the plain numbers"
            )

    def _check_given(self) -> None:
        """The user's units may fill in for the table's, as for half-breadths in mm under waterlines in m."""
        written = set().union(*self._written.values())
        if self._given and (others := written - {self._given}):
            alike = len({unit in _METRIC for unit in (*written, self._given)}) == 1
            if not (alike and (self.has_feet_and_inches or not all(self._written.values()))):
                raise InputError(
                    f"{self.sheet.name}: the header is in {min(others)} but the units were given as {self._given!r}; "
                    "leave out the wrong one"
                )

    def _unit(self, axis: str, cell: Cell) -> str:
        if axis not in self._chosen:
            units, why = self._units_for(axis)
            if len(units) > 1 or FEET_AND_INCHES in units:
                raise InputError(
                    f"{self.sheet.place(cell)}: {cell.text!r} has no unit, and the table has "
                    f"{' and '.join(sorted(units))}; give the units of its plain numbers"
                )
            self._chosen[axis] = min(units), why
        unit, why = self._chosen[axis]
        if why == "assumed" and self._spacing_unit:
            raise InputError(f"{self.sheet.name}: a spacing is in {self._spacing_unit}; give the table's units too")
        return unit

    def _units_for(self, axis: str) -> tuple[set[str], str]:
        own, written, general = self._written[axis], set().union(*self._written.values()), self._stated[""]
        if len(own) == 1 and FEET_AND_INCHES not in own:
            return own, "from its header"
        if self._given:
            return {self._given}, "as given"
        if self._stated[axis]:
            return self._stated[axis], "from its notes"
        # Waterlines headed in metres often stand over offsets in mm, as a title says and their size shows.
        if written and not (written == {"m"} and general == {"mm"} and self._largest(axis) > 500.0):
            return written, "from its header"
        if stated := general or set().union(*self._stated.values()):
            return stated, "from its notes"
        if word := remarks.mentioned_unit(f"{self.words}\n{self.sheet.elsewhere}"):
            where = "beside this table" if word in self.words else "of this workbook"
            raise InputError(
                f"{self.sheet.name}: the text {where} says {word!r} but no units were given; give the units"
            )
        return {"m"}, "assumed"

    def _largest(self, axis: str) -> float:
        return max((abs(self.number(each, cell, "a length")) for each, cell in self._found[axis].items()), default=0.0)

    def _thousands(self) -> list[str]:
        """A doubt, if every decimal sign in the table could as well part thousands."""
        signed = {
            axis: {each: cell for each, cell in found.items() if self.sign in each.digits and type(each.digits) is str}
            for axis, found in self._found.items()
        }
        if self._decimal or not self.sign or not all(each.may_be_thousands for own in signed.values() for each in own):
            return []
        in_mm = "mm" in {self._given}.union(*self._written.values(), *self._stated.values())
        doubts = []
        for axis, own in signed.items():
            for cell in list(own.values())[:1]:
                doubt = (
                    f"{self.sheet.place(cell)}: the {self.sign!r} in {cell.text!r} may be a decimal sign or may part "
                    "thousands; give the option decimal, as '.' or ','"
                )
                if self._largest(axis) >= max(100.0, 3.0 * max(each.value for each in own)):
                    raise InputError(doubt)
                doubts += [doubt] * (in_mm or self.sign == self.sheet.delimiter)
        return doubts[:1]
