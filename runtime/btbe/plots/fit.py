"""A Q-Q plot of a fit's scores."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from scipy.special import betaincinv, ndtr, ndtri

from btbe.arithmetic.checked import Array
from btbe.plots.canvas import BLUE, GREEN, GREY, INK, ORANGE, RED, axes_for, plain

SIZE = (5.6, 5.6)
_MOST_POINTS = 1000
_EDGE = 5  # standard deviations. A score beyond it is drawn on it.
_LABELS = {"first": "first event", "second": "second event"}  # for the keys of a pair's scores
_COLOURS, _MARKERS = (BLUE, RED, GREEN, ORANGE, "#CC79A7"), "o^svDP"
_MOST_SETS = 12


def plot_scores(scores: Mapping[str, Array], family: str, ax: Axes | None = None) -> Axes:
    """Sorted scores for each event or transition, of which the largest sets are shown. The band is for the largest.

    Both axes are on the normal scale, which opens up the tails, where the limits lie.
    """
    ax, largest = axes_for(ax, SIZE), sorted(scores, key=lambda name: -len(scores[name]))[:_MOST_SETS]
    first = scores[largest[0]]
    ranks = _ranks(len(first))
    low, high = (ndtri(betaincinv(ranks + 1, len(first) - ranks, p)) for p in (0.025, 0.975))
    expected = ndtri((ranks + 0.5) / len(first))
    ax.fill_between(expected, low, high, color=GREY, alpha=0.25, linewidth=0, label="95% for each point")
    ax.axline((0, 0), slope=1, color=INK, linewidth=0.8)
    for name, colour, marker in zip((name for name in scores if name in largest), cycle(_COLOURS), cycle(_MARKERS)):
        if (ranks := _ranks(count := len(scores[name]))).size:
            observed, label = ndtri(np.clip(scores[name][ranks], ndtr(-_EDGE), ndtr(_EDGE))), _LABELS.get(name, name)
            ax.plot(ndtri((ranks + 0.5) / count), observed, marker, color=colour, markersize=3, label=plain(label, 40))
    ax.set_xlabel("expected score (standard normal scale)")
    ax.set_ylabel("observed score (below the line: earlier than the model)")
    ax.set_title(f"Scores under the fitted {plain(family)}")
    ax.legend(frameon=False, loc="upper left", fontsize="small" if len(largest) > 4 else None)
    return ax


def _ranks(count: int) -> np.typing.NDArray[np.intp]:
    """All of them, or for a large sample those evenly spaced on the plot's scale, so that the tails stay whole."""
    if count <= _MOST_POINTS:
        return np.arange(count)
    return np.unique((ndtr(np.linspace(-1, 1, _MOST_POINTS) * -ndtri(0.5 / count)) * count).astype(np.intp))
