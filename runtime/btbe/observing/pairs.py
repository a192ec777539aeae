"""A pair as stays: one from the start to the first event and, unless that ends the vector, one to the second."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.cases import TIE, UNKNOWN, Codes
from btbe.inputs import Flags
from btbe.observing.observation import Observation
from btbe.observing.sample import Sample
from btbe.observing.stays import CENSORED, START, Stays

_BLOCK = 65_536  # vectors at a time, which stay in the processor's cache


def cases_of(sample: Sample) -> Codes:
    """Each vector's case. An event comes before a censoring at the same time."""
    (x1, x2), (seen1, seen2) = sample.times, sample.observed
    # The codes are bits: 1 if x1 is seen and not after x2, plus 2 for the reverse. Both make TIE, and none UNKNOWN.
    return np.asarray(((x1 <= x2) & seen1).view(np.int8) + 2 * ((x2 <= x1) & seen2).view(np.int8))


def stays_of(sample: Sample) -> Stays:
    """A vector has one stay if its first event is a tie or terminal, or if it was censored before either event."""
    case = cases_of(sample)
    paired = (case != UNKNOWN) & (case != TIE)
    for terminal in sample.observation.terminal:
        paired &= case != terminal
    size, done = len(case) + np.count_nonzero(paired), 0
    (order, state, ending), (began, ended) = np.empty((3, size), np.int8), np.empty((2, size))
    stays = Stays(np.empty(size, np.intp), order, state, ending, began, ended, before=began, had=state)
    for start in range(0, len(case), _BLOCK):
        rows = slice(start, start + _BLOCK)
        # Each vector has two slots, and a single event leaves its second empty.
        slots = np.flatnonzero(np.column_stack([np.ones_like(paired[rows]), paired[rows]]))
        _fill(stays.select(slice(done, done + slots.size)), slots, sample[rows], case[rows], start)
        done += slots.size
    return stays.entered_at(sample.covariates.entry)


def _fill(block: Stays, slots: NDArray[np.intp], sample: Sample, case: Codes, earlier: int) -> None:
    """Write some vectors' stays into their rows. Fresh arrays of this size would cost more than the work does."""
    t, y = np.minimum(*sample.times), np.maximum(*sample.times)
    np.add(slots >> 1, earlier + 1, out=block.unit)
    np.add(slots.astype(np.int8) & 1, 1, out=block.order)
    second_event = (3 - case) * sample.observed.all(axis=0)
    for column, first, second in (
        (block.state, np.full_like(case, START), case),
        (block.ending, case, second_event),
        (block.began, np.zeros_like(t), t),
        (block.ended, t, y),
    ):
        np.column_stack([first, second]).take(slots, out=column, mode="clip")


def times_of(stays: Stays) -> Sample:
    """The vectors that have these stays, none of which entered late."""
    first = stays.state == START
    times, vector = np.tile(stays.ended[first], (2, 1)), np.cumsum(first)[~first] - 1
    observed = stays.ending[first] & np.array([[1], [2]]) > 0
    times[2 - stays.state[~first], vector] = stays.ended[~first]
    observed[2 - stays.state[~first], vector] = stays.observed[~first]
    return Sample(times, observed, Observation())


def pair_stays(unit: NDArray[Any], order: Codes, case: Codes, t: Array, ended: Array, observed: Flags) -> Stays:
    """Stays from the paper's terms: which of its vector's events each awaits, the case, and the first event's time."""
    second = order == 2
    state, began = np.where(second, case, START).astype(np.int8), np.where(second, t, 0.0)
    ending = np.where(observed, np.where(second, 3 - case, case), CENSORED).astype(np.int8)
    return Stays(unit, order, state, ending, began, ended, before=began, had=state)


def case_of(stays: Stays) -> Codes:
    """The case of each stay's vector, as far as it was known when the stay ended."""
    return np.where(stays.state == START, stays.ending, stays.state)


def first_times(stays: Stays) -> Array:
    """The paper's t: when each stay's vector had its first event, or how long that was awaited."""
    return np.where(stays.state == START, stays.ended, stays.began)
