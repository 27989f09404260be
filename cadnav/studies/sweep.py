"""Every combination of some inputs, as a table."""

from __future__ import annotations

import math
import re
import reprlib
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import CancelledError, Executor, Future, as_completed
from dataclasses import dataclass, field, replace
from itertools import product
from os import PathLike
from typing import Any, NamedTuple

import numpy as np

from cadnav.errors import CadnavError, InputError, SolveError, choice, gathered, warn
from cadnav.progress import Progress, steps
from cadnav.studies.vessels import VesselRun
from cadnav.verdict import Verdict, merged

MOST_RUNS = 100_000
_NO_VERDICT = Verdict(subject="the case", passed=True, not_judged=("everything, as the model has no output 'passed'",))

Cell = float | str | bool | None


class _Outcome(NamedTuple):
    """The fields of a `Run` that follow its inputs."""

    outputs: dict[str, Cell]
    warnings: tuple[str, ...]
    error: str = ""
    traceback: str = ""
    verdict: Verdict | None = None


@dataclass(frozen=True)
class Run:
    """One case of a sweep.

    Attributes:
        inputs: A number or a text is as given; anything else is by its label or its name.
        error: Why it has no outputs; empty if it ran.
        traceback: Of an error that is not a `CadnavError`, and so was not expected; otherwise empty.
    """

    inputs: Mapping[str, Cell]
    outputs: Mapping[str, Cell]
    warnings: tuple[str, ...]
    error: str
    traceback: str = field(default="", repr=False)
    _verdict: Verdict | None = field(default=None, repr=False)

    @property
    def passed(self) -> bool:
        """It ran, and its output "passed", if it has one, is true."""
        return not self.error and bool(self.outputs.get("passed", True)) and (self._verdict or _NO_VERDICT).passed

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers: the model's own verdict, if it returned one among its outputs."""
        if self._verdict:
            return replace(self._verdict, passed=self.passed)
        verdict = replace(_NO_VERDICT, passed=self.passed, reservations=self.warnings)
        if self.error:
            return replace(verdict, not_judged=("any case that stopped with an error",))
        if "passed" in self.outputs:
            return replace(verdict, judged=("the model's own output 'passed'",), not_judged=("anything else",))
        return verdict


@dataclass(frozen=True, eq=False)
class Sweep:
    """What `sweep` found. The runs are in order, with the last input changing fastest."""

    name: str
    runs: tuple[Run, ...] = field(repr=False)

    @property
    def passed(self) -> bool:
        return all(run.passed for run in self.runs)

    @property
    def verdict(self) -> Verdict:
        """What `passed` covers in the runs, and what it does not. It fails if any run fails."""
        verdict = merged("all cases of the sweep", [run.verdict for run in self.runs])
        parts = tuple(replace(part, reservations=_kinds_of(part.reservations)) for part in verdict.parts)
        return replace(verdict, reservations=self.warnings, parts=parts)

    @property
    def outputs(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(key for run in self.runs for key in run.outputs))

    @property
    def rows(self) -> list[dict[str, Cell]]:
        """One dict for each run, all with the same keys, as `pandas.DataFrame` takes them."""
        blank = dict.fromkeys(self.outputs)
        return [
            {**run.inputs, **blank, **run.outputs, "error": run.error, "warnings": "; ".join(run.warnings)}
            for run in self.runs
        ]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The error of each run that failed; then each kind of warning that the runs gave, once."""
        errors = [f"{_listed(run.inputs)}: {run.error}" for run in self.runs if run.error]
        kinds = dict[str, dict[int, str]]()
        for k, run in enumerate(self.runs, 1):
            for text in run.warnings:
                kinds.setdefault(_kind(text), {})[k] = text
        doubts = (
            f"in {len(own)} of {len(self.runs)} cases, as in case {min(own)}: {own[min(own)]}" for own in kinds.values()
        )
        return (*errors, *doubts)

    def least(self, output: str) -> Run:
        """The run with the least of an output, among those that passed."""
        choice(output, self.outputs, "the output")
        values = {k: run.outputs.get(output) for k, run in enumerate(self.runs) if run.passed}
        if not (known := {k: value for k, value in values.items() if isinstance(value, int | float)}):
            raise SolveError(f"no run that passed has a number for {output!r}; widen the inputs")
        return self.runs[min(known, key=known.__getitem__)]


def sweep(
    model: Callable[..., Any] | str | PathLike[str],
    inputs: Mapping[str, Iterable[Any]],
    *,
    size: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Run a model for every combination of the inputs. A case that fails is recorded, and the rest go on.

    Args:
        model: A function that takes the inputs by name, and returns a number or a dict of numbers and texts; under
            "verdict" the dict may have the `verdict` of a result. Or a vessel file or an example; the inputs are
            then its dotted keys, and the outputs its main results.
        inputs: The values of each; or a dict of them by their labels.
        size: Size a vessel file's structure by rule in each case.
        executor: Any from `concurrent.futures`, or a Dask client. By default the cases run here, in turn.
        progress: Called with the work in hand, the count done and the total.
    """
    axes = _axes(inputs)
    cases = [dict(zip(axes, picks, strict=True)) for picks in product(*axes.values())]
    given = [{key: value for key, (_, value) in case.items()} for case in cases]
    if callable(model):
        if size:
            raise InputError("size is for a vessel file; call size_vessel in your own function")
        function, name = model, getattr(model, "__name__", "sweep")
    else:
        function = VesselRun.of(model, given[0], size)
        name = function.name
    if executor is None:
        outcomes = [_attempt(function, case) for case in steps(given, "Sweeping", progress)]
    else:
        outcomes = _spread(function, given, executor, progress)
    labels = ({key: label for key, (label, _) in case.items()} for case in cases)
    found = Sweep(name, tuple(Run(own, *outcome) for own, outcome in zip(labels, outcomes, strict=True)))
    warn(found.warnings)
    return found


