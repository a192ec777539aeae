"""The paper's picture of the superimposed events, each with its limits."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from btbe.arithmetic.checked import Array
from btbe.judges.judge import LOWER
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run
from btbe.naming import Named, event_names
from btbe.plots.axes import along_count, along_dates, cut, scale, start_dates, view, with_unit
from btbe.plots.canvas import GREEN, GREY, INK, axes_for, plain
from btbe.plots.signals import COLOURS, finished, mark_signals

SIZE = (10, 4.4)
_MOST_STEPS = 400  # events whose limits are drawn one by one
_MOST_IDS = 25  # signals that are each marked with their vector's id
_MARGIN, _GAP = 0.3, 0.02  # of the band between the limits: how far beyond it is shown, and how near a signal may be


def plot_stream(run: Run[LimitsJudge], named: Named, ax: Axes | None) -> Axes:
    """Many limits would hide each other, so then each event is placed between its own."""
    ax, dates, few = axes_for(ax, SIZE), start_dates(named), len(run) <= _MOST_STEPS
    if dates is None:
        x = np.arange(1.0, len(run) + 1)
        along_count(ax, "event")
    else:
        x = dates[run.stays.unit - 1]
        if few:  # so that a second event's limits do not hide the first's
            x = x + (run.stays.order - 1) * np.ptp(dates) / max(4 * len(dates), 250)
        along_dates(ax, "start")
    y = _with_each_limit(ax, run, named, x, dates is not None) if few else _between_limits(ax, run)
    _mark_events(ax, run, named, x, y, few)
    mark_signals(ax, run, named, x, y)
    if run.signals <= _MOST_IDS:
        _name_signals(ax, run, named, x, y)
    return finished(ax, run, columns=5)


def _with_each_limit(ax: Axes, run: Run[LimitsJudge], named: Named, x: Array, dated: bool) -> Array:
    events, (lcl, ucl) = run.stays, run.judgements.measures.values()
    top = view(events.ended)
    top = float(np.clip(ucl[np.isfinite(ucl)].max(initial=0), top, 2.5 * top))
    y = np.minimum(events.ended, top)
    # An event that is still awaited cannot be early.
    low, high = np.minimum(np.where(events.observed, lcl, np.minimum(lcl, y)), 2 * top), np.minimum(ucl, 2 * top)
    if dated:
        ax.vlines(x, low, high, color=GREEN, alpha=0.3, linewidth=2, label="limits")
    elif len(run):
        edges = np.arange(len(run) + 1) + 0.5
        ax.stairs(high, edges, baseline=low, fill=True, color=GREEN, alpha=0.12, linewidth=0)
        for side in run.judge.pair_limits.log_p:
            label = "limits" if side == max(run.judge.pair_limits.log_p) else "_nolegend_"
            ax.hlines((low, high)[side], edges[:-1], edges[1:], color=GREEN, linewidth=1.3, label=label)
        ax.plot(x, y, color=GREY, linewidth=0.6)
    ax.set_ylabel(with_unit("time since the start", named) + cut(events.ended, top))
    scale(ax, "y", events.ended, -0.07 * top, 1.09 * top)
    return y


def _between_limits(ax: Axes, run: Run[LimitsJudge]) -> Array:
    """0 at an event's lower limit and 1 at its upper, by the square root of its wait."""
    events, signal = run.stays, run.judgements.signal
    since = events.began
    wait, low, high = (np.sqrt(np.maximum(x - since, 0)) for x in (events.ended, *run.judgements.measures.values()))
    with np.errstate(all="ignore"):
        typical = np.median(wait[wait < np.inf]) or 1
        y = np.nan_to_num((wait - low) / np.where(high < np.inf, high - low, wait + typical), nan=0.5)
        early = (wait / low - 1) * _MARGIN  # a lower limit lies too near 0 to leave room below it
    beyond = np.where(signal == LOWER, np.clip(early, -_MARGIN, -_GAP), np.clip(y, 1 + _GAP, 1 + _MARGIN))
    sides = list(run.judge.pair_limits.log_p)
    ax.axhspan(0, 1, color=GREEN, alpha=0.12, linewidth=0, label="inside the limits")
    for side in sides:
        ax.axhline(side, color=GREEN, linewidth=1.1)
    ax.set_yticks(sides, [("early", "late")[side] + "\nlimit" for side in sides])
    ax.set(ylabel="each event, between its own limits", ylim=(-_MARGIN - 0.08, 1 + _MARGIN + 0.08))
    inside = np.clip(y, _GAP / 2, 1 - _GAP / 2)
    return np.asarray(np.where(signal > 0, np.nan_to_num(beyond, nan=-_GAP), inside))


def _mark_events(ax: Axes, run: Run[LimitsJudge], named: Named, x: Array, y: Array, few: bool) -> None:
    events, size = run.stays, 3.5 if few else 2 if len(run) < 5000 else 1
    dots: dict[str, Any] = {"linestyle": "", "ms": size, "mew": size / 4.5, "rasterized": not few}
    codes, quiet = run.judge.law.stages(events), run.judgements.signal == 0
    for code, (name, colour) in enumerate(zip(event_names(named.names), COLOURS, strict=True)):
        if (rows := quiet & events.observed & (codes == code)).any():
            ax.plot(x[rows], y[rows], marker="o", color=colour, alpha=0.7 if few else 0.4, label=plain(name), **dots)
    if (rows := quiet & ~events.observed).any():
        ax.plot(x[rows], y[rows], marker="o", color=GREY, mfc="white", label="still awaited", **dots)


def _name_signals(ax: Axes, run: Run[LimitsJudge], named: Named, x: Array, y: Array) -> None:
    for row in np.flatnonzero(run.judgements.signal):
        vector = run.stays.unit[row]
        text = plain(named.labels[vector - 1], most=14) if named.labels else f"#{vector}"
        offset = (0, -12 if run.judgements.signal[row] == LOWER else 6)
        ax.annotate(text, (x[row], y[row]), offset, textcoords="offset points", color=INK, ha="center", size="x-small")
