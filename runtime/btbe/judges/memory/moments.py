"""A model's means and covariance, by quadrature of S. All is in logs, so that no unit of time overflows."""

import math

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.errors import BtbeError
from btbe.families.model import Model, laws_of
from btbe.laws.laws import Laws
from btbe.numerics.quadrature import Index, checked_totals, integrate


def moments(model: Model) -> tuple[Array, Array, float]:
    """The means and standard deviations of x1 and x2, and their correlation."""
    laws = laws_of(model)
    log_squares = np.array([checked_totals(laws.means.moment(which, 2), 1e-7)[0] for which in UNTIED])
    if np.isinf(log_squares).any():
        raise BtbeError(
            f"x{np.argmax(log_squares) + 1} has an infinite variance in {model}, and a MEWMA needs a finite one. "
            "Use a Cusum, an Ewma or a Chart."
        )
    means = np.array([laws.means.margin(which) for which in UNTIED])
    variation = np.sqrt(np.expm1(log_squares - 2 * np.log(means)))
    log_product = np.logaddexp(_log_half_product(laws, 1), _log_half_product(laws, 2))
    return means, means * variation, math.expm1(log_product - np.log(means).sum()) / variation.prod()


def _log_half_product(laws: Laws, first: int) -> float:
    """E[x1 x2] is the integral of S over the quadrant. This is the part on one side of the diagonal."""
    log_sf, landmarks = laws.branch(first).log_sf, np.union1d(laws.first_landmarks, laws.margin(3 - first).landmarks)
    floor = math.log(laws.means.margin(1)) + math.log(laws.means.margin(2))

    def across(later: Array, _: Index) -> Array:
        y = later.ravel()
        spans, needed = np.column_stack([np.zeros(y.size), y]), floor - np.log(y) - 7
        inner = integrate(lambda t, k: log_sf(np.minimum(t, y[k]), y[k]), spans, laws.first_landmarks, 1e-10, needed)
        return checked_totals(inner, 1e-8, needed).reshape(later.shape)

    return float(checked_totals(integrate(across, [(0, np.inf)], landmarks, 1e-9, floor), 1e-7, floor)[0])
