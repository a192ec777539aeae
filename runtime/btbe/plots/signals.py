"""The marks, title and legend that both pictures of a chart with limits have."""

from typing import Any

from matplotlib.axes import Axes

from btbe.arithmetic.checked import Array
from btbe.judges.judge import LOWER
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run
from btbe.naming import Named, counted, event_names
from btbe.plots.canvas import BLUE, INK, ORANGE, RED, plain

COLOURS = (ORANGE, BLUE, RED, INK)  # for each of `event_names`
_CROWDED = 300  # signals


def mark_signals(ax: Axes, run: Run[LimitsJudge], named: Named, x: Array, y: Array) -> None:
    codes, signal, crowded = (
        run.judge.law.stages(run.stays),
        run.judgements.signal,
        run.signals > _CROWDED,
    )
    style: dict[str, Any] = {"ms": 3 if crowded else 7, "mew": 0, "zorder": 3, "rasterized": crowded}
    for code, (name, colour) in enumerate(zip(event_names(named.names), COLOURS, strict=True)):
        for word, marker, side in (("early", "v", signal == LOWER), ("late", "^", signal > LOWER)):
            if (rows := side & (codes == code)).any():
                ax.plot(x[rows], y[rows], marker, color=colour, label=f"{plain(name)} {word}", **style)


def finished(ax: Axes, run: Run[LimitsJudge], columns: int) -> Axes:
    ax.set_title(f"{counted(run.signals, 'signal')} in {len(run):,} events", loc="left")
    if ax.get_legend_handles_labels()[0]:
        style: dict[str, Any] = {"frameon": False, "fontsize": "small", "columnspacing": 1.2, "handletextpad": 0.4}
        legend = ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.16), ncols=columns, **style)
        for handle in legend.get_lines():
            handle.set_markersize(max(handle.get_markersize(), 5))
    return ax
