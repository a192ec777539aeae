"""The formulas that follow from a density whose integrals have no closed form, for a fit's many sets of parameters.

`btbe.laws.integrated` has quicker ones for a single model. Here f is the density at t and a gap.
"""

from collections.abc import Callable, Sequence

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.laws.breaks import Breaks, log_integrals_in_pieces
from btbe.laws.evaluator import Closed, Composed, Evaluator, Formula
from btbe.laws.formulas import SecondFormulas
from btbe.numerics.quadrature import Index
from btbe.numerics.spans import log_sum

# From an evaluator, distances along some lines and the numbers of those lines, the logs of what is integrated there.
Along = Callable[[Evaluator, Array, Index], Array]

_SCANS = (np.arange(-640, 641, 80), np.arange(-72, 73, 12), np.arange(-9, 10, 1.5))  # in log(distance)


def peaks(parameters: Array, along: Along, count: int) -> Array:
    """Roughly, the distance on each line at which most of its integral lies."""
    at, centre, lines = Evaluator(parameters[:1]), np.zeros(count), np.arange(count)
    with np.errstate(all="ignore"):
        for steps in _SCANS:
            s = np.clip(centre + steps[:, None], -690, 690)
            heights = along(at, np.exp(s).ravel(), np.tile(lines, len(steps)))[0, 0].reshape(s.shape) + s
            heights = np.where(abs(heights) < 1e200, heights, -np.inf)
            centre = np.where(heights.max(axis=0) > -np.inf, s[heights.argmax(axis=0), lines], centre)
    return np.asarray(np.exp(centre))


def log_tails(at: Evaluator, along: Along, count: int) -> Array:
    """The integral along each line, from 0 to inf."""
    scale = peaks(at.parameters, along, count)

    def in_odds(done: Array, left: Array, lines: Index) -> Array:
        logs = along(at, np.clip(scale[lines] * (done / left), 1e-307, 1e300), lines)
        logs[0] += np.log(scale[lines]) - 2 * np.log(left)
        return logs

    return at.log_integrals(in_odds, np.ones(count))


def log_beyond(at: Evaluator, log_density: Closed, t: Array, gap: Array) -> Array:
    """g, the integral of f over the longer gaps."""
    return log_tails(at, lambda on, more, k: on(log_density, t[k], gap[k] + more), len(t))


def first_density_of(log_density: Closed) -> Composed:
    def log_first_density(at: Evaluator, t: Array) -> Array:
        return at.smooth(lambda times: log_beyond(at, log_density, times, 0 * times), t)

    return Composed(log_first_density)


def second_of(log_density: Closed) -> SecondFormulas:
    def gap_log_sf(at: Evaluator, t: Array, gap: Array) -> Array:
        head = at.log_integrals(lambda waited, _, k: at(log_density, t[k], waited), gap)
        return _log_share(log_beyond(at, log_density, t, gap), head)

    return SecondFormulas.integrated(gap_log_sf, log_density=log_density)


def pooled_of(first_densities: Sequence[Formula]) -> Composed:
    """The cases' densities are integrated from each time to the next, and added up from both ends."""

    def log_total(at: Evaluator, t: Array) -> Array:
        return log_sum(np.stack([at(density, t) for density in first_densities], axis=-2))

    def first_log_sf(at: Evaluator, t: Array) -> Array:
        if not t.size:
            return at.log_zeros(0)
        times, places = np.unique(np.minimum(t, 1e300), return_inverse=True)
        starts = np.append(0, times[:-1])
        spans = at.log_integrals(lambda done, _, k: log_total(at, starts[k] + done), times - starts, "short")
        rest = log_tails(at, lambda on, more, _: log_total(on, times[-1] + more), 1)
        tails = _running_sums(np.concatenate([rest, spans[..., :0:-1]], axis=-1))[..., ::-1]
        return _log_share(tails, _running_sums(spans))[..., places]

    return Composed(first_log_sf)


def wait_of_density(log_density: Closed, breaks: Breaks) -> tuple[Composed, Composed]:
    """The logs of a wait's survival function and hazard. Both of its tails are integrated, to keep their digits."""

    def log_tail(at: Evaluator, x: Array) -> Array:
        cuts = breaks.at(at.parameters[0])[0]
        last = np.maximum(x, cuts.max(initial=0))
        near = log_integrals_in_pieces(at, lambda u, _, k: at(log_density, x[k] + u), last - x, [c - x for c in cuts])
        far = log_tails(at, lambda on, more, k: on(log_density, last[k] + more), len(x))
        return log_sum(np.stack([near, far], axis=-2))

    def log_sf(at: Evaluator, x: Array) -> Array:
        cuts, logs = breaks.at(at.parameters[0])[0], at.smooth(lambda times: log_tail(at, times), x)
        if (early := logs[0, 0] > -1).any():  # there the log is near 0, and the tail alone would lose its digits
            head = log_integrals_in_pieces(at, lambda u, *_: at(log_density, u), x[early], [*cuts])
            logs[..., early] = _log_share(logs[..., early], head)
        return logs

    def log_hazard(at: Evaluator, x: Array) -> Array:
        return np.asarray(at(log_density, x) - at.smooth(lambda times: log_tail(at, times), x))

    return Composed(log_sf), Composed(log_hazard)


def _running_sums(logs: Array) -> Array:
    """With their derivatives."""
    totals, top = np.logaddexp.accumulate(logs[0], axis=-1), logs[0].max(axis=-1, keepdims=True)
    weights, whole = np.exp(logs[0] - top), np.exp(totals - top)
    slopes = np.where(weights > 0, weights * logs[1:], 0).cumsum(axis=-1) / np.where(whole > 0, whole, 1)
    return np.concatenate([[totals], slopes])


def _log_share(part: Array, other: Array) -> Array:
    """log(part / (part + other)), which keeps its digits near 0, and its derivatives."""
    odds = np.where(other[0] > -np.inf, other[0] - part[0], -np.inf)
    log_share = -np.logaddexp(0, odds)
    return np.concatenate([[log_share], -np.expm1(log_share) * (part[1:] - other[1:])])
