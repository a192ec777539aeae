"""A pathway's law: its waits, as they are watched, behind the interface that a pair's law has."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import BtbeError, quoted
from btbe.inputs import Flags
from btbe.multistate.law import Law
from btbe.multistate.markov_chain import MarkovChain, mean_tbe
from btbe.multistate.pathway import Pathway, pathway_of, pathway_record, process_of
from btbe.multistate.pathway_limits import PathwayLimits, lengths_before
from btbe.numerics.hazards import FOREVER
from btbe.observing.histories import Histories
from btbe.observing.observation import Observation
from btbe.observing.stays import Stays, Transition


class PathwayLaw(Law):
    def __init__(self, model: Pathway, observation: Observation) -> None:
        if observation.terminal:
            raise BtbeError("A pathway names its own terminal stages, so leave out terminal.")
        self.model, self.process = model, process_of(model)
        self.events, self.repeats = ("any event", *model.stages), model.repeats
        self.transitions, self.parameters = tuple(self.process.waits), self.process.parameters
        self.observation = replace(observation, cure=any(wait.family.cure for wait in self.process.waits.values()))

    def stored(self) -> dict[str, Any]:
        return pathway_record(self.model)

    def columns(self, stays: Stays) -> dict[str, Any]:
        return self.stage_columns(stays, self.events[1:])

    def notes(self, stays: Stays) -> dict[str, Flags]:
        return {"unexpected transition": self._unexpected(stays)}

    def unusual(self, stays: Stays) -> dict[str, Flags]:
        kinds, unexpected = {}, self._unexpected(stays)
        taken = np.column_stack([stays.state[unexpected], stays.ending[unexpected]])
        for state, event in np.unique(taken, axis=0).tolist():
            name = quoted(self.process.name_of(Transition(state, event)), 130)
            what = f"the model has no transition {name} for such a unit, so only the length of that stay was judged"
            kinds[what] = unexpected & (stays.state == state) & (stays.ending == event)
        dependent = [state for (state, _), wait in self.process.waits.items() if wait.family.depends]
        typical = "a wait depends on the one before, which was not recorded, so a typical one was assumed"
        zero = "a stay of no length was taken as exact; if the times are rounded, its signals may be false"
        return kinds | {
            typical: np.isin(stays.state, dependent) & np.isnan(stays.before),
            zero: (stays.ended == stays.began) & stays.observed & (self.observation.resolution is None),
        }

    def accepted(self, units: Any) -> Histories:
        if not isinstance(units, Histories):
            raise BtbeError(
                "This chart is for a pathway, and not for a pair of times. Read the data with its stages (--stage): "
                f"{', '.join(map(quoted, self.events[1:]))}."
            )
        return replace(units.in_terms_of(self.process.stages), observation=self.observation)

    def stays_of(self, units: Histories) -> Stays:
        stays = units.stays()
        return stays.select(stays.observed | (self.process.awaited(stays) != 0))

    def draw(self, count: int, rng: np.random.Generator) -> Histories:
        drawn = self.process.draw(np.full(count, self.observation.horizon + self.observation.half_step), rng)
        return replace(drawn, age=self.observation.rounded(drawn.age), observation=self.observation).watched()

    def cumulative_hazard(self, transition: Transition, stays: Stays, rough: bool = False) -> Array:
        formula, length = self.process.waits[transition].log_sf, np.minimum(stays.length, FOREVER)
        hazard = np.zeros(stays.size)
        if (rows := np.flatnonzero(length > 0)).size:
            times = self._before(transition.state, stays.before[rows]), length[rows]
            hazard[rows] = -(formula.rough(*times) if rough else formula.sampled(*times))
        return hazard

    def log_hazard(self, transition: Transition, stays: Stays) -> Array:
        return self.process.waits[transition].log_hazard(self._before(transition.state, stays.before), stays.length)

    def log_tail(self, stays: Stays) -> Array:
        logs, length = np.full(stays.size, np.nan), stays.length
        for state, law, rows in self.process.grouped(stays):
            for ending in np.unique(stays.ending[rows]).tolist():
                alike = rows[stays.ending[rows] == ending]
                logs[alike] = law.log_sf(ending, self._before(state, stays.before[alike]), length[alike])
        return logs

    def at(self, parameters: Sequence[float]) -> Self:
        return type(self)(pathway_of(self.process.at(parameters)), self.observation)

    def under(self, shifted: Any) -> Self:
        if shifted is None or shifted == self.model:
            return self
        if (
            not isinstance(shifted, Pathway)
            or {*shifted.stages} != {*self.model.stages}
            or shifted.repeats != self.repeats
        ):
            raise BtbeError("The shifted model must be a Pathway with the chart's stages, which repeat if those do.")
        alike = Pathway(shifted.transitions, terminal=shifted.terminal, repeats=self.repeats, stages=self.model.stages)
        return type(self)(alike, self.observation)

    @property
    def endless(self) -> bool:
        return self.process.endless

    def mean_tbe(self) -> float:
        return mean_tbe(self.process)

    def limits(self, alpha: float, sides: str) -> PathwayLimits:
        return PathwayLimits(self.process, self.observation, alpha, sides)

    def time_to_signal(self, limits: PathwayLimits, actual: Self) -> MarkovChain:
        actual.require_ats()
        self.require_ats()
        return MarkovChain(limits, actual.process)

    def _unexpected(self, stays: Stays) -> Flags:
        event = np.maximum(stays.ending.astype(np.int64) - 1, 0)
        return np.asarray(stays.observed & (self.process.awaited(stays) >> event & 1 == 0))

    def _before(self, state: int, recorded: Array) -> Array:
        return lengths_before(self.process, self.observation, state, recorded)
