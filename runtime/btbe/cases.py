"""The three cases of a vector: x1 comes first, x2 does, or they tie."""

from typing import Literal

import numpy as np
from numpy.typing import NDArray

Untied = Literal[1, 2]
Case = Untied | Literal["tie"]
CASES: tuple[Case, ...] = (1, 2, "tie")
UNTIED: tuple[Untied, ...] = (1, 2)

# An array holds a case as its index in CASE_NAMES, so that 1 and 2 stand for themselves.
Codes = NDArray[np.int8]
CASE_NAMES = (None, *CASES)
UNKNOWN, TIE = 0, 3  # the case is unknown if a time was censored before either event
