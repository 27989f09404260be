"""A verdict as a plain record. JSON, the console and the report all show this."""

from __future__ import annotations

from cadnav.files.tables import Record
from cadnav.verdict import Verdict


def verdict_record(verdict: Verdict) -> Record:
    """The value of a `verdict` key in JSON."""
    return {
        "subject": verdict.subject,
        "outcome": verdict.outcome,
        "passed": verdict.passed,
        "judged": list(verdict.judged),
        "not_judged": list(verdict.not_judged),
        "reservations": list(verdict.reservations),
        "parts": [verdict_record(part) for part in verdict.parts],
    }
