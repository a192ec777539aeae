"""Refuse vectors that a family cannot produce at any parameters, and say what to do about them."""

from collections.abc import Callable

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.errors import VectorError
from btbe.families.family import Family, formulas_of
from btbe.fitting.likelihood.likelihood import Terms
from btbe.inputs import Flags
from btbe.laws.evaluator import LOG_ZERO, Evaluator
from btbe.numerics.quadrature import Index
from btbe.observing.sample import Sample


def check_support(family: Family, sample: Sample, ordinary: Array) -> None:
    """`ordinary` holds a few unremarkable sets of parameters, in the data's unit and with the fixed ones in place."""
    if sample.resolution:
        return
    faults = []
    if (zeros := _impossible(family, ordinary, sample, sample.zero, np.any)).size:
        faults.append(f"a time of 0 ({_listed(sample, zeros)}), where its density is zero or infinite")
    if (ties := _impossible(family, ordinary, sample, sample.tied & ~sample.zero, np.all)).size:
        faults.append(f"a tie ({_listed(sample, ties)})")
    if faults:
        grid = sample.grid()
        raise VectorError(
            f"{family.name} cannot produce {', or '.join(faults)}. If the times are rounded, give the step with "
            "--resolution (resolution= in Python)"
            + (f": they are all multiples of {grid:g}." if grid else ".")
            + " If a 0 is no real time, leave its vector out." * bool(zeros.size)
            + " If the ties are real, choose a family that has them." * bool(ties.size)
        )


def _impossible(family: Family, ordinary: Array, sample: Sample, suspects: Flags, rule: Callable[..., Flags]) -> Index:
    terms = Terms(formulas_of(family), sample[suspects])(Evaluator(ordinary))[0]
    return np.flatnonzero(suspects)[rule(~(abs(terms) < -LOG_ZERO), axis=0)]


def _listed(sample: Sample, rows: Index) -> str:
    x1, x2 = sample.times[:, rows[0]]
    return f"vector {rows[0] + 1}, with the times {x1:g} and {x2:g}" + f", and {rows.size - 1:,} more" * (rows.size > 1)
