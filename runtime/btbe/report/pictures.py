"""A run's two plots, labelled with the file's own column names."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from btbe.judges.run import Run
from btbe.plots.canvas import new_figure, plain
from btbe.plots.limits import PLANE_SIZE, STREAM_SIZE
from btbe.plots.runs import plot_events, plot_plane


def side_by_side(run: Run[Any], names: tuple[str, str]) -> Figure:
    figure = new_figure((14, 5))
    left, right = figure.subplots(1, 2, width_ratios=(1.7, 1))
    plot_events(run, left)
    _plane(run, names, right)
    return figure


def one_each(run: Run[Any], names: tuple[str, str]) -> tuple[Figure, Figure]:
    stream, plane = new_figure(STREAM_SIZE), new_figure(PLANE_SIZE)
    plot_events(run, stream.subplots())
    _plane(run, names, plane.subplots())
    return stream, plane


def _plane(run: Run[Any], names: tuple[str, str], ax: Axes) -> None:
    plot_plane(run, ax)
    ax.set_xlabel(plain(names[0]) + ax.get_xlabel().removeprefix("x1"))
    ax.set_ylabel(plain(names[1]) + ax.get_ylabel().removeprefix("x2"))
