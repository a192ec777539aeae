"""Choose a spec's oracle, and ask it until its answer has settled."""

import functools
from collections.abc import Callable, Mapping
from typing import Any

from btbe_derive.oracle.brute import Number
from btbe_derive.oracle.density import DensityOracle
from btbe_derive.oracle.oracle import Oracle
from btbe_derive.oracle.survival import SurvivalOracle
from btbe_derive.oracle.transitions import TransitionOracle, WaitOracle
from btbe_derive.specs.files import parse_spec
from btbe_derive.specs.spec import Spec, form_of, is_wait

_parsed = functools.lru_cache(maxsize=8)(parse_spec)


def oracle_of(spec: Spec, parameters: Mapping[str, float], digits: int = 70) -> Oracle:
    """The same one each time, since it remembers its integrals."""
    return _oracle(str(spec), tuple(parameters.items()), digits)


def settled(spec: Spec, parameters: Mapping[str, float], ask: Callable[[Any], Number]) -> Number:
    """An oracle's non-zero answer, with the digits doubled until two agree to 14. None if they never do."""
    if spec.density is not None:  # its quadrature has twelve digits, however many it is given
        try:
            return ask(oracle_of(spec, parameters)) or None
        except ZeroDivisionError:
            return None
    previous = None
    for digits in (70, 140, 280, 560, 1120, 2240):
        try:
            answer = ask(oracle_of(spec, parameters, digits))
        except ZeroDivisionError:  # every digit cancelled
            continue
        if answer and previous and abs(answer - previous) < 1e-14 * abs(answer):
            return answer
        previous = answer
    return None


@functools.lru_cache(maxsize=32)
def _oracle(text: str, parameters: tuple[tuple[str, float], ...], digits: int) -> Oracle:
    spec = _parsed(text)
    if is_wait(spec):
        return WaitOracle(spec, dict(parameters), digits)
    kinds: dict[str, Any] = {"transitions": TransitionOracle, "density": DensityOracle}
    oracle: Oracle = kinds.get(form_of(spec), SurvivalOracle)(spec, dict(parameters), digits)
    return oracle
