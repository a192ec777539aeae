"""The paper's picture of a pair in the x1-x2 plane, with its signals and any region in which neither event signals."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from btbe.judges.judge import OVERDUE
from btbe.judges.run import Run
from btbe.limits.limits import Limits
from btbe.multistate.pair_law import as_pair_law
from btbe.naming import Naming
from btbe.plots import memory
from btbe.plots.canvas import GREEN, GREY, INK, axes_for, cut, plain, scale, view
from btbe.plots.limits import finished, mark_signals

SIZE = (6.4, 5.6)
_MOST_EVENTS = 4000  # that are drawn at full size


def plot_plane(run: Run[Any], naming: Naming, ax: Axes | None) -> Axes:
    """A chart with memory has no limits in the plane, so its signals can come at ordinary vectors."""
    as_pair_law(run.judge.law, "The plane plot")
    ax, stays, few, times = axes_for(ax, SIZE), run.stays, len(run) <= _MOST_EVENTS, run.sample.ended().times
    limits: Limits | None = run.judge.pair_limits if run.has_limits else None
    reach = min(limits.overdue_first, run.judge.observation.horizon) if limits and limits.tails[1] else 0
    tops = [1.05 * min(max(top, reach), 2 * top, 1e300) for top in map(view, times)]
    x1, x2 = np.minimum(times, np.array(tops)[:, None] / 1.05)
    if limits:
        _quiet_region(ax, limits, min(tops))
        _quiet_ends(ax, limits, naming, min(tops))
    diagonal = min(tops) * np.append(0, np.geomspace(1e-12, 2, 100))  # straight on a log axis too
    ax.plot(diagonal, diagonal, color=GREY, linewidth=0.6, linestyle=":")
    censored, between_events = np.zeros(x1.size, bool), (run.judgements.signal == OVERDUE) & run.in_calendar_time
    censored[stays.unit[~stays.observed & ~between_events] - 1] = True
    dots: dict[str, Any] = {"color": GREY, "ms": 4 if few else 1, "mew": 0.6 if few else 0.2, "rasterized": not few}
    fill = INK if few and limits else GREY
    for rows, label, colour in ((~censored, "both seen", fill), (censored, "still awaited", "none")):
        if rows.any():
            ax.plot(x1[rows], x2[rows], "o", mfc=colour, label=label, **dots)
    x, y = x1[stays.unit - 1], x2[stays.unit - 1]
    if limits:
        mark_signals(ax, run, naming, x, y)
    else:
        for label, rows, colour, marker in memory.signal_kinds(run, naming):
            ax.plot(x[rows], y[rows], marker, color=colour, ms=7 if few else 3, mew=0, label=label, rasterized=not few)
    for axis, name, own, top in zip("xy", naming.names, times, tops, strict=True):
        scale(ax, axis, own, 0, top)
        ax.set(**{f"{axis}label": naming.with_unit(plain(name)) + cut(own, top / 1.05)})
    finished(ax, run, columns=3)
    if not limits:
        ax.set_title(memory.title(run), loc="left")
    return ax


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


def _quiet_ends(ax: Axes, limits: Limits, naming: Naming, reach: float) -> None:
    """A tie lies on the diagonal. So does a terminal event, since the other time stops with it."""
    for case in (case for case in limits.cases if case not in limits.laws.paired):
        lcl, ucl = limits.first(case)
        span = np.geomspace(lcl or 1e-9 * reach, max(min(ucl, 2 * reach), lcl), 100)
        ax.plot(
            span,
            span,
            color=GREEN,
            alpha=0.4,
            linewidth=5,
            solid_capstyle="butt",
            label=f"limits of {'a tie' if case == 'tie' else plain(naming.names[case - 1]) + ' alone'}",
        )
