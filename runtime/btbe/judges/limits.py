"""The paper's rule: a stay signals if it ends outside its limits, or is still going on past them."""

import math
from typing import Any, ClassVar

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError
from btbe.inputs import Flags, as_choice, as_number
from btbe.judges.judge import OVERDUE, AnyModel, Description, Judge, Judgements, State
from btbe.limits.limits import SIDES, Limits
from btbe.multistate.alpha import SMALLEST_ALPHA
from btbe.multistate.law import TimeToSignal
from btbe.observing.observation import Observation
from btbe.observing.stays import CENSORED, Stay, Stays

_BLOCK = 131_072  # stays at a time, which fit in the processor's cache
_OWN_BLOCK = 2**20  # where each has limits of its own, which are interpolated anew in each block


class LimitsJudge(Judge):
    kind = "chart"
    sets_deadlines = True
    settings: ClassVar[dict[str, Any]] = {"alpha": float, "sides": str}

    def __init__(self, model: AnyModel, observation: Observation, alpha: object, sides: object) -> None:
        super().__init__(model, observation)
        self.alpha, self.sides = as_number(alpha, "alpha"), as_choice(sides, SIDES, "sides")
        if not SMALLEST_ALPHA <= self.alpha < 1:
            raise BtbeError(f"alpha must be below 1 and at least {SMALLEST_ALPHA:g}, not {self.alpha:g}.")
        self.limits = self.law.limits(self.alpha, self.sides)

    @property
    def pair_limits(self) -> Limits:
        """The limits by the paper's cases, which only a pair has."""
        self.law.require_alike("A table of first and second limits")
        if not isinstance(self.limits, Limits):
            raise BtbeError("A pathway has no first and second events. Ask for a stage's limits, with chart.limits.")
        return self.limits

    @property
    def description(self) -> Description:
        sides, when = {
            "two": ("Two-sided", "early or too late"),
            "upper": ("Upper", "late"),
            "lower": ("Lower", "early"),
        }[self.sides]
        return Description(f"{sides} chart with alpha = {self.alpha:.6g}", f"events that come too {when}")

    def step(self, state: State, stays: Stays) -> tuple[Judgements, State]:
        lcl, ucl = np.empty((2, stays.size))
        signal = np.empty(stays.size, np.int8)
        for rows, block in stays.blocks(_BLOCK if stays.covariates is None else _OWN_BLOCK):
            lcl[rows], ucl[rows] = self.limits.of(block)
            # Arithmetic on the codes is several times faster than np.where: UPPER is OVERDUE - 1, and LOWER is 1.
            observed = block.observed
            late = (block.ended > ucl[rows]).view(np.int8) * (np.int8(OVERDUE) - observed)
            np.add(late, (block.ended < lcl[rows]) & observed, out=signal[rows])
        return Judgements(signal, {"lcl": lcl, "ucl": ucl}), state

    def ats_past_a_jump(self, clock: str) -> float | None:
        return self.run_length(None).ats(clock) if self.observation.is_coarse else None

    def deadline(self, stay: Stay) -> float:
        return self.limits.deadline(stay)

    def deadlines(self, stays: Stays) -> Array:
        return self.limits.of(stays._replace(ending=np.full_like(stays.ending, CENSORED)))[1]

    def unusual(self, stays: Stays) -> dict[str, Flags]:
        return self.law.unusual(stays)

    def contradiction(self, ats0: float, clock: str) -> str | None:
        if not self.law.has_quick_ats:
            return None
        ats = self.run_length(None).ats(clock)
        if math.isclose(ats, ats0, rel_tol=0.01) or (self.observation.is_coarse and ats > ats0):
            return None
        return f"its alpha gives an ATS of {ats:.6g}, and not its ats0 of {ats0:g}. The limits follow alpha"

    def run_length(self, shifted: AnyModel | None) -> TimeToSignal:
        """When the data follow `shifted`, or with None the judge's own model."""
        return self.law.time_to_signal(self.limits, self.law.under(shifted))
