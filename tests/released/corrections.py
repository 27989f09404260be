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


RULE_LENGTH = (
    "With no perpendiculars, the rule length was the length overall. IACS UR S2 makes it 97 % of the waterline's "
    "length, which for these boxes is 0.97 of their own. The other figures follow from it by the formulas of UR S11."
)

CORRECTIONS: list[Correction] = [
    Correction(
        record="0.1.0/program",
        reason=RULE_LENGTH,
        figures={
            "moments.aft": 3.0,
            "moments.block": 1.03092784,
            "moments.coefficient": 7.85769521,
            "moments.hogging": 289634.645,
            "moments.least_modulus": 2.55945563,
            "moments.length": 97.0,
            "moments.sagging": -281540.119,
        },
    ),
    Correction(
        record="0.1.0/mesh",
        reason=RULE_LENGTH,
        figures={
            "json.rule.wave_hog_kNm": 15401.1539,
            "json.rule.wave_sag_kNm": -14970.7322,
            "json.rule.length_m": 38.8,
            "json.rule.block_coefficient": 1.03092784,
            "json.rule.wave_coefficient": 6.52856838,
            "json.rule.least_modulus_m3": 0.106156101,
            "files.mesh-results/envelope.csv[rule_wave_hog_kNm].greatest": 15401.1539,
            "files.mesh-results/envelope.csv[rule_wave_sag_kNm].least": -14970.7322,
            "files.mesh-results/launch_envelope.csv[rule_wave_hog_kNm].greatest": 15401.1539,
            "files.mesh-results/launch_envelope.csv[rule_wave_sag_kNm].least": -14970.7322,
        },
    ),
    Correction(
        record="0.1.0/convoy",
        reason=RULE_LENGTH,
        figures={
            "json.rule.wave_hog_kNm": 289634.645,
            "json.rule.wave_sag_kNm": -281540.119,
            "json.rule.length_m": 97.0,
            "json.rule.block_coefficient": 1.03092784,
            "json.rule.wave_coefficient": 7.85769521,
            "json.rule.least_modulus_m3": 2.55945563,
            "files.convoy-results/envelope.csv[rule_wave_hog_kNm].greatest": 289634.645,
            "files.convoy-results/envelope.csv[rule_wave_sag_kNm].least": -281540.119,
        },
    ),
]
