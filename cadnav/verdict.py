"""The verdict of an analysis: whether it passed, what it judged, and what it did not judge."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

Outcome = Literal["passed", "passed with reservations", "failed", "not judged"]


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What a pass or a failure covers. Every result that has `passed` has one, as its `verdict`.

    Attributes:
        subject: What the verdict is about, such as "intact stability".
        passed: False if anything that was judged failed. It is also true if nothing was judged.
        judged: What was compared with a limit.
        not_judged: What a reader might expect the verdict to cover, but it does not.
        reservations: The warnings of the analysis. Each is a reason why a pass may not hold.
        parts: The verdicts of the analyses that make up this one.
    """

    subject: str
    passed: bool
    judged: tuple[str, ...] = ()
    not_judged: tuple[str, ...] = ()
    reservations: tuple[str, ...] = ()
    parts: tuple[Verdict, ...] = field(default=(), repr=False)

    @property
    def outcome(self) -> Outcome:
        """One of "passed", "passed with reservations", "failed" and "not judged"."""
        if not self.passed:
            return "failed"
        if not self.judged:
            return "not judged"
        if self.reservations:
            return "passed with reservations"
        return "passed"

    def __str__(self) -> str:
        """The verdict and its parts, as indented lines of text."""
        lines = [f"{self.subject}: {self.outcome}"]
        lines += [f"  judged: {text}" for text in self.judged]
        lines += [f"  not judged: {text}" for text in self.not_judged]
        lines += [f"  reservation: {text}" for text in self.reservations]
        for part in self.parts:
            lines += [f"  {line}" for line in str(part).splitlines()]
        return "\n".join(lines)


def overall(subject: str, parts: Sequence[Verdict], not_judged: Iterable[str], warnings: Iterable[str]) -> Verdict:
    """The verdict of several different analyses.

    Args:
        subject: What they are all about.
        parts: The verdict of each analysis.
        not_judged: The analyses that were not made at all.
        warnings: Those of all the parts, and any others.

    Returns:
        A verdict that names its parts among what was judged or not judged, and fails if any part fails.
    """
    return Verdict(
        subject=subject,
        passed=all(part.passed for part in parts),
        judged=tuple(part.subject for part in parts if part.judged),
        not_judged=(*(part.subject for part in parts if not part.judged), *not_judged),
        reservations=_distinct(warnings),
        parts=tuple(parts),
    )


def merged(subject: str, verdicts: Sequence[Verdict]) -> Verdict:
    """One verdict for many runs of the same analysis, such as one for each frame.

    Args:
        subject: What they are all about.
        verdicts: The verdict of each run.

    Returns:
        A verdict that has each of their statements once, and fails if any run fails. Parts that share a subject are
        merged in the same way.
    """
    parts: dict[str, list[Verdict]] = {}
    for verdict in verdicts:
        for part in verdict.parts:
            parts.setdefault(part.subject, []).append(part)
    return Verdict(
        subject=subject,
        passed=all(each.passed for each in verdicts),
        judged=_distinct(text for each in verdicts for text in each.judged),
        not_judged=_distinct(text for each in verdicts for text in each.not_judged),
        reservations=_distinct(text for each in verdicts for text in each.reservations),
        parts=tuple(merged(name, alike) for name, alike in parts.items()),
    )


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(texts))
