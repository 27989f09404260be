"""Non-dimensional offsets: which of a table's numbers are ratios, and of what length.

A heading such as `x/L` or `2y/B` says so. Without one, the range of the numbers tells: stations that run from 0 to 1
are fractions of the length, and half-breadths that reach 100 are percentages of half the breadth.
"""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from cadnav.errors import InputError
from cadnav.files.offsets import remarks
from cadnav.files.offsets.labels import Ratio, heading, line_kind, quotients_in, ratios_in
from cadnav.files.offsets.lengths import ASK_FOR_DIMENSIONS, AXES, Lengths, Scale, overall_size
from cadnav.files.offsets.options import TableOptions
from cadnav.files.offsets.ruler import Ruler
from cadnav.hull.offsets import Offsets
from cadnav.hull.source import Account

# A hull's greatest length or breadth, over the L or B that it is known by. Overhangs and flare make it more than 1.
MIN_EXTENT = 0.8
MAX_EXTENT = 1.36
MAX_HEIGHT = 3.0  # the highest offset over the draft, for heights that have no heading
MIN_PERCENT = 10.0  # ratios that reach this are percentages
MAX_NUMBER = 50.0  # labels that reach this are percentages rather than a numbering
EXACT = 0.02  # the relative tolerance on a number that should be 1, 0.5 or 100

_OWN_DIMENSION = {"x": "L", "y": "B", "z": "T"}
_EXAMPLES = {"x": "x/L", "y": "y/B or 2y/B", "z": "z/T"}
_PARTS = {1.0: "fractions", 100.0: "percentages", 1000.0: "thousandths"}
_BY_WATERLINE = re.compile(
    r"\b(?:fractions?|ratios?|percent\w*) of [^\n]{0,40}\b(?:each|that|its|the same) water ?line"
    r"|^\W{0,9}max\w{0,4}\W{1,3}half\W{0,3}(?:beam|breadth)s?(?:\W{1,3}[01]?[.,]\d+\b|\W{1,3}1\b){3}",
    re.IGNORECASE | re.MULTILINE,
)


class _Reference(NamedTuple):
    """The length that the numbers along one axis are ratios of."""

    dimension: str  # "L", "B", "T" or "D"
    is_half: bool = False
    whole: float = 1.0  # the number that stands for all of that length, such as 100

    def scale(self, sizes: Mapping[str, float]) -> Scale:
        metres = sizes[self.dimension] / 2.0 if self.is_half else sizes[self.dimension]
        name = f"{self.dimension}/2" if self.is_half else self.dimension
        return Scale(metres / self.whole, f"{_PARTS[self.whole]} of {name} = {metres:g} m")


def scale_ratios(
    lengths: Lengths, headings: Sequence[str], rulers: Mapping[str, Ruler], options: TableOptions, account: Account
) -> None:
    """Give `lengths` and `rulers` the scale of each axis whose numbers are ratios.

    Args:
        lengths: The table's numbers.
        headings: The headings of the rows and columns that are read.
        rulers: By axis, the labels that may be a numbering.
        options: The user's options, of which `dimensions` is used.
        account: Gains what had to be assumed.

    Raises:
        InputError: The table is non-dimensional and `dimensions` is not given, or the other way round.
    """
    name = lengths.sheet.name
    evidence = _evidence(lengths, headings)
    if options.dimensions is None:
        if _are_all_of_length(headings):
            account.warnings.append(f"{name}: {evidence}, so the hull is a model whose L is 1; {ASK_FOR_DIMENSIONS}")
        elif evidence:
            raise InputError(f"{name}: {evidence}; {ASK_FOR_DIMENSIONS}, or reword that if they are lengths")
        return
    by_waterline = _BY_WATERLINE.search(lengths.words)
    if by_waterline:
        raise InputError(
            f"{name}: {by_waterline[0]!r} gives each waterline a greatest half-breadth of its own; multiply each "
            "waterline's offsets by that, and take those words out"
        )

    _check_one_reference(name, headings)
    sizes = dict(lengths.set_dimensions(options.dimensions))
    sizes["D"] = sizes["T"]
    stated = {ratio.axis: ratio for ratio in quotients_in(lengths.words) if not lengths.has_unit(ratio.axis)}
    stated |= {ratio.axis: ratio for text in headings for ratio in ratios_in(text)}
    values = {axis: _plain_values(lengths, axis, rulers.get(axis), axis in stated) for axis in AXES}
    found: dict[str, _Reference | None] = dict.fromkeys(AXES)
    are_distances = False
    if values["x"]:
        found["x"] = _along(values["x"], stated.get("x"), rulers.get("x"), sizes["L"] / lengths.given_unit)
        if found["x"] is None and "x" in rulers and rulers["x"].is_station_numbering:
            rulers["x"].spread_over(sizes["L"])
        elif found["x"] is None:
            are_distances = True
    if values["y"]:
        must_be_exact = not evidence and (are_distances or lengths.has_unit("x"))
        found["y"] = _across(lengths, max(values["y"]), stated.get("y"), sizes, must_be_exact, account)
    if values["z"] and ("z" in stated or not are_distances):
        found["z"] = _up(lengths, values["z"], stated.get("z"), rulers.get("z"), found["y"])
        if found["z"] and "z" not in stated and _would_rise_above_deck(lengths, values["z"], found["z"], sizes):
            found["z"] = None

    if not any(found.values()):
        raise InputError(
            f"{name}: the option dimensions is for offsets that are ratios, and these are lengths; leave it out, and "
            "use scale or scale_to for a hull of another size"
        )
    for axis, reference in found.items():
        if reference is None:
            continue
        scale = reference.scale(sizes)
        lengths.set_scale(axis, scale)
        if axis in rulers and not rulers[axis].spacing:
            rulers[axis].take_as_ratios()
        if axis not in stated or not stated[axis].dimension:
            account.assumptions.append(f"the {AXES[axis]} are {scale.meaning}, by the range of their numbers")
        if reference.dimension == "D":
            account.assumptions.append(
                f"the depth D was taken as {sizes['D']:g} m, the third of the dimensions given, because the table has "
                f"{stated[axis].text!r}; that number must be the depth, not the draft"
            )
        naming = [text for text in headings if any(ratio.axis == axis for ratio in ratios_in(text))]
        if naming and all(line_kind(text) is not None for text in naming):
            doubt = f"all {AXES[axis]} with no unit are {scale.meaning}, as those under {naming[0]!r} are"
            if found["x"]:
                account.assumptions.append(doubt)
            else:
                account.warnings.append(f"{name}: {doubt}; give a unit to any that are lengths")


