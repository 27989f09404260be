"""What the commands print of the rule scantlings."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from cadnav.cli.console import _say, _table, finding, print_columns, print_verdict
from cadnav.files.verdict_records import verdict_record
from cadnav.report.columns import rounds
from cadnav.report.numbers import fixed

if TYPE_CHECKING:
    from cadnav.scantlings.check import Scantlings
    from cadnav.scantlings.sizing import Sized

MOST_FAILURES = 6


def scantlings_summary(found: Scantlings) -> None:
    failed, most = sum(not check.passed for check in found.checks), max(check.utilisation for check in found.checks)
    count = f"{failed:,} of {len(found.checks):,} checks fail" if failed else f"all {len(found.checks):,} checks"
    text = f"rule scantlings, for preliminary design: {count}; the greatest utilisation is {most:.3f}"
    finding(text, not failed, found.verdict.reservations)
    kinds = {check.criterion: check for check in reversed(found.failures)}
    for check in sorted(kinds.values(), key=lambda each: -each.utilisation)[:MOST_FAILURES]:
        sizes = f"{fixed(check.offered)} {check.unit} against {fixed(check.required)}"
        _say(f"  {check.criterion}: {check.member} at {check.place} has {sizes}")


def rounds_summary(sized: Sized) -> None:
    print_columns(rounds(sized))
    _say(f"The structure settled at {fixed(sized.structure.mass)} t, from {fixed(sized.rounds[0].mass)} t as given")


def sizing_summary(name: str, sized: Sized, file: Path) -> None:
    _say("", name, "bold")
    if changed := [change for change in sized.changes if change.before != change.after]:
        _table(["Group", "Was", "Now", "Governed by"], changed)
    rounds_summary(sized)
    scantlings_summary(sized.scantlings)
    print_verdict(verdict_record(sized.verdict))
    _say(f"Wrote {file}; `cadnav run` makes its report and its solids")
