"""How far a figure may be from its record, on another machine or with newer libraries."""

import re
from typing import NamedTuple


class Tolerance(NamedTuple):
    """A figure holds if it is within either the relative or the absolute tolerance."""

    relative: float
    absolute: float


# Only the key of such a figure is promised.
ANY_VALUE = None

# Another processor rounds differently, so a solver may stop one step sooner or later. The absolute part is for
# figures that are zero but for rounding; it is 0.01 mm, 10 g or 0.01 N.
USUAL = Tolerance(relative=1e-6, absolute=1e-5)

# Each pattern is searched for in "record: path". The first that is found applies.
EXCEPTIONS = (
    # What a solver leaves unbalanced is noise. It need only stay small.
    (r"_residual_kNm?\b", Tolerance(relative=0, absolute=1e-2)),
    # These are the errors of the check's own mesh and of OpenCascade, and the sizes of its samples.
    (r"(largest_error|mesh_triangles|offsets_measured|mesh_m3|trapezoid_m3)$", ANY_VALUE),
    # `cadnav check` itself allows OpenCascade's volume this much.
    (r"opencascade_m3$", Tolerance(relative=1e-5, absolute=0)),
    # Rounding decides which of a bulkhead's equal panels is listed as its worst.
    (r"checks\[Bulkhead .*\]\.place$", ANY_VALUE),
    # The pontoon's hogging moment is the same at every travel until it enters the water.
    (r"/mesh: .*(max_hog_travel_m|hogging moment in the launch.*\.case$)", ANY_VALUE),
    # The loaded barge hogs only in its last centimetres, by under a millionth of its sagging moment. Whether a
    # sample of the curve falls there depends on rounding.
    (r"/barge: .*(still water\]\.max_hog_kNm|\[max_hog_kNm\]\.least)", Tolerance(relative=1e-6, absolute=0.2)),
    (r"/barge: .*(Loaded, still water\]\.max_hog_x_m|\[max_hog_x_m\])", ANY_VALUE),
    # The panel method's results depend on Capytaine's tables of the Green function, which change between its releases.
    (r"/linked: .*coupling", Tolerance(relative=1e-2, absolute=1e-2)),
)


def tolerance(record, path):
    """The `Tolerance` of the figure at that path of that record, or ANY_VALUE."""
    for pattern, allowed in EXCEPTIONS:
        if re.search(pattern, f"{record}: {path}"):
            return allowed
    return USUAL
