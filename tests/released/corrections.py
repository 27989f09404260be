"""Every recorded figure that has changed since its release, because it was wrong. The records themselves never change.

A failing test prints each changed figure in the form that `figures` takes. Add it here only if you can show that the
recorded value was wrong, and say how in the reason:

    Correction(
        record="0.1.0/hydrostatics",
        reason="The loft cut off the top of the stem. The new volume agrees with the closed form.",
        figures={"json.hull.volume_m3": 2810.4},
    ),
"""

from dataclasses import dataclass

# The new value of a list's entry that should never have been there, such as the check of a panel that does not exist.
REMOVED = "removed"


@dataclass(frozen=True)
class Correction:
    """The figures of one record that one fault had made wrong.

    Attributes:
        record: The release, and the name of the command in its `commands.toml` or else `program`.
        reason: What was wrong, and how the new values are known to be right.
        figures: The right value of each figure, by its path.
    """

    record: str
    reason: str
    figures: dict[str, object]


CORRECTIONS: list[Correction] = []
