"""A run's two pictures, for any kind of judge."""

from typing import Any

from matplotlib.axes import Axes

from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run
from btbe.plots import limits, memory


def plot_events(run: Run[Any], ax: Axes | None) -> Axes:
    return limits.plot_stream(run, ax) if isinstance(run.judge, LimitsJudge) else memory.plot_statistic(run, ax)


def plot_plane(run: Run[Any], ax: Axes | None) -> Axes:
    return limits.plot_plane(run, ax) if isinstance(run.judge, LimitsJudge) else memory.plot_plane(run, ax)
