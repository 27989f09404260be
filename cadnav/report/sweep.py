"""What the report of a sweep holds."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from cadnav.report.columns import FIT, TEXT, Column, table
from cadnav.report.figure import COLOURS, inline, label, legend, stacked
from cadnav.studies.sweep import Cell, Run, Sweep

MOST_PANELS, MOST_LINES = 8, 14
_PASSED = {
    "passed": "yes",
    "passed with reservations": "with reservations",
    "failed": "FAILED",
    "not judged": "not judged",
}


def sections(found: Sweep) -> dict[str, Any]:
    varying = [key for key in found.outputs if _is_numeric(values := _values(found, key)) and len(set(values)) > 1]
    plot = varying and inline(_plot(found, varying[:MOST_PANELS]), "The outputs against the first input")
    return {"table": columns(found), "plot": plot}


def columns(found: Sweep) -> list[Column]:
    rows = [row | {"passed": _PASSED[run.verdict.outcome]} for row, run in zip(found.rows, found.runs, strict=True)]
    layout: dict[str, tuple[str, str, int | str]] = {}
    for key in (*found.runs[0].inputs, *found.outputs, "passed"):
        is_input = key in found.runs[0].inputs
        if key != "passed" and _is_numeric(_values(found, key)):
            layout[key] = key.replace("_", " ").replace(".", " "), "", "g" if is_input else FIT
        else:
            layout[key] = key.replace("_", " ").replace(".", " "), "", TEXT
            for row in rows:
                row[key] = "" if row[key] is None else str(row[key])
    return table(rows, layout)


def _values(found: Sweep, key: str) -> list[Cell]:
    return [value for run in found.runs if (value := {**run.inputs, **run.outputs}.get(key)) is not None]


def _is_numeric(values: Sequence[Cell]) -> bool:
    return all(isinstance(value, int | float) and not isinstance(value, bool) for value in values)


def _plot(found: Sweep, outputs: Sequence[str]) -> Figure:
    """Against the first input that varies, with a line for each combination of the others."""
    inputs = list(found.runs[0].inputs)
    across, *others = [key for key in inputs if len(set(_values(found, key))) > 1] or inputs
    lines = dict[str, list[Run]]()
    for run in found.runs:
        lines.setdefault(", ".join(f"{key.split('.')[-1]} {run.inputs[key]}" for key in others), []).append(run)
    names = [] if _is_numeric(_values(found, across)) else list(dict.fromkeys(run.inputs[across] for run in found.runs))
    figure, panels = stacked([2.4, *[1.4] * (len(outputs) - 1)])
    entries = {}
    for k, (colour, (name, runs)) in enumerate(zip(cycle(COLOURS), list(lines.items())[:MOST_LINES])):
        x = np.array([names.index(run.inputs[across]) if names else run.inputs[across] for run in runs], dtype=float)
        order, failed = np.argsort(x), np.array([not run.passed for run in runs])
        for panel, key in zip(panels, outputs, strict=True):
            y = np.array([run.outputs.get(key) for run in runs], dtype=float)
            (entries[name],) = panel.plot(x[order], y[order], "o-" if k < len(COLOURS) else "s--", color=colour, ms=4)
            panel.plot(x[failed], y[failed], "o", mfc="white", mec=colour, ms=5)
    for panel, key in zip(panels, outputs, strict=True):
        label(panel, textwrap.fill(key.replace("_", " "), 20))
        panel.margins(x=0.03)
    panels[-1].set_xlabel(across)
    if names:
        panels[-1].set_xticks(range(len(names)), [textwrap.shorten(str(name), 20, placeholder="…") for name in names])
    if others:
        legend(panels[0], entries)
        if len(lines) > MOST_LINES:
            panels[0].set_title(
                f"the first {MOST_LINES} of {len(lines)} lines", loc="right", y=0.88, size=9, style="italic"
            )
    return figure
