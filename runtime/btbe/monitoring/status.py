"""What a state file says, read without stopping its monitor."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError
from btbe.monitoring.feed.timeline import Timeline
from btbe.monitoring.state.identity import with_defaults
from btbe.monitoring.state.state_file import is_locked, snapshot
from btbe.monitoring.tracking.in_flight import OpenStay
from btbe.observing.stays import bit


def status_of(path: Path) -> dict[str, Any]:
    """The clock, the counts and the units in flight, as JSON. The units are in the order of their deadlines."""
    with snapshot(path) as tables:
        design, progress, stays = with_defaults(tables.fact("design")), tables.fact("progress") or {}, tables.stays()
        timeline = Timeline(None, progress.get("unit", design["time unit"]))
        timeline.kind, counts, clock = progress.get("times"), progress.get("counts", {}), progress.get("clock")
        ages = [min(stay.deadline, design["horizon"] or math.inf) for stay in stays]
        due = [
            timeline.due(stay.start, age) if age < math.inf else math.inf for stay, age in zip(stays, ages, strict=True)
        ]
        graph = _Graph(design.get("pathway"), progress.get("stages", ("x1", "x2")))
        latest = progress.get("latest", clock)
        return {
            "running": is_locked(path),
            "chart": design["mode"],
            "stages": graph.stages,
            "time_unit": timeline.unit,
            "clock": None if clock is None else timeline.stamp(clock),
            "latest": None if latest is None else timeline.stamp(latest),
            "verdicts": progress.get("seq", 0),
            "signals": counts.get("signals", 0),
            "refused": counts.get("refused", 0),
            "uncounted": progress.get("seq", 0) - counts.get("verdicts", 0),
            "held_back": tables.value("SELECT count(*) FROM held"),
            "units": [_unit(stay, time, graph, timeline) for time, stay in sorted(zip(due, stays, strict=True))],
        }


def stored_cusum(path: Path) -> tuple[str, float | None, bool] | None:
    """The clock, threshold and `on_stays` of a state's CUSUM. What is no state is left for the monitor to refuse."""
    try:
        with snapshot(path) as tables:
            design, progress = with_defaults(tables.fact("design")), tables.fact("progress")
            if design["mode"] != "cusum":
                return None
            return design["clock"], progress["memory"]["threshold"] if progress else None, design["on_stays"]
    except BtbeError:
        return None


class _Graph:
    """The stages and the transitions between them, from what the state keeps: loading a model may take a derivation."""

    def __init__(self, pathway: dict[str, Any] | None, columns: Sequence[str]) -> None:
        self.is_pair, self.stages = not pathway, [*(pathway["stages"] if pathway else columns)]
        self.names = [None, *self.stages]
        self.exits: dict[int, list[int]] = {} if pathway else {state: [1, 2] for state in range(3)}
        for row in pathway["transitions"] if pathway else ():
            self.exits.setdefault(self.names.index(row["after"]), []).append(self.names.index(row["stage"]))


def _unit(stay: OpenStay, due: float, graph: _Graph, timeline: Timeline) -> dict[str, Any]:
    return {
        "unit": stay.name,
        "start": timeline.stamp(stay.start),
        **({"first": stay.state or None} if graph.is_pair else {}),
        "after": graph.names[stay.state],
        "since": timeline.stamp(stay.since),
        "awaits": [graph.names[event] for event in graph.exits.get(stay.state, ()) if not stay.had & bit(event)],
        "awaiting": stay.order,
        "deadline": timeline.stamp(due) if due < math.inf else None,
        "overdue": stay.is_alarmed,
    }