def _check_one_reference(name: str, headings: Sequence[str]) -> None:
    """Refuse headings such as z/T and z/D in one table, as each axis has one scale."""
    for axis in "yz":
        named = [ratio for text in headings for ratio in ratios_in(text) if ratio.axis == axis and ratio.dimension]
        for one, other in pairwise(named):
            if one._replace(text="") != other._replace(text=""):
                raise InputError(
                    f"{name}: the {AXES[axis]} are given both as {one.text!r} and as {other.text!r}, but they can have "
                    "only one scale; write them all as one ratio, or give some as lengths with a unit in their heading"
                )


def _would_rise_above_deck(
    lengths: Lengths, heights: Sequence[float], reference: _Reference, sizes: Mapping[str, float]
) -> bool:
    """Whether plain heights fit under those with a unit, such as the deck's, as lengths but not as ratios."""
    deck = lengths.largest_with_unit("z")
    return max(heights) * lengths.given_unit <= deck < max(heights) * reference.scale(sizes).metres


def _evidence(lengths: Lengths, headings: Sequence[str]) -> str:
    """For a message, the first heading, note or cell that shows the table to be non-dimensional; else empty."""
    for text in headings:
        if heading(text).is_ratio:
            return f"the heading {text.strip()!r} is a ratio"
    words = remarks.said_to_be_ratios(lengths.words, "\n".join(headings))
    if words:
        return f"{words!r} says that the offsets are ratios"
    if lengths.first_fraction:
        return f"{lengths.first_fraction!r} is a ratio"
    return ""


def _are_all_of_length(headings: Sequence[str]) -> bool:
    """Whether the headings are x/L, y/L and z/L. Such offsets have the hull's true shape, and need only a scale."""
    ratios = [ratio for text in headings for ratio in ratios_in(text)]
    return {ratio.axis for ratio in ratios if ratio.dimension == "L" and not ratio.is_half} == set(AXES)


def _plain_values(lengths: Lengths, axis: str, ruler: Ruler | None, is_stated: bool) -> list[float]:
    """The numbers along an axis that neither a unit nor a spacing turns into lengths."""
    if lengths.has_unit(axis) and not is_stated:
        return []
    is_spaced = ruler is not None and ruler.spacing is not None
    if ruler is not None and axis == "x" and not is_spaced:
        return ruler.numbers
    values = lengths.values(axis, with_labels=not is_spaced)
    return values if any(values) else []


def _is_about(extent: float, size: float) -> bool:
    return MIN_EXTENT * size <= extent <= MAX_EXTENT * size


def _as_stated(ratio: Ratio, values: Sequence[float]) -> _Reference:
    whole = 100.0 if max(map(abs, values)) >= MIN_PERCENT else 1.0
    return _Reference(ratio.dimension or _OWN_DIMENSION[ratio.axis], ratio.is_half, whole)


