"""The keys of a study file."""

from __future__ import annotations

from typing import Literal

from pydantic import Field

from ..field_types import Strict
from ..materials.constants import Material, Quantity
from .fields.case import Case


class Steps(Strict):
    start: float | str = Field(alias="from")
    to: float | str
    steps: int = Field(ge=1)
    log: bool = False


class Draw(Strict):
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


class Scatter(Strict):
    samples: int = Field(ge=2, description="Latin hypercube samples of each case")
    seed: int = Field(0, ge=0, description="The same seed gives the same table")
    draw: dict[str, Draw] = Field(min_length=1, description="By numeric field or material constant")


class Report(Strict):
    cases: list[str | int] = Field([], max_length=12, description="Names of the cases to show in detail")


Point = list[float | str]


class WeldLine(Case):
    """A case that becomes a row for each station along a toe."""

    stresses: str = Field(description="An `.frd` of CalculiX, a `.vtu`, or a table of structural stresses")
    toe: list[Point] | str | None = Field(
        None, description="Points along the toe, in order, or a file of them. To close it, end with the first point"
    )
    plate_point: Point | None = Field(None, description="Any point on the plate's face, ahead of the toe")
    spacing: Quantity = Field(
        None, description="Between stations, in the study's units. By default the thickness, or the rows of a table"
    )
    loads: dict[str, float | str] = Field(
        min_length=1, description="By load case: the range of its factor, or with a `history` the channel that gives it"
    )
    model_units: str | None = Field(
        None, description="Of the stresses' file, `toe` and `plate_point`, as in `m, Pa`. By default the study's"
    )


class StudyFile(Strict):
    """A weldlife study."""

    units: Literal["si", "us"] = Field("si", description="Of bare numbers: si is mm and MPa, us is in and ksi")
    defaults: Case | None = Field(None, description="Fields of every case that does not give its own")
    cases: str | list[Case] | None = Field(None, description="A table file, or a list of cases")
    weld_lines: list[WeldLine] | None = Field(None, description="Toes in an FE model of a whole structure")
    sweep: dict[str, list[float | bool | str] | Steps | float | bool | str] | None = Field(
        None, description="Values by field. Every case is crossed with every combination"
    )
    materials: dict[str, Material] | None = Field(None, description="Your own materials, by name")
    scatter: Scatter | None = Field(None, description="Random samples of every case")
    report: bool | Report = Field(True, description="false turns the report off")
    time_limit: float = Field(600, gt=0, le=1e6, description="Seconds after which a geometry is given up")
