"""What `cadnav check` prints."""

from __future__ import annotations

from cadnav.cli.console import _account, _heading, _say, _table, print_verdict
from cadnav.files.verdict_records import verdict_record
from cadnav.hull.check import MAX_DISTANCE, HullCheck
from cadnav.hull.model import Hull
from cadnav.report.numbers import decimals, fixed


def check_summary(hull: Hull, check: HullCheck) -> None:
    """Print the hull's lines, the volumes by each method, the faults and the verdict."""
    x0, x1, y0, y1, z0, z1 = hull.bounds
    _heading(hull.name, x1 - x0, y1 - y0, z1 - z0)
    _account(hull.notes, hull.assumptions)
    _lines(hull)
    places = decimals((row.kernel for row in check.volumes), figures=8)
    rows = [
        [
            "sine wave" if row.attitude.wave else "still",
            fixed(row.attitude.draft, 3),
            fixed(row.attitude.trim, 2),
            fixed(row.attitude.heel, 0),
            fixed(row.kernel, places),
            *("-" if (e := row.error(v)) is None else f"{e:+.1e}" for v in (row.opencascade, row.mesh, row.trapezoid)),
        ]
        for row in check.volumes
    ]
    others = ["OpenCascade\nerror", "trimesh\nerror", "Trapezoid\nerror"]
    _table(["Water", "Draft\nm", "Trim\n°", "Heel\n°", "Kernel\nm³", *others], rows)
    _say(f"Errors are shares of the kernel's volume. The mesh has {check.triangles:,} triangles.")
    subject, sound = ("mesh", "closed") if check.judge == "trimesh" else ("solid", "valid")
    _say(f"The {subject} is {'' if check.valid else 'NOT '}{sound}.")
    if check.distance is not None:
        _say(f"The greatest distance from it to any of {check.points} offsets is {check.distance:.1e} m.")
    if check.farthest is not None and (check.distance or 0.0) > MAX_DISTANCE:
        _say("That offset is at x = {:g}, y = {:g}, z = {:g} m.".format(*check.farthest))
    for fault in check.faults:
        _say(fault, "FAILED: ", "bold red")
    if check.passed:
        agree = f"the kernel and {check.judge} agree to {check.tolerance:.0e} in still water"
        _say(f"{agree}; the largest error is {check.error:.1e}", "passed: ", "green")
    print_verdict(verdict_record(check.verdict))


def _lines(hull: Hull) -> None:
    if hull.lines:
        _say(f"Its lines, from the keel to the deck: {', '.join(map(repr, hull.lines))}.")
    else:
        _say("It has no lines for strakes, as it is not one symmetric body.")
    if len(hull.deck_edge):
        x, _, z = hull.deck_edge[hull.deck_edge[:, 2].argmin()]
        _say(f"The deck edge is lowest at x = {x:.6g} m, where z = {z:.6g} m.")
    else:
        _say("It has no deck edge, and so no freeboard; give deck_edge to name one.")
