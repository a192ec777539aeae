"""What a state file was made for, and whether a chart is the same."""

import math
from typing import Any

from btbe.charts.design import Design
from btbe.errors import quoted
from btbe.families.family import model_from
from btbe.judges.judge import stored_model
from btbe.observing.observation import Observation

Identity = dict[str, Any]


def identity_of(design: Design[Any], time_unit: str | None) -> Identity:
    """All that decides a monitor's records, as JSON.

    A calibrated threshold is known by its ATS0, since a simulation may give another on another machine.
    """
    stored = design.judge.stored()
    del stored["time_unit"]  # the monitor's own is kept
    identity = {"mode": stored.pop("kind"), **stored}
    if "threshold" in identity:
        identity |= {"ATS0": design.ats0, "threshold": None if design.ats0 else identity["threshold"]}
        identity["clock"] = design.clock
    return identity | {"time unit": time_unit}


def with_defaults(saved: Identity) -> Identity:
    """A stored identity, with values for the keys that an earlier format lacks."""
    return Observation().stored() | {"clock": "elapsed", "on_stays": False} | saved


def difference(saved: Identity, now: Identity) -> tuple[str, Any, Any] | None:
    """The first thing in which two identities differ, with its two values."""
    if ("pathway" in saved) != ("pathway" in now):
        return "model", _kind(saved), _kind(now)
    for key in now:
        if saved[key] != now[key] and not _only_looks_different(key, saved, now):
            return _innermost(key, saved[key], now[key]) if key == "pathway" else (key, saved[key], now[key])
    return None


def why_not_replaced(saved: Identity, now: Identity) -> str | None:
    """Why a state's units cannot go on under another chart, if they cannot. Stages are matched by name."""
    before, after = saved.get("pathway"), now.get("pathway")
    if not (before and after):
        return f"is of {_kind(saved)}, and the new chart is of {_kind(now)}" if before or after else None
    if lacking := [name for name in before["stages"] if name not in after["stages"]]:
        return f"has the stage {quoted(lacking[0])}, which the new chart lacks"
    if before["repeats"] and not after["repeats"]:
        return "has events that repeat, and in the new chart none does"
    return None


def _kind(identity: Identity) -> str:
    return "a pathway" if "pathway" in identity else "a pair"


def _innermost(key: str, before: Any, after: Any) -> tuple[str, Any, Any]:
    """Where two records of a pathway first differ."""
    if isinstance(before, dict) and before.keys() == after.keys():
        key = next(key for key in before if before[key] != after[key])
        return _innermost(key, before[key], after[key])
    if key == "transitions" and len(before) == len(after):
        return _innermost(key, *next(pair for pair in zip(before, after, strict=True) if pair[0] != pair[1]))
    return (key, len(before), len(after)) if key == "transitions" else (key, before, after)


def _only_looks_different(key: str, saved: Identity, now: Identity) -> bool:
    """A release may work out alpha to other last digits, and one family may be written in many ways."""
    before, after = saved[key], now[key]
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=1e-7)
    if key == "family":
        return model_from(saved).family == model_from(now).family
    if key == "pathway":
        return stored_model(saved) == stored_model(now)
    return key == "shift" and bool(before and after) and stored_model(before) == stored_model(after)
