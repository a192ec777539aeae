"""The paper's two pictures: the superimposed events, and the x1-x2 plane."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from btbe.arithmetic.checked import Array
from btbe.cases import UNKNOWN
from btbe.judges.judge import LOWER
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run
from btbe.limits.limits import Limits
from btbe.plots.canvas import BLUE, GREEN, GREY, INK, RED, axes_for

STREAM_SIZE, PLANE_SIZE = (10, 4.4), (6.4, 5.6)
_MOST_STEPS = 400  # events whose limits are drawn one by one
_MOST_DIGITS = 60  # signals that are each marked with a digit
_SIGNAL_STYLES = {1: ("x", BLUE, "signal at a first event"), 2: ("s", RED, "signal at a second event")}


def plot_stream(run: Run[LimitsJudge], ax: Axes | None) -> Axes:
    ax, events = axes_for(ax, STREAM_SIZE), run.events
    x, few = np.arange(1.0, len(run) + 1), len(run) <= _MOST_STEPS
    top, ucl = _view(events.value), run.verdicts.measures["ucl"]
    top = float(np.clip(ucl[np.isfinite(ucl)].max(initial=0), top, 2.5 * top)) if few else top
    y = np.minimum(events.value, top)
    (_each_limit if few else _typical_limits)(ax, run, top)
    if few:
        ax.plot(x, y, color=GREY, linewidth=0.6)
    dots: dict[str, Any] = {"linestyle": "", "ms": 3.5 if few else 1, "mew": 0.8 if few else 0.3, "rasterized": not few}
    for rows, label, marker, fill in (
        (events.observed & (events.order == 1), "first event", "o", INK if few else GREY),
        (events.observed & (events.order == 2), "second event", "o", "white"),
        (~events.observed, "still awaited", "^", "white"),
    ):
        if rows.any():
            ax.plot(x[rows], y[rows], marker=marker, color=INK if fill == INK else GREY, mfc=fill, label=label, **dots)
    _mark_signals(ax, run, x, y)
    if run.signals <= _MOST_DIGITS:
        for row in np.flatnonzero(run.verdicts.signal):
            offset = (0, -13 if run.verdicts.signal[row] == LOWER else 7)
            style: dict[str, Any] = {
                "color": _SIGNAL_STYLES[events.order[row]][1],
                "ha": "center",
                "fontweight": "bold",
            }
            ax.annotate(str(events.order[row]), (x[row], y[row]), offset, textcoords="offset points", **style)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:,.0f}"))
    ax.set(xlabel="event", ylabel="time since the vector's start" + _cut(events.value, top))
    _scale(ax, "y", events.value, -0.07 * top, 1.09 * top)
    return _finished(ax, run, columns=6)


def plot_plane(run: Run[LimitsJudge], ax: Axes | None) -> Axes:
    ax, events = axes_for(ax, PLANE_SIZE), run.events
    few, limits = len(run) <= 10 * _MOST_STEPS, run.judge.limits
    times = run.sample.ended().times
    reach = 0 if run.judge.sides == "lower" else min(limits.overdue_first, run.judge.observation.horizon)
    tops = [1.05 * min(max(top, reach), 2 * top) for top in map(_view, times)]
    x1, x2 = np.minimum(times, np.array(tops)[:, None] / 1.05)
    _quiet_region(ax, limits, min(tops))
    _quiet_ends(ax, limits, min(tops))
    diagonal = min(tops) * np.append(0, np.geomspace(1e-12, 2, 100))  # straight on a log axis too
    ax.plot(diagonal, diagonal, color=GREY, linewidth=0.6, linestyle=":")
    censored = np.zeros(x1.size, bool)
    censored[events.vector[~events.observed] - 1] = True
    for rows, label, fill in ((~censored, "vector", INK if few else GREY), (censored, "censored", "none")):
        if rows.any():
            ax.plot(
                x1[rows],
                x2[rows],
                "o",
                color=GREY,
                mfc=fill,
                ms=4 if few else 1,
                mew=0.6 * few,
                label=label,
                rasterized=not few,
            )
    _mark_signals(ax, run, x1[events.vector - 1], x2[events.vector - 1])
    _scale(ax, "x", times[0], 0, tops[0])
    _scale(ax, "y", times[1], 0, tops[1])
    ax.set(xlabel="x1" + _cut(times[0], tops[0] / 1.05), ylabel="x2" + _cut(times[1], tops[1] / 1.05))
    return _finished(ax, run, columns=3)


def _each_limit(ax: Axes, run: Run[LimitsJudge], top: float) -> None:
    (lcl, ucl), edges = run.verdicts.measures.values(), np.arange(len(run) + 1) + 0.5
    if len(run):
        lcl, upper = np.minimum(lcl, 2 * top), np.minimum(ucl, 2 * top)
        ax.stairs(upper, edges, baseline=lcl, fill=True, color=GREEN, alpha=0.12, linewidth=0)
        for side, limits in enumerate((lcl, upper)):
            if side in run.judge.limits.log_p:
                label = "limits" if side == max(run.judge.limits.log_p) else "_nolegend_"
                ax.hlines(limits, edges[:-1], edges[1:], color=GREEN, linewidth=1.3, label=label)


def _typical_limits(ax: Axes, run: Run[LimitsJudge], top: float) -> None:
    """Too many limits hide each other, so each event's are drawn as their running median."""
    events, limits = run.events, [*run.verdicts.measures.values()]
    for order, dashes, label in ((1, "-", "first event's limits"), (2, "--", "second event's median limits")):
        rows = np.flatnonzero((events.order == order) & (events.case != UNKNOWN))
        parts = np.array_split(rows, np.clip(rows.size // 100, 2, 100)) if rows.size > 1 else []
        for index, side in enumerate(run.judge.limits.log_p if parts else ()):
            medians = [np.median(limits[side][part]) for part in parts]
            places = np.linspace(1, len(run), len(parts))
            ax.plot(places, medians, dashes, color=GREEN, zorder=4, label=None if index else label)


def _quiet_region(ax: Axes, limits: Limits, reach: float) -> None:
    """Where neither event signals: t between the first limits, and y between the second limits at t."""
    for index, case in enumerate(limits.laws.paired):
        lcl, ucl = limits.first(case)
        # The points crowd towards 0, where a second limit often rises as a root of t.
        start, stop = lcl or 1e-9 * min(ucl, reach), max(min(ucl, reach), lcl)
        t = start + (stop - start) * np.linspace(0, 1, 300) ** 3
        low, high = limits.second(t, case)
        low = np.clip(low, t, 1e3 * reach)
        outline = np.concatenate([t, t[::-1]]), np.concatenate([low, np.minimum(high[::-1], 1e3 * reach)])
        style: dict[str, Any] = {
            "facecolor": (GREEN, 0.12),
            "edgecolor": GREEN,
            "label": None if index else "inside the limits",
        }
        ax.fill(*(outline if case == 1 else outline[::-1]), linewidth=1.1, zorder=2.2, **style)


def _quiet_ends(ax: Axes, limits: Limits, reach: float) -> None:
    """A terminal event lies on the diagonal, since the other time stops with it."""
    for case in (case for case in limits.laws.formulas.terminal if case in limits.laws.cases):
        lcl, ucl = limits.first(case)
        span = np.geomspace(lcl or 1e-9 * reach, max(min(ucl, 2 * reach), lcl), 100)
        ax.plot(
            span,
            span,
            color=GREEN,
            alpha=0.4,
            linewidth=5,
            solid_capstyle="butt",
            label=f"limits of an ending by x{case}",
        )


def _mark_signals(ax: Axes, run: Run[LimitsJudge], x: Array, y: Array) -> None:
    crowded = run.signals > 5 * _MOST_DIGITS
    for order, (marker, colour, label) in _SIGNAL_STYLES.items():
        if (rows := (run.verdicts.signal > 0) & (run.events.order == order)).any():
            size, width = (2.5, 0.5) if crowded else (7, 1.6)
            ax.plot(
                x[rows],
                y[rows],
                marker,
                color=colour,
                mfc="none",
                ms=size,
                mew=width,
                label=label,
                zorder=3,
                rasterized=crowded,
            )


def _view(times: Array) -> float:
    """The largest time to show, so that a few huge ones do not flatten the rest."""
    times = times[times < np.inf]
    if times.size < 30 or _is_heavy(times):
        return float(times.max(initial=0) or 1)
    return float(min(times.max(), 8 * np.quantile(times, 0.9) or np.inf) or 1)


def _is_heavy(times: Array) -> bool:
    """Whether the times span so many decades that only a log axis shows them."""
    times = times[times < np.inf]
    return times.size >= 30 and bool(np.quantile(times, 0.95) > 30 * np.median(times) > 0)


def _scale(ax: Axes, axis: str, times: Array, bottom: float, top: float) -> None:
    if _is_heavy(times):
        linear = 10 ** np.floor(np.log10(np.quantile(times[(times > 0) & (times < np.inf)], 0.01)))
        getattr(ax, f"set_{axis}scale")("symlog", linthresh=linear)
        bottom, top = 0, 2 * top
    ax.set(**{f"{axis}lim": (bottom, top)})


def _cut(times: Array, top: float) -> str:
    beyond = np.count_nonzero(times > top * (1 + 1e-9))
    return f"\n(the largest {beyond:,} drawn at the edge)" if beyond else ""


def _finished(ax: Axes, run: Run[LimitsJudge], columns: int) -> Axes:
    signals = run.signals
    ax.set_title(f"{signals:,} signal{'s' * (signals != 1)} in {len(run):,} events", loc="left")
    if ax.get_legend_handles_labels()[0]:
        style: dict[str, Any] = {"frameon": False, "fontsize": "small", "columnspacing": 1.2, "handletextpad": 0.4}
        legend = ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=columns, **style)
        for handle in legend.get_lines():
            handle.set_markersize(max(handle.get_markersize(), 5))
    return ax
