"""The compiler and the checker of claims work for one thread at a time.

SymPy changes the precision of mpmath's global context while it evaluates, and restores it afterwards. Two threads
that did so at once would each restore the other's, and leave the caller's own `mp.dps` changed.
"""

import functools
import threading
from collections.abc import Callable
from typing import ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_TURN = threading.RLock()


def in_turn(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    @functools.wraps(function)
    def waiting(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        with _TURN:
            return function(*args, **kwargs)

    return waiting
