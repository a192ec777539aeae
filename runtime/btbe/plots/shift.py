"""The average time to signal against the size of a shift."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import LogFormatter

from btbe.errors import BtbeError
from btbe.families.family import Model
from btbe.judges.limits import LimitsJudge
from btbe.multistate.pair_law import as_pair_law
from btbe.plots.canvas import BLUE, INK, RED, axes_for, plain

SIZE = (6.4, 4.4)
_STYLES = {"formula": (INK, ":"), "elapsed": (BLUE, "-"), "overdue": (RED, "--")}


def plot_ats(judge: LimitsJudge, shifted: Model, ax: Axes | None) -> Axes:
    model = judge.model
    as_pair_law(judge.law, "A plot of the ATS")
    if not isinstance(shifted, Model) or shifted.family != model.family or shifted == model:
        raise BtbeError("A plot of the ATS needs a shift: the chart's own family, with at least one parameter changed.")
    shares = np.linspace(0, 1, 25)
    paths = {
        name: np.linspace(value, shifted.parameters[name], len(shares)) for name, value in model.parameters.items()
    }
    models = [model.family(**{name: path[step] for name, path in paths.items()}) for step in range(len(shares))]
    moved = [name for name, path in paths.items() if path[0] != path[-1]]
    x = paths[moved[0]] if len(moved) == 1 else shares
    ax = axes_for(ax, SIZE)
    for clock in judge.law.clocks:
        colour, dashes = _STYLES[clock]
        times = np.array([judge.run_length(each).ats(clock) for each in models])
        label = f"{clock} clock (infinite where not drawn)" if np.isinf(times).any() else f"{clock} clock"
        ax.plot(x, times, dashes, color=colour, label=label)
    ax.axvline(x[0], color=INK, linewidth=0.6, alpha=0.4, label="in control")
    target = ", ".join(f"{name} = {shifted.parameters[name]:g}" for name in moved)
    ax.set_xlabel(plain(moved[0] if len(moved) == 1 else f"share of the way to {target}"))
    ax.set_ylabel("average time to signal")
    if (low := ax.dataLim.ymin) > 0 and ax.dataLim.ymax > 30 * low:
        ax.set_yscale("log")
        ax.yaxis.set_major_formatter(LogFormatter())
    else:
        ax.set_ylim(bottom=0)
    sides = "two-sided" if judge.sides == "two" else judge.sides
    ax.set_title(plain(f"{model.family.name}: {sides} chart"), loc="left")
    ax.legend(frameon=False)
    return ax
