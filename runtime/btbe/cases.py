"""The three cases of a vector: x1 comes first, x2 does, or they tie."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

from btbe.inputs import as_choice

Untied = Literal[1, 2]
Case = Untied | Literal["tie"]
CASES: tuple[Case, ...] = (1, 2, "tie")
UNTIED: tuple[Untied, ...] = (1, 2)

# The names of the transitions that give each case's first event, and the second that follows it.
FIRST_EVENTS: dict[Case, str] = {1: "x1_first", 2: "x2_first", "tie": "tie"}
SECOND_EVENTS: dict[Untied, str] = {1: "x2_after_x1", 2: "x1_after_x2"}

# An array holds a case as its index in CASE_NAMES, so that 1 and 2 stand for themselves.
Codes = NDArray[np.int8]
CASE_NAMES = (None, *CASES)
UNKNOWN, TIE = 0, 3  # the case is unknown if a time was censored before either event

Terminal = int | str | None  # as users name the times that end a vector
_TERMINALS: dict[int | str, tuple[Untied, ...]] = {1: (1,), 2: (2,), "both": (1, 2)}


def as_terminal(terminal: object) -> tuple[Untied, ...]:
    return () if terminal is None else _TERMINALS[as_choice(terminal, _TERMINALS, "terminal")]


def terminal_name(terminal: tuple[Untied, ...]) -> Terminal:
    return next((name for name, cases in _TERMINALS.items() if cases == terminal), None)


def ending(terminal: Terminal) -> str:
    """In words: "ended by x2"."""
    return "ended by " + " or ".join(f"x{case}" for case in as_terminal(terminal))
