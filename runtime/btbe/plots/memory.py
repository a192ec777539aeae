"""Pictures of what a chart with memory found."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from btbe.arithmetic.checked import Array
from btbe.inputs import Flags
from btbe.judges.judge import LOWER, OVERDUE, UPPER
from btbe.judges.memory.base import MemoryJudge
from btbe.judges.memory.cusum import CusumJudge
from btbe.judges.run import Run
from btbe.naming import Named, counted, dated_starts, in_names, moments
from btbe.plots.axes import along_count, along_dates, as_plotted, start_dates, with_unit
from btbe.plots.canvas import BLUE, GREEN, GREY, INK, ORANGE, RED, axes_for, plain

_MOST_POINTS = 1500  # drawn one by one; more are summed up in bands
_BANDS = 250
_HEADROOM = 1.5  # thresholds. A statistic beyond this is drawn at it, so that one outlier flattens nothing.
_ROW = 0.13  # the height of a row of signals, in thresholds
_STYLES = ((RED, "^"), (BLUE, "v"), (ORANGE, ">"), (GREEN, "<"), (INK, "P"), ("#CC79A7", "X"))


def plot_statistic(run: Run[MemoryJudge], named: Named, ax: Axes | None) -> Axes:
    ax, threshold = axes_for(ax, (10, 4.5)), run.judge.threshold
    (x, origins), top, signs = _along(ax, run, named), _HEADROOM * threshold, run.judge.signs
    y, few = np.clip(run.judgements.measures["statistic"], -top, top), len(run) <= _MOST_POINTS
    if few:
        ax.plot(x, y, ".-" if len(run) <= 300 else "-", color=GREY, markerfacecolor=INK, mew=0, linewidth=0.9)
    else:
        _bands(ax, x, y)
    for sign in signs:
        label = f"threshold, {threshold:.3g}" if sign == signs[0] else None
        ax.axhline(sign * threshold, color=INK, linestyle="--", linewidth=1, label=label)
    bottom = -top if -1 in signs else 0.0
    top = top if 1 in signs else 0.0
    kinds, row = _kinds(run, named), _ROW * (top - bottom) / _HEADROOM
    for index, (label, rows, colour, marker) in enumerate(kinds):
        height = top + row * (len(kinds) - index)
        if few:
            ax.plot(x[rows], y[rows], marker, color=colour, markersize=6)
        if "since" in run.judgements.causes and few:
            ax.hlines(np.full(rows.sum(), height), origins(rows), x[rows], color=colour)
        # Ticks grow fainter as they crowd, so that a change in their rate still shows.
        shade = 1 if few else float(np.clip(600 / max(kind[1].sum() for kind in kinds), 0.03, 1))
        ticks = {"marker": marker if few else "|", "alpha": shade, "rasterized": not few}
        ax.plot(x[rows], np.full(rows.sum(), height), linestyle="", color=colour, markersize=7, **ticks)  # type: ignore[arg-type]
        ax.text(1.005, height, label, transform=ax.get_yaxis_transform(), va="center", fontsize="small")
    ax.set_yticks([tick for tick in MaxNLocator(6).tick_values(bottom, top) if bottom <= tick <= top])
    ax.set_ylim(bottom - row / 2, top + row * (len(kinds) + 0.7))
    cut = "\n(the farthest are drawn at the edge)" if np.any(y != run.judgements.measures["statistic"]) else ""
    ax.set_ylabel(run.judge.statistic_name + cut)
    ax.set_title(_title(run), loc="left")
    ax.legend(loc="upper left", bbox_to_anchor=(1, 0.3), frameon=False, fontsize="small", borderaxespad=0.2)
    return ax


def plot_plane(run: Run[MemoryJudge], named: Named, ax: Axes | None) -> Axes:
    """A chart with memory has no limits in the plane, so a signal can come at an ordinary vector."""
    ax, events, few = axes_for(ax, (7.5, 5.5)), run.stays, len(run) <= _MOST_POINTS
    times = run.sample.ended().times
    x1, x2 = (_in_view(x) for x in times)
    censored = np.zeros(x1.size, bool)
    censored[events.unit[~events.observed & (run.judgements.signal != OVERDUE)] - 1] = True
    for rows, label, fill in ((~censored, "both seen", GREY), (censored, "still awaited", "none")):
        if rows.any():
            size = 4 if few else 1
            ax.plot(x1[rows], x2[rows], "o", color=GREY, mfc=fill, ms=size, mew=0.6, label=label, rasterized=not few)
    for label, rows, colour, marker in _kinds(run, named):
        vectors = events.unit[rows] - 1
        size = 7 if few else 3
        ax.plot(x1[vectors], x2[vectors], marker, color=colour, ms=size, mew=0, label=label, rasterized=not few)
    ax.axline((0, 0), slope=1, color=GREY, linewidth=0.6, linestyle=":")
    name1, name2 = (with_unit(plain(name), named) for name in named.names)
    ax.set(xlabel=_axis_label(name1, x1, times[0]), ylabel=_axis_label(name2, x2, times[1]))
    ax.set_title(_title(run), loc="left")
    if len(run):
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, markerscale=1 if few else 2.5)
    return ax


def _along(ax: Axes, run: Run[MemoryJudge], named: Named) -> tuple[Array, Callable[[Flags], Array]]:
    """The place of each event, and where the sums of some signals left zero."""
    dates, events, causes = start_dates(named), run.stays, run.judgements.causes
    if run.in_calendar_time:
        return _along_time(ax, run, named)
    if dates is not None and (np.diff(dates) >= 0).all():  # the statistic follows the vectors
        along_dates(ax, "start")
        return dates[events.unit - 1], lambda rows: dates[causes["since"][rows].astype(int) - 1]
    along_count(ax, "vector")
    return events.unit + (events.order - 1) / 2, lambda rows: causes["since"][rows].astype(float)


def _along_time(ax: Axes, run: Run[MemoryJudge], named: Named) -> tuple[Array, Callable[[Flags], Array]]:
    dated = dated_starts(named) is not None
    if dated:
        along_dates(ax, "date")
    else:
        ax.set_xlabel(with_unit("time", named))

    def placed(times: Array) -> Array:
        return as_plotted(moments(times, named)) if dated else times

    return placed(run.judgements.measures["time"]), lambda rows: placed(run.judgements.causes["since_time"][rows])


def _kinds(run: Run[MemoryJudge], named: Named) -> list[tuple[str, Flags, str, str]]:
    """Each kind of signal that came: its label, its events, and the colour and marker that it has in every plot."""
    if isinstance(run.judge, CusumJudge):
        kinds = {name: run.judgements.causes["member"] == name for name in run.judge.members}
    else:
        kinds = {run.judge.signal_words[code]: run.judgements.signal == code for code in (UPPER, LOWER)}
    return [
        (f"{plain(in_names(name, named.names))} ({np.count_nonzero(rows):,})", rows, *style)
        for (name, rows), style in zip(kinds.items(), _STYLES, strict=False)
        if rows.any()
    ]


def _bands(ax: Axes, x: Array, y: Array) -> None:
    parts = np.array_split(y, _BANDS)
    middle = np.array([part.mean() for part in np.array_split(x, _BANDS)])
    least, low, median, high, most = np.array([np.quantile(part, [0, 0.25, 0.5, 0.75, 1]) for part in parts]).T
    ax.fill_between(middle, least, most, color=GREY, alpha=0.2, linewidth=0, label="range")
    ax.fill_between(middle, low, high, color=GREY, alpha=0.6, linewidth=0, label="middle half")
    ax.plot(middle, median, color=INK, linewidth=0.9, label=f"median of {len(parts[-1]):,} events")


def _in_view(times: Array) -> Array:
    """So that a few huge times do not press the rest into a corner."""
    finite = times[times < np.inf]
    edge = 5 * float(np.quantile(finite, 0.95, method="lower")) if finite.size else 0
    return np.minimum(times, min(edge or np.inf, 1.2 * float(finite.max(initial=0)) or 1, 1e300))


def _axis_label(name: str, shown: Array, given: Array) -> str:
    beyond = np.count_nonzero(shown < given)
    return f"{name} (the largest {beyond:,} drawn at the edge)" if beyond else name


def _title(run: Run[MemoryJudge]) -> str:
    return f"{run.judge.kind.upper()}: {counted(run.signals, 'signal')} in {len(run.sample):,} vectors"
