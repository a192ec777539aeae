"""Roberts's EWMA, of the events' normal scores."""

import math
from typing import Any, ClassVar

import numpy as np
import scipy

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES
from btbe.families.family import Model
from btbe.inputs import as_choice
from btbe.judges.judge import Judgements, State
from btbe.judges.memory.base import BLOCK, MemoryJudge, as_weight, measures, signals
from btbe.judges.memory.finite_times import FiniteTimes
from btbe.limits.limits import SIDES
from btbe.observing.observation import Observation
from btbe.observing.pairs import case_of, first_times, stays_of
from btbe.observing.sample import Sample
from btbe.observing.stays import Stays

_LARGEST_SCORE = 40.0  # beyond the smallest probability that a double holds
_BARRIERS = {"upper": (0.0, math.inf), "lower": (-math.inf, 0.0), "two": (-math.inf, math.inf)}


class EwmaJudge(MemoryJudge):
    kind = "ewma"
    settings: ClassVar[dict[str, Any]] = {"threshold": int | float, "r": int | float, "sides": str}
    statistic_name = "smoothed score, in standard deviations"
    width = 1

    def __init__(self, model: Model, observation: Observation, threshold: object, r: object, sides: object) -> None:
        super().__init__(model, observation, threshold)
        self.r, self.sides = as_weight(r), as_choice(sides, SIDES, "sides")
        self.signs = tuple(sign for sign, barrier in zip((-1, 1), _BARRIERS[self.sides], strict=True) if barrier)
        # If a first event may go unseen, those that are seen within a case are no longer uniform, but pooled they are.
        self._by_case = self.observation.horizon == math.inf and not self.laws.no_event
        self._finite_times = FiniteTimes(self.laws, self.observation)

    def start(self) -> State:
        return {"threshold": self.threshold, "z": 0.0}

    def step(self, state: State, events: Stays) -> tuple[Judgements, State]:
        threshold, z, (low, high) = state["threshold"], state["z"], _BARRIERS[self.sides]
        statistic = np.empty(events.size)
        for rows, block in events.blocks(BLOCK):
            values = []
            for kept, step in zip(*(column.tolist() for column in self._updates(block)), strict=True):
                values.append(z := min(max(kept * z + step, low), high))
                if abs(z) > threshold:
                    z = 0.0
            statistic[rows] = values
        return Judgements(signals(statistic, threshold), measures(statistic, threshold)), state | {"z": z}

    def advance(self, state: Array, sample: Sample) -> Array:
        events, runs = stays_of(sample), state.shape[1]
        kept, path = np.ones((len(sample) // runs, 2, runs)), np.zeros((len(sample) // runs, 2, runs))
        step, run = np.divmod(events.unit - 1, runs)
        kept[step, events.order - 1, run], path[step, events.order - 1, run] = self._updates(events)
        (low, high), before = _BARRIERS[self.sides], state[0]
        for share, z in zip(kept.reshape(-1, runs), path.reshape(-1, runs), strict=True):
            before = np.minimum(np.maximum(share * before + z, low), high, out=z)
        state[0] = before
        return abs(path)

    def _updates(self, events: Stays) -> tuple[Array, Array]:
        """The share of z that each event keeps, and what it adds. z is in its own long-run standard deviations."""
        scores = self._scores(events)
        scored = ~np.isnan(scores)
        return np.where(scored, 1 - self.r, 1.0), np.where(scored, math.sqrt(self.r * (2 - self.r)) * scores, 0)

    def _scores(self, events: Stays) -> Array:
        """NaN for the second event of an order that the model rules out, which has no law."""
        case, t = case_of(events), first_times(events)
        order, value, observed = events.order, events.ended, events.observed
        laws, log_sf = self.laws, np.full(t.size, np.nan)
        for code, name in enumerate(CASE_NAMES):
            if (rows := np.flatnonzero((case == code) & (order == 1))).size:
                log_sf[rows] = laws.first(name if self._by_case else None).log_sf(
                    self._finite_times.first(t[rows], observed[rows])
                )
            if (rows := np.flatnonzero((case == code) & (order == 2))).size and name in laws.paired:
                log_sf[rows] = laws.second(code).log_sf(
                    *self._finite_times.both(case[rows], t[rows], value[rows]), 1e-6
                )
        scores = np.clip(-scipy.special.ndtri_exp(np.minimum(log_sf, 0)), -_LARGEST_SCORE, _LARGEST_SCORE)
        # A censored wait gets the mean of the scores beyond it, phi(z) / (1 - Phi(z)), which keeps their mean at zero.
        scores[~observed] = math.sqrt(2 / math.pi) / scipy.special.erfcx(
            np.maximum(scores[~observed], -30) / math.sqrt(2)
        )
        return np.asarray(scores)
