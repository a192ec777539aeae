"""A review's pictures: the plots of its stages and groups, the diagram of its states, and each group's small plot."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from btbe.arithmetic.checked import Array
from btbe.naming import amount
from btbe.observing.stays import START, Transition
from btbe.plots import periods
from btbe.plots.canvas import new_figure, plain
from btbe.report.summary import Summary
from btbe.report.tables import Stage, Table, one_part
from btbe.verdict.stage_times import figures_of, waits

MOST_PLOTS = 12  # stages
_MOST_ARROWS = 40
_BOX, _ROW, _GAP, _LANE = 30, 40, 16, 12  # pixels: the heights of a state, an arrow's label and a gap; a lane's width


def shown_stages(summary: Summary) -> list[Stage]:
    """If there are too many, those that changed come first."""
    changed = {each.event for change in summary.changes for each in change.transitions}
    stages = sorted(summary.review.stages, key=lambda stage: stage.event not in changed)[:MOST_PLOTS]
    return sorted(stages, key=lambda stage: stage.event)


def timeline(summary: Summary, stage: Stage) -> periods.Timeline:
    review, calendar = summary.review, summary.calendar
    changes = [change.span for change in summary.changes if any(t.event == stage.event for t in change.transitions)]
    label = "" if calendar.has_dates else "day" if calendar.has_days else "units, in the order of the file"
    return periods.Timeline(calendar.has_dates, label, review.baselines, review.exclusions, changes)


def plot_stage(summary: Summary, stage: Stage, table: Table, ax: Axes | None) -> Axes:
    """`table` is what `Review.plotted` gave."""
    if stage.by_rate:
        label, table = "events in 100 units", {name: table[name] for name in table if name != "typical"}
    else:
        origin = "from the start" if stage.after is None else f"after {plain(stage.after, 20)}"
        label = f"{summary.unit or 'time'} {origin}"
    target = None if stage.by_rate or stage.after else stage.target
    return periods.plot_periods(table, timeline(summary, stage), label, target, ax)


def plot_target(summary: Summary, stage: Stage, table: Table, ax: Axes | None) -> Axes:
    return periods.plot_shares(table, timeline(summary, stage), "within target", ax)


def plot_groups(summary: Summary, stage: Stage, ax: Axes | None) -> Axes:
    table, funnel = summary.review.by_group[stage]
    return periods.plot_funnel(table, funnel.limits, stage.by_rate, ax)


def all_stages(summary: Summary) -> Figure:
    """One above another, each under a title that says what changed."""
    stages = shown_stages(summary)
    figure = new_figure((periods.SIZE[0], 3.2 * max(len(stages), 1)))
    for stage, part in zip(stages, figure.subfigures(max(len(stages), 1), squeeze=False)[:, 0], strict=False):
        told = [f"{c.what}, {c.when}" for c in summary.changes if c.transitions[0].event == stage.event]
        part.suptitle(plain(told[0] if told else stage.name, 90), x=0.01, ha="left", weight="bold")
        plot_stage(summary, stage, summary.review.plotted(stage), part.subplots())
    return figure


# The diagram of states


class Box(NamedTuple):
    name: str | None  # None for the start
    units: int
    y: int


class Arrow(NamedTuple):
    stage: str
    units: int
    wait: str | None
    change: str | None
    y: int  # of its label
    path: str  # for SVG


class Diagram(NamedTuple):
    """The states lie one below another. Each arrow has a row for its label and a lane for its line, so none overlap."""

    boxes: list[Box]
    arrows: list[Arrow]
    left: int  # of the boxes
    height: int
    left_out: int  # the rarest arrows


def diagram(summary: Summary) -> Diagram:
    """Of the latest era's judged units."""
    era = summary.review.latest
    names, stays, labels = era.naming.event_names, era.recorded_stays, one_part(era.judged)
    seen = stays.select(stays.observed & era.judged[stays.unit - 1])
    codes, numbers = np.unique(seen.state * np.int16(len(names)) + seen.ending, return_counts=True)
    counts = dict.fromkeys(era.law.transitions, 0)
    counts |= {
        Transition(*divmod(code, len(names))): n for code, n in zip(codes.tolist(), numbers.tolist(), strict=True)
    }
    words = {"longer": "slower", "shorter": "faster"}
    rates = {"longer": "less common", "shorter": "more common"}
    changes = {
        each: (rates if change.finding.measure == "rate" else words).get(change.finding.direction, "changed")
        for change in summary.changes
        if change.era is era
        for each in change.transitions
    }
    shown = sorted(counts, key=lambda each: (each not in changes, -counts[each]))[:_MOST_ARROWS]
    ages = np.bincount(seen.ending, seen.order, len(names)) / np.maximum(np.bincount(seen.ending, None, len(names)), 1)
    states = sorted({code for each in shown for code in each}, key=lambda s: (s != START, ages[s] or np.inf, s))
    tops, rows, y = {}, {}, 2
    for state, below in zip(states, [*states[1:], None], strict=True):
        tops[state], y = y, y + _BOX
        # The arrow to the next box comes last, since it runs straight down.
        for each in sorted((t for t in shown if t.state == state), key=lambda t: (t.event == below, -counts[t])):
            rows[each], y = y + _ROW // 2 + 2, y + _ROW
        y += _GAP
    bent = [each for each in rows if states.index(each.event) != states.index(each.state) + 1]
    lanes = dict(zip(bent, _lanes([sorted((rows[t], tops[t.event] + _BOX // 2)) for t in bent]), strict=True))
    left, arrows = 2 + (_LANE * (max(lanes.values()) + 2) if lanes else 0), []
    for each, row in rows.items():
        path = f"M{left + 16} {tops[each.state] + _BOX}V"
        if each in lanes:
            path += f"{row}H{left - _LANE * (lanes[each] + 2)}V{tops[each.event] + _BOX // 2}H{left - 1}"
        else:
            path += str(tops[each.event] - 1)
        wait = figures_of(waits(era.law, stays, each), labels, 1).typical[0]
        typical = amount(wait, summary.unit) if np.isfinite(wait) else None
        arrows.append(Arrow(names[each.event], counts[each], typical, changes.get(each), row, path))
    had: Any = era.recorded  # with the events whose times were not recorded
    reached = np.bincount(had.event[era.judged[had.unit]], minlength=len(names))
    reached[START] = era.judged.sum()
    boxes = [Box(names[state] if state else None, int(reached[state]), tops[state]) for state in states]
    return Diagram(boxes, arrows, left, y - _GAP + 4, len(counts) - len(shown))


def _lanes(spans: Sequence[Sequence[int]]) -> Iterator[int]:
    """For each, the first lane in which it meets no earlier one."""
    lanes: list[list[Sequence[int]]] = [[] for _ in spans]
    for low, high in spans:
        lane = next(n for n, others in enumerate(lanes) if all(high < top or low > end for top, end in others))
        lanes[lane].append((low, high))
        yield lane


# A group's small plot


class Trend(NamedTuple):
    """Paths for SVG, in a box of 120 by 36."""

    band: str
    line: str
    beyond: str


def trends(logs: Array, limits: Array) -> list[Trend]:
    """A row for each group. They share one scale, which holds nearly all of their points."""
    known = np.isfinite(logs)
    reach = max(np.quantile(abs(logs[known]), 0.97), np.median(limits[known])) if known.any() else 1
    heights, halves = (
        np.clip(15 * np.nan_to_num(each) / reach, -15, 15).round().astype(int) for each in (logs, limits)
    )
    width, found = 120 // logs.shape[1], []
    for group, places in enumerate(map(np.flatnonzero, known)):
        points = {place: f"{place * width + width // 2} {18 - heights[group, place]}" for place in places}
        band = (f"M{p * width} {18 - halves[group, p]}h{width}v{2 * halves[group, p]}h-{width}" for p in places)
        beyond = (f"M{points[p]}h0" for p in places if abs(logs[group, p]) > limits[group, p])
        found.append(Trend("".join(band), f"M{' '.join(points.values())}h0" * bool(points), "".join(beyond)))
    return found
