"""Compares a record with today's code. Each function yields a sentence for every promise that is broken.

Additions break no promise, unless a program of the release would have to give them.
"""

import math

from released.corrections import REMOVED
from released.interface import ATTRIBUTE
from released.tolerances import ANY_VALUE, tolerance

POSITIONAL = ("positional_only", "positional_or_keyword")
NAMED = ("positional_or_keyword", "keyword_only")
VARIADIC = ("var_positional", "var_keyword")


def broken_parameters(where, recorded, today):
    """Every call that the recorded parameters allowed must bind to the same parameters and defaults today."""
    today_by_name = {name: (position, kind, default) for position, (name, kind, default) in enumerate(today)}
    for position, (name, kind, default) in enumerate(recorded):
        if kind in VARIADIC:
            if kind not in [each_kind for _, each_kind, _ in today]:
                yield f"{where} no longer takes the further arguments {name!r}"
            continue
        if name not in today_by_name:
            yield f"{where} has lost the parameter {name!r}"
            continue
        new_position, new_kind, new_default = today_by_name[name]
        if kind in POSITIONAL and new_kind not in POSITIONAL:
            yield f"{where} no longer takes {name!r} by position"
        elif kind in POSITIONAL and new_position != position:
            yield f"{where} has moved {name!r} from position {position + 1} to {new_position + 1}"
        if kind in NAMED and new_kind not in NAMED:
            yield f"{where} no longer takes {name!r} by name"
        if default is not None and new_default != default:
            yield f"{where} has changed the default of {name!r} from {default} to {new_default or 'no default'}"

    recorded_names = {name for name, _, _ in recorded}
    for name, kind, default in today:
        if name not in recorded_names and default is None and kind not in VARIADIC:
            yield f"{where} has the new parameter {name!r}, which needs a default"


def broken_members(where, recorded, today):
    """Attributes stay attributes, and methods keep their parameters."""
    for name, member in recorded.items():
        if name not in today:
            yield f"{where} has lost {name!r}"
        elif (member == ATTRIBUTE) != (today[name] == ATTRIBUTE):
            yield f"{where}.{name} has changed between an attribute and a method"
        elif member != ATTRIBUTE:
            yield from broken_parameters(f"{where}.{name}()", member, today[name])


def broken_description(where, recorded, today):
    """All the promises of one function, class or object."""
    yield from broken_parameters(f"{where}()", recorded.get("parameters", []), today.get("parameters", []))
    yield from broken_members(where, recorded.get("members", {}), today.get("members", {}))
    if "unpacks as" in recorded and today.get("unpacks as") != recorded["unpacks as"]:
        yield f"{where} unpacked as {recorded['unpacks as']}, and now as {today.get('unpacks as')}"
    for base in recorded.get("caught as", []):
        if base not in today.get("caught as", []):
            yield f"{where} is no longer caught as {base}"


def broken_commands(recorded, today):
    """Commands keep their arguments and flags."""
    for name, command in recorded.items():
        where = f"cadnav {name}".strip()
        if name not in today:
            yield f"the command `{where}` is gone"
            continue
        old = _arguments_and_flags(command)
        new = _arguments_and_flags(today[name])
        for label, description in old.items():
            if label not in new:
                yield f"`{where}` has lost {label}"
            elif new[label] not in (description, description | {"required": False}):
                yield f"`{where}` has changed {label} from {description} to {new[label]}"
        for label in new.keys() - old.keys():
            if new[label]["required"]:
                yield f"`{where}` has the new {label}, which must be optional"


def _arguments_and_flags(command):
    arguments = {f"argument {number}": each for number, each in enumerate(command["arguments"], start=1)}
    return arguments | {f"flag {flag}": each for flag, each in command["flags"].items()}


def broken_keys(recorded, today):
    """Every key of the vessel file is still known in every place where it was, with its default and its choices."""

    def compare(prefix, old, new):
        for key, description in old.items():
            if key not in new:
                yield f"the vessel file has lost the key {prefix}{key}"
                continue
            if new[key].get("required") and not description.get("required"):
                yield f"the key {prefix}{key} is now required"
            if "default" in description and new[key].get("default") != description["default"]:
                yield f"the key {prefix}{key} has lost its default of {description['default']!r}"
            for choice in description.get("choices", []):
                if "choices" in new[key] and choice not in new[key]["choices"]:
                    yield f"the key {prefix}{key} has lost the choice {choice!r}"
            if "table" in description:
                inner = today.get(new[key].get("table"), {})
                yield from compare(f"{prefix}{key}.", recorded[description["table"]], inner)
        for key in new.keys() - old.keys():
            if new[key].get("required"):
                yield f"the new key {prefix}{key} must be optional"

    yield from compare("", next(iter(recorded.values())), next(iter(today.values())))


def join(path, key):
    """The path of a key or an entry within the tree at `path`."""
    return f"{path}{key}" if key.startswith("[") or not path else f"{path}.{key}"


def broken_results(record, recorded, today, corrected, path=""):
    """Keys, columns, files and names stay, entries and columns keep their order, and figures keep their values.

    Args:
        record: The record's name, which settles the tolerances.
        recorded: The recorded tree of results, or a part of it.
        today: The same from today's code.
        corrected: The values that hold in place of recorded ones, by path.
        path: Where these parts are in the whole tree.
    """
    expected = corrected.get(path, recorded)
    if not isinstance(expected, dict):
        if not _agrees(record, path, expected, today):
            shown = float(f"{today:.9g}") if isinstance(today, float) else today
            yield f"{path!r}: {shown!r},  # changed from {expected!r}"
        return
    if not isinstance(today, dict):
        yield f"{path!r}: {today!r},  # was a table or a list"
        return

    for key, value in expected.items():
        inner = join(path, key)
        if key in today:
            yield from broken_results(record, value, today[key], corrected, inner)
        elif corrected.get(inner) != REMOVED:
            yield f"{inner} is gone"

    old_order = [key for key in expected if key.startswith("[") and key in today]
    new_order = [key for key in today if key in old_order]
    if new_order != old_order:
        yield f"{path} has changed its order from {', '.join(old_order)} to {', '.join(new_order)}"


def _agrees(record, path, expected, value):
    allowed = tolerance(record, path)
    if allowed is ANY_VALUE:
        return True
    if _is_number(expected) and _is_number(value):
        return math.isclose(value, expected, rel_tol=allowed.relative, abs_tol=allowed.absolute)
    return type(value) is type(expected) and value == expected


def _is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)
