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
WEB_OVER_BULB = (
    "The loft joined the stem above the bulb to the bulb's last section, and so filled the gap between them with a web "
    "of hull where the offsets give none. The bulb now carries on alone. The whole volume falls by 3.8 m³ in 160,495."
)


def barge_of_a_convoy(command):
    """The rule figures of the 100 m box barge, which three recorded commands share."""
    return Correction(
        record=f"0.1.0/{command}",
        reason=RULE_LENGTH,
        figures={
            "json.rule.wave_hog_kNm": 289634.645,
            "json.rule.wave_sag_kNm": -281540.119,
            "json.rule.length_m": 97.0,
            "json.rule.block_coefficient": 1.03092784,
            "json.rule.wave_coefficient": 7.85769521,
            "json.rule.least_modulus_m3": 2.55945563,
            f"files.{command}-results/envelope.csv[rule_wave_hog_kNm].greatest": 289634.645,
            f"files.{command}-results/envelope.csv[rule_wave_sag_kNm].least": -281540.119,
        },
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
    barge_of_a_convoy("convoy"),
    barge_of_a_convoy("rigid"),
    barge_of_a_convoy("linked"),
    Correction(
        record="0.1.0/pnv2433",
        reason=WEB_OVER_BULB,
        figures={
            "json.hull.volume_m3": 160491.592,
            "json.hydrostatics[0].displacement_t": 31421.779,
            "json.hydrostatics[0].volume_m3": 30655.3942,
            "json.hydrostatics[0].lcb_m": 158.066746,
            "json.hydrostatics[0].kb_m": 3.17993991,
            "json.hydrostatics[0].lcf_m": 156.10871,
            "json.hydrostatics[0].bmt_m": 20.5502639,
            "json.hydrostatics[0].kmt_m": 23.7302039,
            "json.hydrostatics[0].bml_m": 400.751484,
            "json.hydrostatics[0].kml_m": 403.931424,
            "json.hydrostatics[0].tpc_t_cm": 59.8326611,
            "json.hydrostatics[0].mct_tm_cm": 465.759654,
            "json.hydrostatics[0].waterplane_area_m2": 5837.33279,
            "json.hydrostatics[0].wetted_area_m2": 7341.90599,
            "json.hydrostatics[0].waterline_length_m": 221.912816,
            "json.hydrostatics[0].cw": 0.502113564,
            "json.hydrostatics[1].displacement_t": 83868.1782,
            "json.hydrostatics[1].volume_m3": 81822.6129,
            "json.hydrostatics[1].lcb_m": 154.152438,
            "json.hydrostatics[1].kb_m": 7.51902475,
            "json.hydrostatics[1].lcf_m": 147.240157,
            "json.hydrostatics[1].bmt_m": 9.64089526,
            "json.hydrostatics[1].kmt_m": 17.15992,
            "json.hydrostatics[1].bml_m": 241.582583,
            "json.hydrostatics[1].kml_m": 249.101608,
            "json.hydrostatics[1].tpc_t_cm": 71.6331704,
            "json.hydrostatics[1].mct_tm_cm": 749.408795,
            "json.hydrostatics[1].waterplane_area_m2": 6988.60199,
            "json.hydrostatics[1].wetted_area_m2": 11521.7246,
            "json.hydrostatics[1].waterline_length_m": 255.238135,
            "json.hydrostatics[1].cb": 0.502727692,
            "json.hydrostatics[1].cp": 0.519582677,
            "json.sectional_areas[41].area_m2": 23.9573545,
            "json.bonjean[524].area_m2": 28.8641516,
            "files.pnv2433-hydrostatics/hydrostatics.csv[displacement_t].least": 31421.779,
            "files.pnv2433-hydrostatics/hydrostatics.csv[displacement_t].greatest": 83868.1782,
            "files.pnv2433-hydrostatics/hydrostatics.csv[volume_m3].least": 30655.3942,
            "files.pnv2433-hydrostatics/hydrostatics.csv[volume_m3].greatest": 81822.6129,
            "files.pnv2433-hydrostatics/hydrostatics.csv[lcb_m].least": 154.152438,
            "files.pnv2433-hydrostatics/hydrostatics.csv[lcb_m].greatest": 158.066746,
            "files.pnv2433-hydrostatics/hydrostatics.csv[kb_m].least": 3.17993991,
            "files.pnv2433-hydrostatics/hydrostatics.csv[kb_m].greatest": 7.51902475,
            "files.pnv2433-hydrostatics/hydrostatics.csv[lcf_m].least": 147.240157,
            "files.pnv2433-hydrostatics/hydrostatics.csv[lcf_m].greatest": 156.10871,
            "files.pnv2433-hydrostatics/hydrostatics.csv[bmt_m].least": 9.64089526,
            "files.pnv2433-hydrostatics/hydrostatics.csv[bmt_m].greatest": 20.5502639,
            "files.pnv2433-hydrostatics/hydrostatics.csv[kmt_m].least": 17.15992,
            "files.pnv2433-hydrostatics/hydrostatics.csv[kmt_m].greatest": 23.7302038,
            "files.pnv2433-hydrostatics/hydrostatics.csv[bml_m].least": 241.582583,
            "files.pnv2433-hydrostatics/hydrostatics.csv[bml_m].greatest": 400.751484,
            "files.pnv2433-hydrostatics/hydrostatics.csv[kml_m].least": 249.101608,
            "files.pnv2433-hydrostatics/hydrostatics.csv[kml_m].greatest": 403.931424,
            "files.pnv2433-hydrostatics/hydrostatics.csv[tpc_t_cm].least": 59.8326611,
            "files.pnv2433-hydrostatics/hydrostatics.csv[tpc_t_cm].greatest": 71.6331704,
            "files.pnv2433-hydrostatics/hydrostatics.csv[mct_tm_cm].least": 465.759654,
            "files.pnv2433-hydrostatics/hydrostatics.csv[mct_tm_cm].greatest": 749.408795,
            "files.pnv2433-hydrostatics/hydrostatics.csv[waterplane_area_m2].least": 5837.33279,
            "files.pnv2433-hydrostatics/hydrostatics.csv[waterplane_area_m2].greatest": 6988.60199,
            "files.pnv2433-hydrostatics/hydrostatics.csv[wetted_area_m2].least": 7341.90599,
            "files.pnv2433-hydrostatics/hydrostatics.csv[wetted_area_m2].greatest": 11521.7246,
            "files.pnv2433-hydrostatics/hydrostatics.csv[waterline_length_m].least": 221.912816,
            "files.pnv2433-hydrostatics/hydrostatics.csv[waterline_length_m].greatest": 255.238135,
            "files.pnv2433-hydrostatics/hydrostatics.csv[cb].greatest": 0.502727692,
            "files.pnv2433-hydrostatics/hydrostatics.csv[cp].greatest": 0.519582677,
            "files.pnv2433-hydrostatics/hydrostatics.csv[cw].least": 0.502113564,
        },
    ),
]
