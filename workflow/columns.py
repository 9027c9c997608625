"""The result columns of the life table."""

from __future__ import annotations

FORMAT_VERSION = 1

RESULTS = {
    "kt_membrane": "K_t under membrane load",
    "kt_bending": "K_t in bending",
    "kt_error": "The estimate of their relative discretisation error",
    "kt_equivalent_shear": "Selby's K, for double-V welds",
    "kf_membrane": "K_f under membrane load",
    "kf_bending": "K_f in bending",
    "kf_micro_element": "With `minimum_life`: Chen's K_f, from the stress and strain at the initiation length",
    "toe_flank_angle_deg": "The flank angle of the worst toe, however the weld was given",
    "crack_angle_deg": "Between the load and the direction in which the crack starts",
    "misalignment_bending_mpa": "The bending range that misalignment adds at the worst toe",
    "peak_notch_stress_mpa": "K_t S at the highest load, plus the residual stress, as if elastic",
    "relieved_residual_stress_mpa": "The residual stress left after the first load",
    "yield_stress_range_mpa": (
        "The nominal surface range, at this load's ratios, at which the notch stress reaches yield"
    ),
    "local_stress_amplitude_mpa": "At the notch; for a history, of its largest loop",
    "local_strain_amplitude": "Likewise",
    "local_mean_stress_mpa": "The first mean of that loop, before it relaxes",
    "hot_spot_stress_mpa": "The range, by `hot_spot_rule`",
    "nam_alpha_mpa_per_mm": "α of Nam's fit to the surface stress range",
    "nam_beta_mpa_mm": "β",
    "nam_linear_stress_mpa": "σ_n",
    "plastic_distance_mm": "Where that fit reaches yield",
    "representative_stress_mpa": "Nam's representative range",
    "representative_cycles": "The life at that range on the base metal's curve",
    "effective_notch_stress_mpa": "The range at a 1 mm radius: at the toe, or in a root's keyhole if that is larger",
    "root_delta_k_mpa_sqrt_mm": "ΔK at the end of the slit before it grows; the larger of its two ends",
    "throat_stress_mpa": "The range of force over the throats, each the shortest way from the slit to the face",
    "design_nominal_cycles": "Design life from `fat_class` or `detail_class`",
    "design_hot_spot_cycles": "Design life from `hot_spot_class`",
    "design_notch_cycles": "Design life from the effective notch stress",
    "design_root_cycles": "Design life of the throat on `root_fat_class`, with the bending that it carries",
    "utilisation": "The load over the largest at which every design life reaches the required one; at most 1 passes",
    "master_curve_cycles": "The mean life on the ASME master curve, from the hot-spot stress",
    "initiation_length_mm": "The depth at which initiation hands over to propagation",
    "end_crack_mm": "The depth at which growth ended, by fracture, by arrest or at `final_crack`",
    "end_aspect_ratio": "a/c there, for a semi-elliptical crack; 0 once it has joined its neighbours",
    "initiation_cycles": "Cycles to a crack of that depth, by strain-life or the flaw's growth; 0 if it is there",
    "propagation_cycles": "Cycles to grow it; 0 where only K_f or K_t is given",
    "total_cycles": "Their sum. For a history, repeats times the cycles counted in one repeat",
    "lower_cycles": "The total life that 97.7 % of such joints outlive, from the model's scatter against tests",
    "upper_cycles": "The life that 2.3 % outlive. Both are empty where no tests back them",
    "toe_cycles": "The shortest total life among the toes; empty where there is none",
    "root_cycles": "Likewise among the roots",
    "total_repeats": "Repeats of a history",
    "initiation_fraction": "Initiation over total",
    "total_over_measured": "`total_cycles` over the measured life, for specimens that failed",
}
TEXT_RESULTS = {
    "site": "The crack site with the shortest life: `toe`, `opposite_toe`, `plain_face`, `root` or `notch`",
    "initiation_by": "Which was sooner: `strain_life`, `rheological` or `flaw`",
    "status": "`ok`; `runout` (no failure predicted: infinite cycles); `failed` (lives empty)",
    "message": "Why the case failed, or which limit of a method it passes",
    "design_message": "Why a design life or the representative stress is empty, or a treatment gives no benefit",
    "estimated_constants": "The material constants behind this row that are estimates",
    "geometry_id": "The row of `notches.csv`",
}
INDEX_RESULTS = {
    "case_index": "The place in the study, from 0",
    "scatter_sample": "The number of the sample, from 0; only in scatter studies",
}
# Of the stations of weld lines. They are carried like a user's own columns, so a life table run again keeps them.
STATION_COLUMNS = {
    "weld_line": "The name of the line",
    "position_mm": "Along the toe, from its first point",
    "x_mm": "The station's place in the model; empty for a table that has none",
    "y_mm": "Likewise",
    "z_mm": "Likewise",
    "shear_range_mpa": "The structural shear along the toe, on its face; empty for a table that has none",
}
ALL_RESULTS = RESULTS | TEXT_RESULTS | INDEX_RESULTS
LIFE_COLUMNS = ("initiation_cycles", "propagation_cycles", "total_cycles")

LOADS = ("membrane", "bending")
# Of `notches.csv`. A name with braces stands for one column for each term, hot-spot rule or load.
NOTCH_RESULTS = {
    **{name: RESULTS[name] for name in RESULTS if name.startswith("kt_") or name.endswith("_angle_deg")},
    "ligament_mm": "The length of the crack path",
    "a{term}": "The quartic of the membrane stress on that path: a1 + a2 x + ... + a5 x⁴, with x = depth/ligament",
    "b{term}": "The same in bending. Both are fitted down to x = 0.5",
    "hot_spot_{rule}_{load}": "The hot-spot stress over the nominal stress",
    "elements": "Of the mesh",
    "unknowns": "Likewise",
}
