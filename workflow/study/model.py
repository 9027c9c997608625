"""The model of a study and of a case. It gives the defaults, the checks, the JSON schema and the reference."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from ..joints import JOINTS
from ..life.hot_spot import READ_OUT
from ..life.notch_factor import SENSITIVITY
from ..life.records import GrowthLaw, MeanStress, ResidualModel
from .material_model import CONSTANTS, Material, Quantity
from .specs import angle, choice, flag, length, quantity, specs_of, stress, text
from .units import NUMBER

Word = str | None
Name = str | int | None
LENGTH_UNITS = ("mm", "cm", "m", "um", "in")


def _factor(description: str) -> Any:
    return quantity(NUMBER, description, 1, 1000)


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid")


class Geometry(_Strict):
    joint: Word = choice("The kind of joint", JOINTS, False, default_text="required")
    thickness: Quantity = length("Of the loaded plate", low=0.1, high=2000)
    toe_radius: Quantity = length(
        "Or `worst_case`: the radius with the largest membrane K_f", "worst_case", 1e-4, word="worst_case"
    )
    flank_angle: Quantity = angle(
        "Between the weld and the plate, at the toe",
        0,
        90,
        default_text="45 for fillets",
        hint="it is measured from the plate, so a flat weld has 0",
    )
    edge_angle: Quantity = angle(
        "Of the groove: w/t = tan(edge/2), or twice that for a single V", 1, 178, hint="is it in radians?"
    )
    bead_height: Quantity = length("The rise h of the cap, in place of the two angles", low=0)
    bead_width: Quantity = length("The chord w of the cap", low=0.1)
    undercut_depth: Quantity = length("How far the toe arc is sunk below the plate", low=0, default_text="0")
    attachment_thickness: Quantity = length("For a scan of a T-joint it defaults to `thickness`", low=0.1)
    attachment_length: Quantity = length("Along the load", low=0.1)
    attachment_height: Quantity = length(
        "The attachment's third dimension. Plane joints default to a tall one", low=0.1
    )
    attachment_width: Quantity = length("Another name for that dimension on a solid", low=0.1)
    leg_length: Quantity = length("The weld's leg on the plate", low=0.05)
    plate_width: Quantity = length("On a plane weld it bounds only a surface crack", low=0.1, high=1e6)
    hole_width: Quantity = length("Across the load", low=0.01)
    hole_height: Quantity = length("Along the load", low=0.001, default_text="`hole_width`")
    sides: Quantity = quantity(
        NUMBER, "2 mirrors a scan or an attachment onto the opposite face", 1, 2, default_text="1"
    )
    profile: Word = text("A file with two or three columns of points", is_path=True)
    profile_unit: Word = choice("Of that file", LENGTH_UNITS, False, default_text="its header's, else mm")
    smoothing_length: Quantity = length(
        "The wavelength that smoothing halves",
        low=0.02,
        high=20,
        default_text="0.3 to 0.9 mm by the toe, or 5 point spacings if longer",
    )
    loaded_plate: Word = choice("Which member of a scanned T-joint carries the load", ("worst", "left", "right"))
    stress_path: Word = text("A table of `depth`, `membrane` and `bending`, per unit nominal stress", is_path=True)
    stress_path_unit: Word = choice("Of its depths", LENGTH_UNITS, False, default_text="its header's, else the study's")
    kt: Quantity = _factor("K_t under membrane load")
    kt_in_bending: Quantity = _factor("K_t in bending. For a `notch` it defaults to `kt`")
    kf: Quantity = _factor("K_f, for both loads")
    kt_tolerance: Quantity = quantity(NUMBER, "The mesh is refined until `kt_error` is below this", 1e-5, 0.1, 0.005)


class Load(_Strict):
    stress_range: Quantity = stress("Nominal membrane range", 0.0, low=0)
    stress_amplitude: Quantity = stress("Half of it, in its place", low=0)
    max_stress: Quantity = stress("Its maximum, in its place")
    bending_range: Quantity = stress("Nominal surface bending range, in phase; positive when it adds at the toe", 0.0)
    stress_ratio: Quantity = quantity(NUMBER, "Minimum over maximum, for both", -1000, 1000, 0.0)
    residual_stress: Quantity = stress("At the toe; or `yield`", 0.0, word="yield")
    residual_depth: Quantity = length(
        "The depth to which it acts on a growing crack; or `all`",
        low=0,
        word="all",
        default_text="all for tension, 0 for compression",
    )
    distortion_angle: Quantity = angle("The kink between the plates; needs `span`", -20, 20)
    span: Quantity = length("The free length between the ends", low=1, high=1e6)
    end_condition: Word = choice("Of that span", ("fixed", "pinned"))
    offset: Quantity = length("Axial misalignment of the plates", low=-1000, high=1000)
    history: Word = text(
        "A load history or a table of blocks, repeated until failure, in place of the ranges", is_path=True
    )
    history_channel: Name = text("Its name, or its number from 1, not counting time")
    history_scale: Quantity = quantity(
        NUMBER,
        "MPa per unit of the file, whatever the study's units",
        -1e12,
        1e12,
        default_text="from the file's unit, else the study's",
    )
    history_offset: Quantity = stress(
        "Added after scaling, to remove a gauge's zero or add a dead load", 0.0, -1e6, 1e6
    )
    material: Name = text(
        "From the library or the study. Case, spaces and hyphens do not matter", default_text="required"
    )
    propagation_material: Name = text("The material that the crack grows in", default_text="`material`")


class Methods(_Strict):
    notch_factor: Word = choice("K_f from K_t", SENSITIVITY)
    initiation: Word = choice("The initiation model", ("strain_life", "rheological"))
    control: Word = choice("For `rheological`. Under `strain`, K_f S stands for E ε", ("neuber", "strain"))
    mean_stress: Word = choice("`rheological` has its own equation, and heeds only `none`", MeanStress)
    relaxation: bool | str = flag("Whether the mean stress relaxes", True)
    relaxation_law: Word = choice("The exponent of that relaxation; `mattos` needs its constants", ("chen", "mattos"))
    plastic_nominal: bool | str = flag("Neuber's rule with a plastic nominal strain", False)
    residual_model: Word = choice("How residual stress enters the first peak", ResidualModel)
    stress_intensity: Word = choice(
        "How K is found",
        ("cracked_fe", "weight_function", "polynomial"),
        False,
        default_text="cracked_fe; weight_function for a `stress_path`",
    )
    path_polynomial: Word = choice(
        "For `polynomial`: our quartics, or Burk's tables for a double V", ("fitted", "published")
    )
    crack_shape: Word = choice(
        "`semi_circular` and `corner` are meant for holes", ("straight", "semi_elliptical", "semi_circular", "corner")
    )
    aspect_ratio: Quantity = quantity(NUMBER, "a/c at which a semi-elliptical crack starts", 0.01, 2, 0.25)
    growth_law: Word = choice("The law of da/dN", GrowthLaw)
    initial_crack: Quantity = length("Where initiation ends; or `minimum_life`", 0.254, word="minimum_life")
    initial_crack_rule: Word = choice("How results record `initial_crack: minimum_life`", ("fixed", "minimum_life"))
    depth_stress: Word = choice(
        "For `minimum_life`: the source of each depth's stress and strain", ("neuber", "elasto_plastic")
    )
    final_crack: Quantity = length(
        "Where growth ends, unless the toughness is reached first", default_text="half the thickness or ligament"
    )


class Design(_Strict):
    hot_spot_rule: Word = choice("The read-out points", READ_OUT)
    nam_kappa: Quantity = quantity(NUMBER, "κ of the representative stress", 0, 10, 0.85)
    nam_mu: Quantity = quantity(NUMBER, "μ of the representative stress", 0, 10, 0.35)
    nam_first_point: Quantity = quantity(NUMBER, "Of Nam's fit, in thicknesses from the toe", 0.05, 2.5, 0.1)
    nam_second_point: Quantity = quantity(NUMBER, "Likewise", 0.05, 2.5, 0.5)
    nam_third_point: Quantity = quantity(NUMBER, "Likewise", 0.05, 2.5, 0.9)
    base_metal_strength: Quantity = stress("The base metal's stress range at two million cycles", low=1)
    base_metal_slope: Quantity = quantity(NUMBER, "The slope m of its S-N curve", 1, 100)
    fat_class: Quantity = quantity(
        NUMBER, "The detail's class for nominal stress, in MPa whatever the study's units", 10, 1000
    )
    hot_spot_class: Quantity = quantity(NUMBER, "Its class for hot-spot stress, likewise", 10, 1000, 100.0)
    effective_notch: bool | str = flag("Also solve with a 1 mm radius, for the effective notch stress", False)


class Measured(_Strict):
    measured_total_cycles: Quantity = quantity(NUMBER, "Compared with `total_cycles`", 0.5, 1e15)
    measured_propagation_cycles: Quantity = quantity(NUMBER, "Compared with `propagation_cycles`", 0, 1e15)
    measured_runout: bool | Word = flag("The specimen did not fail", None)


class Case(Measured, Design, Methods, Load, Geometry):
    """One flat record. Fields may also carry a unit in their name, and `material_<constant>` changes a constant."""

    model_config = ConfigDict(extra="allow")

    name: Name = text("Text. A sweep and a sample each add a running number to it", default_text="case_1, case_2, ...")


class Steps(_Strict):
    start: float | str = Field(alias="from")
    to: float | str
    steps: int = Field(ge=1)
    log: bool = False


class Draw(_Strict):
    """A distribution."""

    distribution: Literal["normal", "lognormal", "uniform", "weibull", "table"] = Field(
        description="normal, lognormal, uniform, weibull or table"
    )
    mean: Quantity = Field(None, description="Normal or lognormal. Without it, each case's own value is the mean")
    sd: Quantity = Field(None, description="Standard deviation of the value itself, also for lognormal")
    cov: float | None = Field(None, gt=0, le=100, description="Standard deviation over mean")
    low: Quantity = Field(None, description="The lower end of a uniform distribution; it truncates the others")
    high: Quantity = Field(None, description="The upper end, likewise")
    shape: float | None = Field(None, ge=0.05, le=1000, description="Weibull")
    scale: Quantity = Field(None, description="Weibull")
    file: str | None = Field(None, description="The table of measurements")
    column: str | None = Field(None, description="Its column, if that is not named like the field")


class Scatter(_Strict):
    samples: int = Field(ge=2, description="Latin hypercube samples of each case")
    seed: int = Field(0, ge=0, description="The same seed gives the same table")
    draw: dict[str, Draw] = Field(min_length=1, description="By numeric field or material constant")


class Report(_Strict):
    cases: list[str | int] = Field([], max_length=12, description="Names of the cases to show in detail")


class StudyFile(_Strict):
    """A weldlife study."""

    units: Literal["si", "us"] = Field("si", description="Of bare numbers: si is mm and MPa, us is in and ksi")
    defaults: Case | None = Field(None, description="Fields of every case that does not give its own")
    cases: str | list[Case] | None = Field(None, description="A table file, or a list of cases")
    sweep: dict[str, list[float | bool | str] | Steps | float | bool | str] | None = Field(
        None, description="Values by field. Every case is crossed with every combination"
    )
    materials: dict[str, Material] | None = Field(None, description="Your own materials, by name")
    scatter: Scatter | None = Field(None, description="Random samples of every case")
    report: bool | Report = Field(True, description="false turns the report off")
    time_limit: float = Field(600, gt=0, le=1e6, description="Seconds after which a geometry is given up")


GROUPS: dict[str, type[BaseModel]] = {
    "Geometry": Geometry,
    "Load and material": Load,
    "Methods": Methods,
    "Structural stress and design": Design,
    "Tests": Measured,
}
OVERRIDE = "material_"
FIELDS = (
    {"name": specs_of(Case)["name"]}
    | {name: spec for group in GROUPS.values() for name, spec in specs_of(group).items()}
    | {OVERRIDE + name: replace(spec, default=None) for name, spec in CONSTANTS.items()}
)

# Forms of one thing. Giving one form sets aside the others that come from a layer below, such as the defaults.
ALTERNATIVES = (
    (("flank_angle", "edge_angle"), ("bead_height", "bead_width")),
    (("stress_range",), ("stress_amplitude",), ("max_stress",), ("history",)),
    (("kf",), ("kt", "kt_in_bending")),
    (("attachment_height",), ("attachment_width",)),
)
