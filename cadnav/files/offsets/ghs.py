"""GHS geometry files: shapes of polygonal sections, placed as components and gathered into parts."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from cadnav.errors import InputError, located, suggest
from cadnav.files.offsets.components import Component, Section, combined
from cadnav.files.offsets.numbers import plain_numbers
from cadnav.files.offsets.options import TableOptions
from cadnav.files.offsets.sheet import check_cells
from cadnav.hull.offsets import FARTHEST, SAME, check_counts
from cadnav.hull.source import Account, Source
from cadnav.units import METRES_IN

FOOT = METRES_IN["ft"]
_DISPLACES, _PASSED_OVER = 1, {4: "tank", 10: "windage"}


class _Lines:
    """The file's lines in turn, without blank ones and comments."""

    def __init__(self, path: Path, text: str) -> None:
        check_cells(str(path), 2 * text.count("\n"))
        numbered = ((number, line.strip()) for number, line in enumerate(text.split("\n"), 1))
        self._lines = (entry for entry in numbered if not entry[1].startswith("\\"))
        self._path, self.place = path, str(path)

    def text(self, blank: bool = False) -> str:
        for number, line in self._lines:
            self.place = f"{self._path}, line {number}"
            if line or blank:
                return line
        raise InputError(f"{self._path}: it ends before the **** that closes a GHS file; export it again, whole")

    def numbers(self, count: int, what: str) -> list[float]:
        """Any codes after them are passed over."""
        line = self.text()
        found = plain_numbers(line.split(",", count)[:count])
        if len(found) != count or max(map(abs, found)) > FARTHEST:
            raise InputError(f"{self.place}: {line[:40]!r} is not {what}; check this line and the counts above it")
        return found

    def count(self, value: float, what: str, least: int = 1) -> int:
        if not value.is_integer() or value < least:
            raise InputError(f"{self.place}: the count of {what} is {value:g}; give a whole number, {least} or more")
        return int(value)


def read_ghs(path: Path, text: str, units: str | None, options: TableOptions, account: Account) -> Source:
    """The parts that displace water. GHS has x aft and y to starboard."""
    options.refuse(str(path), "a GHS file")
    if units not in (None, "ft"):
        raise InputError(f"{path}: a GHS file is always in feet, but the units were given as {units!r}; leave them out")
    lines = _Lines(path, text)
    shapes: dict[str, list[Section]] = {}
    components: dict[str, Component] = {}
    parts, others = [], []
    critical_points = []
    while (opening := lines.text()) != "****":
        if opening == "*":
            name = lines.text()
            shapes[name] = _shape(lines)
        elif opening == "**":
            component = _component(lines, shapes)
            components[component.name] = component
        elif opening == "***":
            name, kind, members = _part(lines, components)
            if kind == _DISPLACES:
                parts.append(members)
            else:
                others.append(f"{name} ({_PASSED_OVER[kind]})")
        elif opening == "*CRT":
            critical_points.append(_critical_point(lines))
    if not parts:
        raise InputError(f"{path}: it has no part that displaces water, of type 1; export the hull's part too")
    names = ", ".join(each.name + " (deducted)" * (each.effect < 0.0) for members in parts for each in members)
    account.notes.append(f"{path.name} read as GHS geometry, in ft (as always), of the components {names}")
    if others:
        account.notes.append("parts not read: " + ", ".join(others))
    if critical_points:
        account.notes.append(
            "critical points not read, each with its x, y and z in m before any scale or baseline: "
            + "; ".join(critical_points)
        )
        account.assumptions.append(
            f"no critical point of {path.name} is an opening; give those that let water in as openings"
        )
    return Source(combined(str(path), parts, account), FOOT, bow="-x", straight=True, half=False)


def _shape(lines: _Lines) -> list[Section]:
    sections: list[Section] = []
    count, total = lines.count(lines.numbers(1, "a count of sections")[0], "sections", 2), 0
    for _ in range(count):
        x, many = lines.numbers(2, "a section's x and its count of points")
        size, place = lines.count(many, "points"), lines.place
        with located(place):
            check_counts(count, size, total := total + size)
        if sections and x * FOOT != sections[-1].x and x * FOOT <= sections[-1].x + SAME:
            raise InputError(f"{place}: the section at {x:g} is out of order; give the sections from bow to stern")
        points = np.array([lines.numbers(2, "a point's y and z") for _ in range(size)])
        sections.append(Section(x * FOOT, points * FOOT, place))
    return sections


def _component(lines: _Lines, shapes: dict[str, list[Section]]) -> Component:
    name, place = lines.text(), lines.place
    (side,) = lines.numbers(1, "a side")
    if side not in (-1.0, 0.0, 1.0):
        raise InputError(f"{lines.place}: the side of {name} is {side:g}; give 1, -1 or 0")
    (effect,) = lines.numbers(1, "an effectiveness")
    x, y, z = (FOOT * each for each in lines.numbers(3, "a shift in x, y and z"))
    if (shape := lines.text()) not in shapes:
        raise InputError(f"{lines.place}: no shape {shape[:40]!r} comes before this; {suggest(shape[:40], shapes)}")
    return Component(name, place, shapes[shape], int(side), effect, (x, y, z))


def _critical_point(lines: _Lines) -> str:
    """The name of a point such as a vent, and its place with x forward and y to port."""
    number, _, description = lines.text().partition(",")
    name = description.strip() or number
    place = plain_numbers(lines.text().split(",")[:3])
    if len(place) != 3:
        return f"{name[:40]!r}, whose place cannot be read"
    aft, starboard, up = (FOOT * each for each in place)
    return f"{name[:40]!r} at ({0.0 - aft:.3f}, {0.0 - starboard:.3f}, {up:.3f})"


def _part(lines: _Lines, components: dict[str, Component]) -> tuple[str, int, list[Component]]:
    name = lines.text().partition("\\")[0]
    lines.text(blank=True)  # the fluid
    (kind,) = lines.numbers(1, "the type of a part")
    if kind not in (_DISPLACES, *_PASSED_OVER):
        raise InputError(
            f"{lines.place}: the type of {name} is {kind:g}; give 1 for hull, 4 for tank or 10 for windage"
        )
    lines.numbers(1, "a specific gravity")
    lines.numbers(3, "a reference point")
    members = []
    for _ in range(lines.count(lines.numbers(1, "a count of components")[0], "components", int(kind == _DISPLACES))):
        if (member := lines.text()) not in components:
            raise InputError(
                f"{lines.place}: no component {member[:40]!r} comes before this; {suggest(member[:40], components)}"
            )
        members.append(components[member])
    return name, int(kind), members
