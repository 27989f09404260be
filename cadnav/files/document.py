"""A vessel file as checked tables, with every fault put in the file's own terms."""

from __future__ import annotations

import re
import reprlib
import tomllib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, get_args

from pydantic import ValidationError

from cadnav.errors import InputError, suggest
from cadnav.files.changes import apply
from cadnav.files.nesting import check_nesting
from cadnav.files.schema import FORMAT, Table, VesselFile

_MOST_FAULTS = 10
_TEXTS = re.compile(r'''"""(?s:.*?)(?:"""|\Z)|\'{3}(?s:.*?)(?:\'{3}|\Z)|"(?:[^"\\\n]|\\.)*"?|\'[^\'\n]*\'?|#.*''')
_WANTED = {
    "float_type": "a number, without quotes",
    "int_type": "a whole number",
    "finite_number": "a finite number",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "list_type": "a list in [ ], or for a list of tables a header in [[ ]]",
    "too_short": "two numbers",
    "too_long": "two numbers",
    "model_type": "a table, with its header in single [ ] or written as { key = value }",
    "dict_type": "a table",
}


def parse(text: str, changes: Mapping[str, Any] | None = None) -> VesselFile:
    check_nesting(_TEXTS.sub(lambda match: "\n" * match[0].count("\n"), text))
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f"this is not valid TOML: {error}; put text in straight quotes, write decimals with a point, "
            "and use / in paths"
        ) from None
    apply(data, {} if changes is None else changes)
    _check_format(data.get("format"))
    errors: list[Any] = [] if "hull" in data or data.get("frames") else [{"loc": ("hull",), "type": "missing"}]
    try:
        file = VesselFile.model_validate(data)
    except ValidationError as error:
        errors += error.errors()
    if not errors:
        return file
    faults = list(_faults(errors, data))
    more = [f"and {len(faults) - _MOST_FAULTS} more"] if len(faults) > _MOST_FAULTS else []
    raise InputError("\n  ".join([f"{len(faults)} faults:"] * (len(faults) > 1) + faults[:_MOST_FAULTS] + more))


def _check_format(version: object) -> None:
    """Refuse a file whose `format` key is missing, is not a whole number, or is not one that can be read."""
    if version is None:
        raise InputError(f"there is no format key; make `format = {FORMAT}` the file's first line")
    if isinstance(version, str):
        raise InputError(f"the format is the text {version!r}, not a number; write format = {FORMAT}, without quotes")
    if isinstance(version, float):
        raise InputError(f"the format is {version!r}; write format = {FORMAT}, without a decimal point")
    if type(version) is not int:
        raise InputError(f"the format is {reprlib.repr(version)}, not a whole number; write format = {FORMAT}")
    if version != FORMAT:
        cure = "correct it or upgrade" if version > FORMAT else "correct it"
        raise InputError(f"the format is {version}, and this cadnav reads format = {FORMAT}; {cure}")


def entry(table: str, index: int, name: object) -> str:
    """How a message names one of a list of tables."""
    return f"[[{table}]] {index + 1}" + (f" ({name!r})" if name and isinstance(name, str) else "")


def _faults(errors: Sequence[Mapping[str, Any]], data: dict[str, Any]) -> Iterator[str]:
    cures = {e["loc"]: _cure(e["loc"]) for e in errors if e["type"] == "extra_forbidden"}
    for error in errors:
        loc, kind = error["loc"], error["type"]
        place, key = _place(loc, data)
        if kind == "extra_forbidden":
            yield f"{place}the key {key!r} is not known; {cures[loc]}"
        elif kind == "missing":  # unless it is only misspelt
            if not any(other[:-1] == loc[:-1] and cure.endswith(f"{key!r}?") for other, cure in cures.items()):
                yield f"{place}the key {key!r} is missing; add it"
        elif kind == "literal_error":
            known = get_args(field := _table_at(loc[:-1]).model_fields[key].annotation)
            words = known if all(isinstance(word, str) for word in known) else get_args(get_args(field)[0])
            yield f"{place}{key} is {error['input']!r}; {suggest(error['input'], words)}"
        else:
            yield f"{place}{key} is {reprlib.repr(error['input'])}; give {_WANTED.get(kind, error['msg'])}"


def _cure(loc: Sequence[Any]) -> str:
    keys = _table_at(loc[:-1]).model_fields
    if len(loc) > 1 and loc[-1] in VesselFile.model_fields and loc[-1] not in keys:
        if next(_tables_in(VesselFile.model_fields[loc[-1]].annotation), None):
            return f"if it is the vessel's, give it a header of its own, with {loc[-1]} alone in the brackets"
        return "if it is the vessel's, move it above the first [table]"
    return suggest(loc[-1], keys)


def _place(loc: Sequence[Any], data: Any) -> tuple[str, str]:
    """The table that holds a value, and the value's key in it."""
    last = max(k for k, step in enumerate(loc) if isinstance(step, str))
    places: list[str] = []
    path: list[str] = []
    for step in loc[:last]:
        data = data if isinstance(step, int) and isinstance(data, dict) else data[step]  # one table for a list
        if isinstance(step, str):
            path.append(step)
            places.append(f"[{'.'.join(path)}]" if len(path) == 1 else repr(step))
        else:
            places[-1] = entry(".".join(path), step, data.get("name"))
    key = loc[last] + "".join(f", item {step + 1}" for step in loc[last + 1 :])
    return "".join(f"{place}: " for place in places), key


def _table_at(loc: Sequence[Any]) -> type[Table]:
    table: type[Table] = VesselFile
    keyed = False  # the next step is a user's name, not a key
    for step in loc:
        if isinstance(step, str) and not keyed:
            annotation = table.model_fields[step].annotation
            table, keyed = next(_tables_in(annotation), table), get_args(annotation)[:1] == (str,)
        else:
            keyed = False
    return table


def _tables_in(annotation: Any) -> Iterator[type[Table]]:
    if not get_args(annotation) and isinstance(annotation, type) and issubclass(annotation, Table):
        yield annotation
    for inner in get_args(annotation):
        yield from _tables_in(inner)
