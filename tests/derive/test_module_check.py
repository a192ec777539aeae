"""The check before a module is written catches a fault in any one of its functions."""

import functools

import pytest

import btbe
from btbe.families.modules import from_source
from btbe_derive import BUILTIN_SPECS, compiler
from btbe_derive.oracle import functions
from btbe_derive.oracle.module import check_module


@functools.cache
def compiled(name):
    return compiler.compile_spec(BUILTIN_SPECS[name])


def spoiled(source, function, term):
    """With one of the values that the function returns made 1% larger."""
    head, tail = source.split(f"\ndef {function}(")
    if term is None:
        return head + f"\ndef {function}(" + tail.replace("\n    return ", "\n    return 1.01 * ", 1)
    return (
        f"{source}\nwhole = {function}\n"
        f"{function} = lambda *inputs: [x * (1.01 if k == {term} else 1) for k, x in enumerate(whole(*inputs))]\n"
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ["gbe", "mobe", "illness_death"])
def test_every_function_spoiled_in_turn_is_caught(name):
    _, quantities, source = compiled(name)
    module = from_source(source).module
    listed = [quantity for quantity in quantities if quantity.is_in_module]
    assert {q.name for q in listed} == {
        key for key, each in vars(module).items() if hasattr(each, "__wrapped__") and key[0] != "_"
    }
    assert {f"{q.name}_gradient" for q in listed if q.in_likelihood} == {k for k in vars(module) if "_gradient" in k}
    for quantity in listed:
        faults = [(quantity.name, None)] * (getattr(module, quantity.name).__name__ == quantity.name)  # no alias
        if quantity.in_likelihood:
            example = [*btbe.load_family(name).example.values()]
            times = (1.5, 4.0)[: len(quantity.variables)]
            terms = getattr(module, f"{quantity.name}_gradient")(module.DOUBLES, *times, *example)
            faults += [(f"{quantity.name}_gradient", k) for k, term in enumerate(terms) if term]
        for function, term in faults:
            with pytest.raises(btbe.BtbeError, match=f"disagrees with numeric integration.*in {function},"):
                check_module(from_source(spoiled(source, function, term), True), BUILTIN_SPECS[name], [quantity])


def test_a_function_that_cannot_be_checked_is_refused(monkeypatch):
    _, quantities, source = compiled("gbe")
    monkeypatch.setitem(functions._CHECKS, "mean", lambda trial: iter(()))
    with pytest.raises(btbe.BtbeError, match=r"mean_\w+ could not be checked"):
        check_module(from_source(source), BUILTIN_SPECS["gbe"], quantities)
