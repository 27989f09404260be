"""What a user can say about a table that the table does not say itself."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, fields

from cadnav.errors import InputError, choice, positive
from cadnav.files.offsets.numbers import typed

_DIMENSIONS = ("the length L", "the breadth B", "the draft T")


@dataclass(frozen=True, kw_only=True)
class TableOptions:
    """See `Hull.read`."""

    station_spacing: float | str | None = None
    waterline_spacing: float | str | None = None
    stations: str | None = None
    sheet: str | None = None
    lines: Sequence[str] | None = None
    decimal: str | None = None
    dimensions: Sequence[float] | None = None

    def __post_init__(self) -> None:
        for name in ("station_spacing", "waterline_spacing"):
            if isinstance(spacing := getattr(self, name), str):
                if not (length := typed(spacing)):
                    raise InputError(f"{name} is {spacing!r}; give a number, or one with a unit such as '7.3 m'")
                positive(length.value, name)
            elif spacing is not None:
                positive(spacing, name)
        if self.stations is not None:
            choice(self.stations, ["down", "across"], "stations")
        if self.decimal is not None:
            choice(self.decimal, [".", ","], "decimal")
        if not isinstance(self.sheet, str | None):
            raise InputError(f"sheet is {self.sheet!r}; give the name of a sheet, as text")
        if self.lines is not None and not (
            isinstance(self.lines, list | tuple) and self.lines and all(isinstance(name, str) for name in self.lines)
        ):
            raise InputError(f"lines is {self.lines!r}; give a list of names, from the keel to the sheer")
        if self.dimensions is not None:
            object.__setattr__(self, "dimensions", _checked_dimensions(self.dimensions))

    def refuse(self, place: str, what: str, *names: str) -> None:
        """Refuse those of the options named that were given; by default, any."""
        for name in names or [field.name for field in fields(self)]:
            if getattr(self, name) is not None:
                raise InputError(f"{place}: the option {name} does not apply to {what}; leave it out")


def _checked_dimensions(given: object) -> tuple[float, ...]:
    values = []
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping | Set):
        values = list(given)
    if len(values) != len(_DIMENSIONS):
        raise InputError(f"dimensions is {given!r}; give three numbers: the length L, the breadth B and the draft T")
    return tuple(positive(value, f"{name} in dimensions") for name, value in zip(_DIMENSIONS, values, strict=True))
