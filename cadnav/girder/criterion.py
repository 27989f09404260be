"""A value of the hull girder, set against its limit."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Criterion:
    """A load, a stress or a property of the section against its limit. Both are sizes, without sign.

    Attributes:
        name: What is judged.
        unit: Of the value and the limit.
        value: At its worst place.
        limit: The most that is allowed; or with `at_least`, the least.
        x: Of the worst place, m.
        case: The case that gives the value. It is empty for a property of the section.
        at_least: The value must reach the limit, as a section modulus must.
    """

    name: str
    unit: str
    value: float
    limit: float
    x: float
    case: str
    at_least: bool = False

    @property
    def passed(self) -> bool:
        """Whether the value is on the right side of the limit."""
        if self.at_least:
            return self.value >= self.limit
        return self.value <= self.limit
