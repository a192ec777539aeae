"""What a unit's events mean under one chart: by its law, and by the options with which its own data were read."""

import math
from typing import Any, NamedTuple

from btbe.charts.design import Design
from btbe.errors import BtbeError
from btbe.observing.stays import CENSORED, Stay


class Route(NamedTuple):
    """Where some events at one time take a unit."""

    events: tuple[int, ...]  # in the order in which they count. One that was not recorded is minus its code.
    held: int  # how many of the last of them a further event could change
    had: int
    closed: bool


class Rules:
    """`in_order`, `blanks_unrecorded` and `keeps_first_start` stand for --in-order, --blanks and --repeats first."""

    def __init__(self, design: Design[Any]) -> None:
        self.judge, self._law, reading = design.judge, design.judge.law, design.reading
        self.in_order = not self._law.tie and reading.get("in_order") == "true"
        self.blanks_unrecorded = not self._law.tie and bool(reading.get("blanks"))
        self.keeps_first_start = reading.get("repeats") == "first"
        if self.blanks_unrecorded and self.judge.in_calendar_time:
            raise BtbeError(
                "The chart was fitted with --blanks unrecorded, so an event that is missing may have come. A live "
                "CUSUM would count its unit as waiting for ever. Monitor the chart itself, or use btbe chart --cusum."
            )

    def deadline(self, state: int, had: int, began: float, before: float) -> float:
        """The age past which a stay is overdue. None is, if its event may have come and gone unrecorded."""
        if self.blanks_unrecorded or self._law.is_finished(state, had):
            return math.inf
        return float(self.judge.deadline(Stay(None, 1, state, CENSORED, began, began, before, had)))

    def is_closed(self, state: int, had: int) -> bool:
        """Whether no event can come. A pathway's unit that merely awaits none may still have an unexpected one."""
        law = self._law
        if not law.is_finished(state, had):
            return False
        return bool(law.tie) or state in law.terminal or had.bit_count() == len(law.stage_names)

    def is_out_of_order(self, state: int, event: int) -> bool:
        return self.in_order and event < state and event not in self._law.terminal

    def route(self, state: int, had: int, events: tuple[int, ...]) -> Route:
        law, held = self._law, 0
        events = self._with_unrecorded(state, events) if self.in_order else law.at_one_time(state, had, events)
        for event in events:
            held += bool(held or event < 0 or law.may_be_revised(state, had, event))
            state, had = abs(event), law.had_after(had, abs(event))
        return Route(events, held, had, self.is_closed(state, had))

    def _with_unrecorded(self, state: int, events: tuple[int, ...]) -> tuple[int, ...]:
        """The events in the stages' order, with those that they skip. A terminal event may come at any point."""
        terminal, found = self._law.terminal, list[int]()
        for event in sorted(events, key=lambda event: (event in terminal, event)):
            skipped = range(state + 1, 0 if event in terminal else event)
            found += [*(-stage for stage in skipped if stage not in terminal), event]
            state = event
        return tuple(found)
