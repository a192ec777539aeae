"""What a state file was made for, and whether a chart is the same."""

import math
from typing import Any

from btbe.charts.design import Design
from btbe.families.family import model_from
from btbe.observing.observation import Observation

Identity = dict[str, Any]


def identity_of(design: Design[Any], time_unit: str | None) -> Identity:
    """A calibrated threshold is known by its ATS0, since a simulation may give another on another machine."""
    stored = design.judge.stored()
    del stored["time_unit"]  # the monitor's own is kept
    identity = {"mode": stored.pop("kind"), **stored}
    if "threshold" in identity:
        identity |= {"ATS0": design.ats0, "threshold": None if design.ats0 else identity["threshold"]}
        identity["clock"] = design.clock
    return identity | {"time unit": time_unit}


def with_defaults(saved: Identity) -> Identity:
    """For the keys that an earlier format lacks."""
    return Observation().stored() | {"clock": "elapsed"} | saved


def difference(saved: Identity, now: Identity) -> str | None:
    """The first key in which they differ."""
    return next((key for key in now if saved[key] != now[key] and not _only_looks_different(key, saved, now)), None)


def _only_looks_different(key: str, saved: Identity, now: Identity) -> bool:
    """A release may work out alpha to other last digits, and one family may be written in many ways."""
    before, after = saved[key], now[key]
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=1e-7)
    if key == "family":
        return model_from(saved).family == model_from(now).family
    return key == "shift" and bool(before and after) and model_from(before) == model_from(after)
