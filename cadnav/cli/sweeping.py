"""The inputs of `cadnav sweep`, and what its cases mean for the exit status."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from cadnav.cli.exits import UnexpectedError
from cadnav.cli.options import numbers
from cadnav.errors import InputError, SolveError

if TYPE_CHECKING:
    from cadnav.studies.sweep import Sweep

_RANGE = re.compile(r"\s*[-+.\d][-+.\deE]*\s*:")  # a number and a colon, which begin no word and no path


def varied_inputs(flags: Sequence[str]) -> dict[str, list[Any]]:
    """The values of each key, from the texts of the `--vary` flags."""
    inputs: dict[str, list[Any]] = {}
    for text in flags:
        key, _, values = text.partition("=")
        if not key.strip() or not values.strip():
            raise InputError(
                f"--vary has {text!r}; give a key and its values, such as structure.frame_spacing=0.8,1,1.2"
            )
        if key in inputs:
            raise InputError("--vary names one key twice; give all its values at once")
        inputs[key] = _values(values, f"--vary {key}")
    return inputs


def _values(text: str, flag: str) -> list[Any]:
    """Numbers or ranges of them, a TOML list without its brackets, or bare words."""
    try:
        return [int(number) if number.is_integer() else number for number in numbers(text, flag)]
    except InputError:
        is_quoted = '"' in text or "'" in text
        if not is_quoted and any(_RANGE.match(part) for part in text.split(",")):
            raise
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(f"values = [{text}]")["values"]
    return [word.strip() for word in text.split(",")]


def check_finished(sweep: Sweep) -> None:
    """Raise if a sweep must not end as though its cases had been judged.

    A case that is refused, or that has no solution, is a design that failed. An unexpected fault in a case is not,
    and neither is a sweep in which no case ran.
    """
    for number, run in enumerate(sweep.runs, 1):
        if run.traceback:
            fault = UnexpectedError(f"case {number} of the sweep: {run.error}")
            fault.add_note(run.traceback)
            raise fault
    if all(run.error for run in sweep.runs):
        raise SolveError("no case of the sweep ran, so nothing was judged; see the error of each case above")
