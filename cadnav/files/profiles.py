"""A user's own catalogue of profiles."""

from __future__ import annotations

from os import PathLike

from cadnav.errors import InputError, choice, located
from cadnav.files.headed import SIZE, TEXT, Table, read_table
from cadnav.files.offsets.sheet import Row
from cadnav.structure.profiles import KINDS, Profile, bulb_flat, clear_height

_SIZES = ("web_height", "depth", "web_thickness", "flange_width", "flange_thickness")
_COLUMNS = {"name": TEXT, "kind": TEXT} | dict.fromkeys(_SIZES, SIZE)


def read_profiles(path: str | PathLike[str]) -> dict[str, Profile]:
    """The profiles in a CSV file or an XLSX workbook, by name.

    The columns are name, kind, web_height (clear of the flange) or depth (overall), web_thickness, flange_width and
    flange_thickness, in mm. A bulb flat needs only its overall height and its thickness.
    """
    table = read_table(path, _COLUMNS, ("name", "kind", "web_thickness"))
    found: dict[str, Profile] = {}
    for row in table.rows:
        with located(table.sheet.line(row.line)):
            each = _profile(table, row)
            if each.name in found:
                raise InputError(f"the name {each.name!r} is used twice; give each profile its own")
        found[each.name] = each
    return found


def _profile(table: Table, row: Row) -> Profile:
    name, kind = str(table.text(row, "name")), choice(table.text(row, "kind").lower(), KINDS, "the kind")
    heights = [key for key in ("web_height", "depth") if table.given(row, key)]
    if len(heights) != 1:
        raise InputError("give either a web_height, clear of the flange, or an overall depth, and not both")
    height, thickness = table.number(row, heights[0]), table.number(row, "web_thickness")
    default = 0.0 if kind in ("flat", "bulb") else None
    width, flange = table.number(row, "flange_width", default), table.number(row, "flange_thickness", default)
    if kind == "bulb" and not width and not flange:
        return bulb_flat(name, height, thickness)
    if heights == ["depth"]:
        height = clear_height(name, height, flange)
    return Profile(name, kind, height, thickness, width, flange)
