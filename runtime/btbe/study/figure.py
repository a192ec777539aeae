"""A study's figure: each chart against the size of the shift, in a panel for each model and direction of shift."""

import itertools
import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from btbe.errors import BtbeError
from btbe.plots.canvas import BLUE, GREEN, GREY, INK, ORANGE, RED, plain
from btbe.study.cells import Cell, Measure, Place, Result
from btbe.study.models import Shift
from btbe.study.plan import IN_CONTROL, Plan
from btbe.study.tables import column_name, title_of

_MOST_PANELS, _ACROSS = 48, 4
_PANEL = (3.8, 2.8)  # inches
_COLOURS, _MARKERS = (INK, BLUE, RED, GREEN, ORANGE, GREY), "os^Dvp*"

_Lines = dict[str, list[tuple[Shift, Result]]]  # by column


class _Panel(NamedTuple):
    model: str
    direction: str | None  # None for the shifts that have no size, which are drawn side by side


def draw_study(plan: Plan, cells: dict[Place, Cell], figure: Figure) -> Figure:
    """Of the study's first measure. The figure is given its size."""
    measure = next(iter(next(iter(cells.values()))))
    panels = _panels(plan, cells, measure)
    if not 0 < len(panels) <= _MOST_PANELS:
        raise BtbeError(
            f"A figure has a panel for each model and direction of shift, from 1 to {_MOST_PANELS}. This study has "
            f"{len(panels)}."
        )
    rows = _rows([*panels])
    down, across = len(rows), max(map(len, rows))
    places = {panel: row * across + k for row, alike in enumerate(rows) for k, panel in enumerate(alike, 1)}
    figure.set_size_inches(max(_PANEL[0] * across, 6.4), _PANEL[1] * down + 1)
    columns = dict.fromkeys(column for lines in panels.values() for column in lines)
    styles = dict(zip(columns, zip(itertools.cycle(_COLOURS), itertools.cycle(_MARKERS)), strict=False))
    handles: dict[str, Artist] = {}
    for panel, lines in panels.items():
        handles |= _draw(figure.add_subplot(down, across, places[panel]), panel, lines, styles)
    figure.supylabel(title_of(measure), fontsize="medium")
    if plan.title:
        figure.suptitle(plain(plan.title, 40 * max(across, 2)))
    shown = [handles[column] for column in columns], [plain(column, 40) for column in columns]
    figure.legend(*shown, loc="outside lower center", ncols=min(len(columns), max(across + 1, 3)), frameon=False)
    return figure


def _panels(plan: Plan, cells: dict[Place, Cell], measure: Measure) -> dict[_Panel, _Lines]:
    panels: dict[_Panel, _Lines] = {}
    for place, cell in cells.items():
        if not place.shift:
            continue
        scenario = plan.scenarios[place.scenario]
        shift, column = scenario.shifts[place.shift], column_name(plan, scenario, scenario.charts[place.chart])
        line = panels.setdefault(_Panel(scenario.name, shift.direction), {}).setdefault(column, [])
        if not line and (in_control := cells.get(place._replace(shift=0))):
            line.append((replace(scenario.shifts[0], size=shift.origin), in_control[measure]))
        line.append((shift, cell[measure]))
    return panels


def _rows(panels: list[_Panel]) -> list[list[_Panel]]:
    """Each model begins a row, unless each has one panel."""
    models = dict.fromkeys(panel.model for panel in panels)
    groups = [[panel for panel in panels if panel.model == model] for model in models]
    return [
        group[start : start + _ACROSS]
        for group in (groups if len(panels) > len(models) else [panels])
        for start in range(0, len(group), _ACROSS)
    ]


def _draw(ax: Axes, panel: _Panel, lines: _Lines, styles: dict[str, tuple[str, str]]) -> dict[str, Artist]:
    names = [*dict.fromkeys(shift.name for line in lines.values() for shift, _ in line)]
    handles: dict[str, Artist] = {}
    sizes = set()
    for column, line in lines.items():
        points = [(shift.size if panel.direction else names.index(shift.name), result.value) for shift, result in line]
        x, y = np.array(points, float).T
        if panel.direction and not any(shift.name == IN_CONTROL for shift, _ in line):  # no line crosses that gap
            x, y = np.append(x, line[0][0].origin), np.append(y, np.nan)
        order, (colour, marker) = np.argsort(x, kind="stable"), styles[column]
        style: dict[str, Any] = {
            "color": colour,
            "marker": marker,
            "markersize": 4,
            "linewidth": 1.2 if panel.direction else 0,
        }
        [handles[column]] = ax.plot(x[order], np.where(y < np.inf, y, np.nan)[order], **style)
        sizes |= {*x.tolist()}
    if not panel.direction:
        ax.set_xticks(range(len(names)), [plain(name, 24) for name in names], rotation=25, ha="right")
    elif panel.direction.startswith("factor") and min(sizes) > 0:
        ax.set_xscale("log")
        ticks = sorted(sizes)[:: math.ceil(len(sizes) / 8)]
        ax.set_xticks(ticks, [f"{size:.3g}" for size in ticks])
        ax.xaxis.set_minor_locator(NullLocator())
    ax.set_xlabel(plain(panel.direction or "", 45))
    if (low := ax.dataLim.ymin) > 0 and ax.dataLim.ymax > 8 * low:
        ax.set_yscale("log")
        ax.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if ax.dataLim.ymax < 300 * low else (1,)))
        ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        ax.yaxis.set_minor_formatter(NullFormatter())
    else:
        ax.set_ylim(bottom=0)
    ax.set_title(plain(panel.model, 45), loc="left", fontsize="medium")
    ax.spines[["top", "right"]].set_visible(False)
    return handles
