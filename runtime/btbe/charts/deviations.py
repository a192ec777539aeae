"""The deviations of a fit, as a chart file holds them: sets of parameters that show how the estimates may err.

A few are stored whole. More would grow as the square of their number, so each part that was fitted apart then has only
its own moves from the estimates, as whole numbers of a step for each parameter, in a line of text for each set.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array

MOST_WHOLE = 30  # parameters
_MOST_PARAMETERS, _MOST_CHARACTERS = 3000, 2_500_000  # that are stored at all
_OF_A_COEFFICIENT = 1e-5  # its step, as a share of its largest move
_OF_A_PARAMETER = 1e-15  # which may have to stay on the end of a range that the others move


class Deviations(NamedTuple):
    """Of some of a law's parameters."""

    places: NDArray[np.intp]
    sets: Array  # a row for each, and a column for each place

    def whole(self, centre: Sequence[float]) -> Array:
        rows = np.tile(centre, (len(self.sets), 1))
        rows[:, self.places] = self.sets
        return rows


def stored_deviations(centre: Sequence[float], parts: Sequence[Deviations], first_coefficient: int) -> Any:
    """As JSON. It is None if they are too many for a chart file."""
    if len(centre) <= MOST_WHOLE:
        return [row for part in parts for row in part.whole(centre).tolist()]
    entries, characters = [], 0
    for places, sets in parts:
        moves = sets - np.array(centre)[places]
        steps = abs(moves).max(axis=0, initial=0)
        steps *= np.where(places < first_coefficient, _OF_A_PARAMETER, _OF_A_COEFFICIENT)
        counts = np.round(moves / np.where(steps > 0, steps, 1)).astype(np.int64)
        lines = [" ".join(map(str, np.trim_zeros(row, "f").tolist())) for row in counts]
        entries.append({"places": places.tolist(), "steps": steps.tolist(), "moves": lines})
        characters += sum(map(len, lines))
    fits = len(centre) <= _MOST_PARAMETERS and characters <= _MOST_CHARACTERS
    return {"centre": [*centre], "parts": entries} if fits else None


def read_deviations(entry: Any) -> list[tuple[float, ...]] | None:
    """The whole sets. An entry that was damaged raises an error of Python's own."""
    if not isinstance(entry, dict):
        return None if entry is None else [tuple(map(float, row)) for row in entry]
    centre, found = [*map(float, entry["centre"])], list[tuple[float, ...]]()
    if max(len(centre), sum(len(part["moves"]) for part in entry["parts"])) > _MOST_PARAMETERS:
        raise ValueError
    for part in entry["parts"]:
        for line in part["moves"]:
            row = centre.copy()
            for place, step, count in zip(part["places"][::-1], part["steps"][::-1], line.split()[::-1], strict=False):
                row[place] += int(count) * step
            found.append(tuple(row))
    return found