def _kind(warning: str) -> str:
    """A warning without its numbers."""
    return re.sub(r"-?\d[\d.e+-]*", "", warning)


def _kinds_of(warnings: Iterable[str]) -> tuple[str, ...]:
    """The first warning of each kind."""
    first: dict[str, str] = {}
    for text in warnings:
        first.setdefault(_kind(text), text)
    return tuple(first.values())


def _axes(inputs: Any) -> dict[str, list[tuple[Cell, Any]]]:
    """The label and the value of each choice."""
    if not (isinstance(inputs, Mapping) and inputs and all(isinstance(key, str) for key in inputs)):
        raise InputError(f"the inputs are {reprlib.repr(inputs)}; give a dict from each name to a list of its values")
    axes = {}
    for key, values in inputs.items():
        if isinstance(values, Mapping):
            axes[key] = [(_cell(label), value) for label, value in values.items()]
        elif isinstance(values, Iterable) and not isinstance(values, str):
            axes[key] = [(_cell(value), value) for value in values]
        if not axes.get(key):
            raise InputError(f"the input {key!r} is {values!r}; give a list of one or more values")
        if key in ("error", "warnings"):
            raise InputError(f"an input is named {key!r}, as a column of the table is; rename it")
    if (count := math.prod(map(len, axes.values()))) > MOST_RUNS:
        raise InputError(f"the inputs make {count:,} cases; give at most {MOST_RUNS:,}")
    return axes


def _cell(value: Any) -> Cell:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if value is None or isinstance(value, int | float | str):
        return value
    return name if isinstance(name := getattr(value, "name", None), str) and name else reprlib.repr(value)


def _attempt(function: Callable[..., Any], case: Mapping[str, Any]) -> _Outcome:
    with gathered() as doubts:
        try:
            found = function(**case)
            named = dict(found) if isinstance(found, Mapping) else {"result": found}
            verdict = named.pop("verdict") if isinstance(named.get("verdict"), Verdict) else None
            outputs = {str(key): _cell(value) for key, value in named.items()}
            for key in outputs.keys() & {*case, "error", "warnings"}:
                raise InputError(f"an output is named {key!r}, as another column of the table is; rename it")
        except Exception as error:
            return _failure(error, doubts)
    return _Outcome(outputs, tuple(dict.fromkeys(doubts)), verdict=verdict)


def _failure(error: BaseException, warnings: Iterable[str] = ()) -> _Outcome:
    """The outcome of a case that raised `error`, after giving these warnings."""
    distinct = tuple(dict.fromkeys(warnings))
    if isinstance(error, CadnavError):
        return _Outcome({}, distinct, str(error))
    return _Outcome({}, distinct, f"{type(error).__name__}: {error}", "".join(traceback.format_exception(error)))


def _spread(
    function: Callable[..., Any], cases: Sequence[Mapping[str, Any]], executor: Any, progress: Progress | None
) -> list[_Outcome]:
    """A worker that dies fails the cases that its pool had left, and those that were done are kept."""
    pool = executor.get_executor(pure=False) if hasattr(executor, "get_executor") else executor
    if not hasattr(pool, "submit"):
        raise InputError(f"the executor is {executor!r}; give one of concurrent.futures, or a Dask client")
    futures, outcomes = dict[Future[_Outcome], int](), dict[int, _Outcome]()
    try:
        for k, case in enumerate(cases):
            try:
                futures[pool.submit(_attempt, function, case)] = k
            except RuntimeError as error:
                outcomes[k] = _failure(error)
        done = as_completed(futures)
        for _ in steps(range(len(futures)), "Sweeping", progress):
            future = next(done)
            try:
                outcomes[futures[future]] = future.result()
            except (Exception, CancelledError) as error:
                outcomes[futures[future]] = _failure(error)
    finally:
        for future in futures:
            future.cancel()
    return [outcomes[k] for k in range(len(cases))]


def _listed(inputs: Mapping[str, Cell]) -> str:
    return ", ".join(f"{key} = {value}" for key, value in inputs.items())
