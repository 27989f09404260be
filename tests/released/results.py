"""Runs a release's commands and its program, and gathers what another program could read from them.

The results are one tree of dicts. A list becomes a dict whose keys are in brackets: the entry's name if it has one,
and otherwise its index. So every figure has a path, such as `json.conditions[Loaded, still water].draft_m`.
"""

import contextlib
import csv
import io
import json
import re
import runpy
import shlex
import shutil
import sys
import tomllib
import warnings
from collections import Counter
from unittest import mock

import numpy as np

from cadnav import CadnavWarning

# The keys that name an entry, by the key of its list. Such a list may gain entries.
NAMED_BY = {
    "cases": ("name", "case"),
    "changes": ("group",),
    "checks": ("member", "place", "criterion"),
    "conditions": ("name",),
    "criteria": ("criterion",),
    "frames": ("name",),
    "groups": ("name",),
    "hull_girder": ("place",),
    "launch": ("name",),
    "materials": ("name",),
    "members": ("member",),
    "particulars": ("key", "hull", "condition"),
    "stability": ("name",),
    "stresses": ("name",),
}

# These keys hold sentences for people, or the version. They must stay, but their wording may change.
PROSE = {
    "assumptions", "basis", "cadnav", "error", "faults", "formula", "governed_by", "notes", "overrides", "uncertainty",
    "warnings",
}  # fmt: skip

# Rounding decides which of a bulkhead's equal panels is listed as its worst, so this is no part of a check's name.
PLACE_ON_A_BULKHEAD = re.compile(r", [yz]=[-\d.]+")

PRESENT = "present"


def commands(release):
    """The recorded commands of the release in that folder, by name."""
    return tomllib.loads((release / "commands.toml").read_text("utf-8"))


@contextlib.contextmanager
def among_inputs(release, scratch):
    """Work in a copy of the release's inputs, without cadnav's warnings."""
    shutil.copytree(release / "inputs", scratch, dirs_exist_ok=True)
    with contextlib.chdir(scratch), warnings.catch_warnings():
        warnings.simplefilter("ignore", CadnavWarning)
        yield


def run_program(release, scratch):
    """Run the release's program in the empty folder `scratch`, and return its variables."""
    with among_inputs(release, scratch):
        return runpy.run_path(str(release / "program.py"))


def program_results(variables, wanted):
    """The names that the program lists, and its figures. `wanted` names some attributes for each expression."""
    results = {"names": {kind: dict.fromkeys(listed, PRESENT) for kind, listed in variables["NAMES"].items()}}
    for expression, names in wanted.items():
        instance = eval(expression, variables)
        if names:
            results[expression] = {name: np.asarray(getattr(instance, name)).item() for name in names}
    return results


def manual_examples(checkout):
    """The lines of Python on each page of the manual in that checkout."""
    examples = {}
    for page in [checkout / "README.md", *sorted(checkout.glob("docs/*.md"))]:
        blocks = re.findall(r"^```python\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)
        if blocks:
            examples[page.name] = "".join(blocks).splitlines()
    return examples


def run_command(release, command, scratch):
    """Run a command in the empty folder `scratch`, and return its exit status, its JSON and its files."""
    from cadnav.cli.commands import main

    arguments = shlex.split(command)
    printed = io.StringIO()
    status = 0
    with among_inputs(release, scratch):
        inputs = set(scratch.iterdir())
        with mock.patch.object(sys, "argv", ["cadnav", *arguments]), contextlib.redirect_stdout(printed):
            try:
                main()
            except SystemExit as stop:
                status = stop.code or 0

    results = {"exit status": status}
    if "--json" in arguments and printed.getvalue():
        results["json"] = as_tree(json.loads(printed.getvalue()))
    written = sorted(path for path in scratch.rglob("*") if path.is_file() and path not in inputs)
    results["files"] = {path.relative_to(scratch).as_posix(): _contents(path, results) for path in written}
    return results


def as_tree(value, key=""):
    """JSON with its lists as dicts, and with the kind of each piece of prose in place of its words."""
    if key in PROSE and isinstance(value, str | list):
        return "a text" if isinstance(value, str) else "a list of texts"
    if isinstance(value, dict):
        return {name: as_tree(each, name) for name, each in value.items()}
    if not isinstance(value, list):
        return value
    if key not in NAMED_BY:
        return {"length": len(value)} | {f"[{index}]": as_tree(each) for index, each in enumerate(value)}

    tree = {}
    seen = Counter()
    for entry in value:
        name = ", ".join(str(entry[part]) for part in NAMED_BY[key] if part in entry)
        name = PLACE_ON_A_BULKHEAD.sub("", name)
        seen[name] += 1
        if seen[name] > 1:
            name = f"{name} ({seen[name]})"
        tree[f"[{name}]"] = as_tree(entry)
    return tree


def _contents(path, results):
    """What a program could rely on in a file that a command wrote."""
    if path.suffix == ".csv":
        return _columns(path)
    if path.suffix in (".step", ".stp"):
        names = re.findall(r"PRODUCT\(\s*'((?:[^']|'')*)'", path.read_text("latin-1").replace("\n", ""))
        return dict.fromkeys(sorted(name for name in names if not name.startswith("Open CASCADE")), PRESENT)
    if path.suffix == ".dxf":
        import ezdxf

        layers = {entity.dxf.layer for entity in ezdxf.readfile(path).modelspace()}
        return dict.fromkeys(sorted(layers), PRESENT)
    if path.suffix == ".json":
        same = as_tree(json.loads(path.read_text("utf-8"))) == results.get("json")
        return "the JSON that was printed" if same else "other JSON than was printed"
    return PRESENT


def _columns(path):
    """Each column of a CSV file, in order. One of numbers has its least and its greatest value."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = list(csv.reader(file)) or [[]]
    columns = {}
    for index, heading in enumerate(header):
        try:
            numbers = [float(row[index]) for row in rows if row[index]]
            columns[f"[{heading}]"] = {"least": min(numbers), "greatest": max(numbers)}
        except (ValueError, IndexError):
            columns[f"[{heading}]"] = PRESENT
    return columns