def _along(values: Sequence[float], stated: Ratio | None, ruler: Ruler | None, length: float) -> _Reference | None:
    """None for distances and for a numbering. `length` is in the table's unit."""
    is_numbering = ruler is not None and ruler.is_station_numbering and MAX_EXTENT < max(values) < MAX_NUMBER
    if stated and not is_numbering:
        return _as_stated(stated, values)
    extent = max(values) - min(values)
    if _is_about(extent, 1.0):
        return _Reference("L")
    if _is_about(-min(values), 1.0) and _is_about(max(values), 1.0):
        return _Reference("L", is_half=True)
    reaches_length = any(math.isclose(value, length, rel_tol=1e-3) for value in (*values, extent))
    has_both_ends = {0.0, 100.0} <= set(values) or {-50.0, 50.0} <= set(values)
    if _is_about(extent, 100.0) and has_both_ends and not reaches_length:
        return _Reference("L", whole=100.0)
    return None


def _across(
    lengths: Lengths,
    largest: float,
    stated: Ratio | None,
    sizes: Mapping[str, float],
    must_be_exact: bool,
    account: Account,
) -> _Reference | None:
    """Of the usual references, the one that makes the hull as wide as B. None for half-breadths that are lengths."""
    usual = [_Reference("B", is_half, whole) for whole in _PARTS for is_half in (False, True)]
    fitting = None
    for reference in (*usual, _Reference("L")):
        breadth = 2.0 * largest * reference.scale(sizes).metres
        fits = math.isclose(breadth, sizes["B"], rel_tol=EXACT) if must_be_exact else _is_about(breadth, sizes["B"])
        if fits:
            fitting = reference
            break

    if stated and stated.dimension:
        reference = _as_stated(stated, [largest])
        if fitting == reference._replace(is_half=True) != reference and reference.dimension == "B":
            account.warnings.append(
                f"{lengths.sheet.name}: {stated.text!r} reaches {largest:g}, so its B was taken as half the breadth; "
                "if that is right, head the half-breadths 2y/B"
            )
            return fitting
        return reference
    as_lengths = 2.0 * largest * lengths.given_unit
    if fitting and fitting.dimension == "B" and not stated and math.isclose(as_lengths, sizes["B"], rel_tol=EXACT):
        # A boat about 2 m wide has half-breadths that fit both ways. Those that reach just 1 are ratios.
        return fitting if largest in (0.5, 1.0) else None
    if fitting or must_be_exact or _is_about(as_lengths, sizes["B"]):
        return fitting
    raise _unknown_reference(lengths, "y", largest)


def _up(
    lengths: Lengths, values: Sequence[float], stated: Ratio | None, ruler: Ruler | None, across: _Reference | None
) -> _Reference | None:
    """None for a numbering, and for heights that are lengths as the half-breadths are."""
    if stated:
        return _as_stated(stated, values)
    if across is None:
        return None
    largest = max(map(abs, values))
    if ruler and ruler.lacks and largest < MAX_NUMBER:
        steps = [high - low for low, high in pairwise(sorted(ruler.numbers))]
        if max(ruler.numbers) >= 2.0 and max(steps, default=1.0) >= 1.0:
            return None
    if across.dimension == "L":
        return across
    for whole in (1.0, 100.0):
        if 0.5 * whole <= largest <= MAX_HEIGHT * whole:
            return _Reference("T", whole=whole)
    raise _unknown_reference(lengths, "z", largest)


def _unknown_reference(lengths: Lengths, axis: str, largest: float) -> InputError:
    return InputError(
        f"{lengths.sheet.name}: the {AXES[axis]} reach {largest:g}, and nothing says what they are ratios of; put "
        f"{_EXAMPLES[axis]} in their heading or in a note, or give their unit there if they are lengths"
    )


def check_size(lengths: Lengths, offsets: Offsets, account: Account) -> None:
    """Compare a hull with the dimensions that were given, or ask for them if its numbers look like ratios.

    Numbers alone are no ground for a refusal: the hull may be a buoy, or its user may mean to stretch it.

    Args:
        lengths: The table's numbers.
        offsets: The hull that they give.
        account: Gains any warning.
    """
    name = lengths.sheet.name
    length, breadth, depth = overall_size(offsets)
    if lengths.dimensions:
        given = lengths.dimensions
        if not (_is_about(length, given["L"]) and _is_about(breadth, given["B"]) and depth >= MIN_EXTENT * given["T"]):
            account.warnings.append(
                f"{name}: the hull is {length:.4g} × {breadth:.4g} × {depth:.4g} m, though L, B and T are "
                f"{given['L']:g}, {given['B']:g} and {given['T']:g} m; check the table's headings, and give any "
                "spacing as a length"
            )
        return
    for whole in (1.0, 100.0):
        is_square = any(math.isclose(breadth, parts * whole, rel_tol=EXACT) for parts in (1.0, 2.0))
        is_short = _is_about(length, whole) or (math.isclose(length, 2.0 * whole) and breadth > 1.5 * whole)
        if lengths.is_unit_assumed and is_short and is_square and depth >= (1.0 - EXACT) * whole:
            account.warnings.append(
                f"{name}: in metres the hull is {length:.4g} × {breadth:.4g} × {depth:.4g}, so the offsets seem to be "
                f"ratios; {ASK_FOR_DIMENSIONS}, or give the units if they are lengths"
            )
