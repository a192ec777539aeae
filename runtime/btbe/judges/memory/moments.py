"""A model's means and covariance. All is in logs, so that no unit of time overflows."""

import math

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import UNTIED
from btbe.errors import BtbeError
from btbe.families.family import Model, laws_of


def moments(model: Model) -> tuple[Array, Array, float]:
    """The means and standard deviations of x1 and x2, and their correlation."""
    laws = laws_of(model)
    if laws.formulas.terminal or laws.endless:
        raise BtbeError(
            f"A MEWMA needs both times, and one may never come in {model}. Use a Cusum, an Ewma or a Chart."
        )
    log_squares = np.array([laws.means.log_moment(which, 2) for which in UNTIED])
    if np.isinf(log_squares).any():
        raise BtbeError(
            f"x{np.argmax(log_squares) + 1} has an infinite variance in {model}, and a MEWMA needs a finite one. "
            "Use a Cusum, an Ewma or a Chart."
        )
    means = np.array([laws.means.margin(which) for which in UNTIED])
    variation = np.sqrt(np.expm1(log_squares - 2 * np.log(means)))
    return means, means * variation, math.expm1(laws.means.log_product() - np.log(means).sum()) / variation.prod()
