"""The paper's picture of the x1-x2 plane, with the region in which neither event signals."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run
from btbe.limits.limits import Limits
from btbe.naming import Named
from btbe.plots.axes import cut, scale, view, with_unit
from btbe.plots.canvas import GREEN, GREY, INK, axes_for, plain
from btbe.plots.signals import finished, mark_signals

SIZE = (6.4, 5.6)
_MOST_EVENTS = 4000  # that are drawn at full size


def plot_plane(run: Run[LimitsJudge], named: Named, ax: Axes | None) -> Axes:
    ax, events = axes_for(ax, SIZE), run.stays
    few, limits = len(run) <= _MOST_EVENTS, run.judge.pair_limits
    times = run.sample.ended().times
    reach = 0 if run.judge.sides == "lower" else min(limits.overdue_first, run.judge.observation.horizon)
    tops = [1.05 * min(max(top, reach), 2 * top) for top in map(view, times)]
    x1, x2 = np.minimum(times, np.array(tops)[:, None] / 1.05)
    _quiet_region(ax, limits, min(tops))
    _quiet_ends(ax, limits, named, min(tops))
    diagonal = min(tops) * np.append(0, np.geomspace(1e-12, 2, 100))  # straight on a log axis too
    ax.plot(diagonal, diagonal, color=GREY, linewidth=0.6, linestyle=":")
    censored = np.zeros(x1.size, bool)
    censored[events.unit[~events.observed] - 1] = True
    for rows, label, fill in ((~censored, "both seen", INK if few else GREY), (censored, "still awaited", "none")):
        if rows.any():
            ax.plot(
                x1[rows],
                x2[rows],
                "o",
                color=GREY,
                mfc=fill,
                ms=4 if few else 1,
                mew=0.6 if few else 0.2,
                label=label,
                rasterized=not few,
            )
    mark_signals(ax, run, named, x1[events.unit - 1], x2[events.unit - 1])
    scale(ax, "x", times[0], 0, tops[0])
    scale(ax, "y", times[1], 0, tops[1])
    ax.set(
        xlabel=with_unit(plain(named.names[0]), named) + cut(times[0], tops[0] / 1.05),
        ylabel=with_unit(plain(named.names[1]), named) + cut(times[1], tops[1] / 1.05),
    )
    return finished(ax, run, columns=3)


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


def _quiet_ends(ax: Axes, limits: Limits, named: Named, reach: float) -> None:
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
            label=f"limits of {'a tie' if case == 'tie' else plain(named.names[case - 1]) + ' alone'}",
        )
