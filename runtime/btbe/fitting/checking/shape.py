"""Sentences on the shape of a sample, whatever is fitted to it."""

from collections.abc import Iterator

import numpy as np

from btbe.cases import UNTIED, Untied
from btbe.observing.sample import Sample
from btbe.observing.table import cases_of

_FEWEST = 5  # vectors of an order, to say how they end
_MANY = 30  # of one order, to remark that the other never comes


def on_endings(sample: Sample, known: tuple[Untied, ...], assumed: tuple[Untied, ...]) -> Iterator[str]:
    """The family was written with the `known` terminal events, or was given the `assumed` ones by these data."""
    if left_out := int(sample.past_the_end.sum()):
        yield (
            f"{left_out:,} event(s) recorded after a terminal one were left out. If events do follow it, "
            "it is not terminal: check which time you named."
        )
    case, stopped = cases_of(sample), (sample.times[0] == sample.times[1]) & ~sample.observed.all(axis=0)
    ending = [c for c in UNTIED if np.sum(case == c) >= _FEWEST and stopped[case == c].mean() > 0.9]
    if new := [c for c in ending if c not in (*known, *sample.observation.terminal)]:
        name = "both" if len({*ending, *sample.observation.terminal}) > 1 else new[0]
        purpose = (
            "to confirm what this fit assumes" if new[0] in assumed else f"so that no chart waits for x{3 - new[0]}"
        )
        yield (
            f"The data look terminal: when x{new[0]} comes first, x{3 - new[0]} is censored at that same time. If it "
            f"ends the vector, give --terminal {name} (terminal= in Python), {purpose}."
        )
    for first in (c for c in assumed if c not in (*ending, *sample.observation.terminal)):
        yield (
            f"x{3 - first} was never seen to follow x{first}, so the fit takes x{first} to end a vector, and its chart "
            f"will not watch for x{3 - first} then. If it can follow, fit more data or name a family."
        )


def on_orders(sample: Sample) -> Iterator[str]:
    counts = np.bincount(cases_of(sample), minlength=3)
    for case in UNTIED:
        if not counts[case] and counts[3 - case] >= _MANY:
            yield f"x{case} never comes first in these data."


def on_grid(given: Sample, taken: Sample) -> Iterator[str]:
    if given.resolution != taken.resolution:
        kind = "the midpoint of a step" if taken.observation.midpoints else "a multiple"
        yield (
            f"The data hold ties or zeros and every time is {kind} of {taken.resolution:g}, so that is taken as their "
            "resolution. Give --resolution if the true step is another."
        )
