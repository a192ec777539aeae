"""A search for the largest difference between a claim and the right value, from a point at which they nearly differ."""

import math
from collections.abc import Callable, Iterator

from btbe.families.ranges import Range
from btbe_derive.claims.claim import Claim, First
from btbe_derive.claims.judging.trial import Trial
from btbe_derive.claims.judging.variables import Row, alike, as_row, free_keys, short
from btbe_derive.claims.subject import ALPHA

_FACTORS = (8, 1.6, 1.07, 1.005)
_GAIN = 1.05  # that a step must bring
_PLAIN = 1e-3  # a difference of this share needs no enlarging


def climbed(
    claim: Claim, first: First, start: Trial, attempt: Callable[[Row], Trial | None], spread: float, steps: int
) -> Trial:
    """It moves one variable at a time, by steps that shrink when none of them gains. `attempt` is called `steps` times
    at most."""
    best, keys = start, free_keys(claim, first)
    for factor in _FACTORS:
        gained = True
        while gained:
            gained = False
            for key in keys:
                for value in _moves(claim, as_row(best.point), key, factor, spread):
                    if steps == 0 or (best.misses and best.difference > _PLAIN * abs(best.right)):
                        return best
                    steps, trial = steps - 1, attempt(as_row(best.point) | {key: value})
                    if trial and trial.excess > _GAIN * best.excess:
                        best, gained = trial, True
                        break
    return best


def _moves(claim: Claim, row: Row, key: str, factor: float, spread: float) -> Iterator[float]:
    """Up and down; and at the longest step, to a closed end or to the value of a parameter that is like it."""
    bounds, here = claim.bounds[key], row[key]
    values = [_scaled(here, bounds, each) for each in (factor, 1 / factor)]
    if factor == _FACTORS[0]:
        values += [*(row[other] for other in alike(claim, key)), *(bounds.closed_ends if key in claim.sampled else ())]
    reach = spread if key in claim.sampled else 1e15 if key == ALPHA else 1e30
    for value in dict.fromkeys(values):
        odds = _odds(value, bounds)
        if value != here and value in bounds and (1 / reach < abs(odds) < reach or value in bounds.closed_ends):
            yield value


def _odds(value: float, bounds: Range) -> float:
    """The distance from the lower end over that from the upper. An infinite end counts as 1."""
    above, below = (gap if math.isfinite(gap) else 1 for gap in (value - bounds.lower, bounds.upper - value))
    if math.isinf(bounds.lower) and math.isinf(bounds.upper):
        return value
    return above / below if below else math.inf


def _scaled(value: float, bounds: Range, factor: float) -> float:
    """With its odds multiplied by the factor."""
    low, high = bounds.lower, bounds.upper
    if math.isfinite(high - low):
        above, below = factor * (value - low), high - value
        found = low + (high - low) * above / (above + below)
    else:
        end = low if math.isfinite(low) else high if math.isfinite(high) else 0
        found = end + (value - end) * factor
    return next((x for digits in (3, 5, 8) if abs((x := short(found, digits)) - found) < abs(found - value) / 4), found)
