"""Which results and options have the unit of the data, so that durations can give durations.

A statistic is named without `rolling_` or `ewm_`. One that is not here refuses durations, as a
variance must, since no type holds a duration squared.
"""

from __future__ import annotations

from .model import REAL, Function

IN_UNIT = """sum mean std centered approx_quantile min max median quantile trimmed_mean sd_c4 gmd
adm mad_scaled iqr_scaled qn sn rob_loc rob_scale scale_robust biweight_loc biweight_scale"""
WITHOUT_UNIT = """skew kurtosis corr scaled zscore robust_zscore sharpe sharpe_se tstat count rank
argmin argmax effective_size"""
ESTIMATE = "estimate se lower upper"
ENDS = "analytical_lower analytical_upper bootstrap_lower bootstrap_upper"

# For each statistic, its fields that have the unit. A lone field is called "result" here.
FIELDS = {
    **dict.fromkeys(IN_UNIT.split(), "result"),
    **dict.fromkeys(WITHOUT_UNIT.split(), ""),
    "summary": "mean std",
    "hampel": "median scale cleaned",
    "huber": "location scale",
    "sigma_clip": "mean median std lower upper",
    "hodges_lehmann": ESTIMATE,
    "location_interval": ESTIMATE,
    "scale_interval": f"{ESTIMATE} {ENDS}",
}
OPTIONS = {"center", "loc", "scale", "min_scale", "implosion_bound"}


def fields_in_unit(function: Function) -> str | None:
    """Name the fields that have the unit of the data. None if the function takes no durations."""
    if not function.frontends:
        return None
    return FIELDS.get(function.name.removeprefix("rolling_").removeprefix("ewm_"))


def options_in_unit(function: Function) -> str:
    """Name the options that are numbers in the unit of the data."""
    return " ".join(o.name for o in function.options if o.name in OPTIONS and o.type is REAL)
