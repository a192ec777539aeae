"""Claim files. They are data: a formula goes through the parser of specs, and nothing in a file is run."""

import math
import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
import sympy as sp

from btbe.errors import BtbeError, nearest, quoted
from btbe.families.family import definition_of
from btbe.families.ranges import DependentRange, Range
from btbe.files import check_keys, parse_toml, read_text
from btbe.inputs import as_choice, as_count, as_number
from btbe.limits.limits import SIDES
from btbe.multistate.law import CLOCKS
from btbe_derive.algebra.symbols import Ranged
from btbe_derive.claims.claim import Claim, First, Printed, Variable
from btbe_derive.claims.definitions import LAW_SYMBOLS, Definition, mean_where
from btbe_derive.claims.quantities import GIVEN_A_TIME, KINDS, Kind
from btbe_derive.claims.result import VERDICTS
from btbe_derive.claims.subject import ALPHA, SPARE_NAMES, USUAL_NAMES, X1, X2, Subject, T, Y, load_subject
from btbe_derive.claims.symbolic.formulas import FormulaReader
from btbe_derive.specs.spec import Parameter

MAX_BYTES = 1_000_000
_MOST_VARIABLES = 6
_WHOLE_NUMBERS = re.compile(r"\s*(-?[0-9]{1,9})\s*\.\.\s*(-?[0-9]{1,9})\s*")
_OF_SOME = ("of", "given", "shift", "clock", "runs", "h", "r")
_OF_ALL = ("expression", "value", "where", "parameters", "ranges", "variables", "first", "sides", "ats0", "ats0_clock")
_OPTIONAL = (*_OF_ALL, *USUAL_NAMES.values(), *_OF_SOME, "expect", "note", "source")
_CHOICES = {
    "sides": ': "upper", "lower" or "two"',
    "first": ': 1, 2 or "tie"',
    "of": ", a formula",
    "given": ': "x1", "x2", "t" or an inequality',
}


def read_claims(path: Path) -> list[Claim]:
    text, place = read_text(path, MAX_BYTES, "claim file"), quoted(path, 200)
    claims = []
    try:
        file = parse_toml(text)
        entries = file.get("claim")
        if not (entries and isinstance(entries, list) and all(isinstance(entry, dict) for entry in entries)):
            raise BtbeError("there are no claims. Start each one with the line [[claim]].")
        check_keys(file, "", required=("claim",), optional=("where",))
        shared = _table(file, "where")
        for number, entry in enumerate(entries, 1):
            place = f"{quoted(path, 200)}, claim {number}" + (f" ({quoted(entry['name'])})" if "name" in entry else "")
            claims.append(_claim(entry, shared, path.parent))
    except BtbeError as error:
        raise BtbeError(f"{place}: {error}") from None
    return claims


def claims_from(given: Mapping[str, Any] | Iterable[Any]) -> list[Claim]:
    """From one mapping with the keys of a claim, from many, or from one with the keys of a whole file.

    A family's path counts from the current folder.
    """
    file = {"claim": given} if not isinstance(given, Mapping) else given if "claim" in given else {"claim": [given]}
    check_keys(file, "", required=("claim",), optional=("where",))
    entries, claims = file["claim"] if isinstance(file["claim"], Iterable) else [file["claim"]], []
    for number, entry in enumerate(entries, 1):
        try:
            if not isinstance(entry, Mapping):
                raise BtbeError(f"give a dict with the keys of a claim, not a {type(entry).__name__}.")
            claims.append(_claim(_plain(entry), _table(file, "where"), Path()))
        except BtbeError as error:
            raise BtbeError(f"Claim {number}: {error}") from None
    return claims


def _claim(entry: Mapping[str, Any], shared: Mapping[str, Any], folder: Path) -> Claim:
    check_keys(entry, "", required=("name", "family", "quantity"), optional=_OPTIONAL)
    if ("expression" in entry) == ("value" in entry):
        raise BtbeError("give either expression or value, and not both.")
    kind, subject = _kind(entry), load_subject(entry["family"], folder)
    kind = GIVEN_A_TIME.get(subject.keys.get(_text(entry, "given"), ""), kind)
    options, variables = _options(entry, kind), _variables(entry)
    symbols = {v.name: Ranged(key, v.values.range.lower, v.values.range.upper) for key, v in variables.items()}
    formulas = FormulaReader(subject, {**shared, **_table(entry, "where")}, options.get("ats0"), symbols)
    (ranges, narrowed), pins = _ranges(entry, subject), _pins(entry, subject, formulas)
    claim = Claim(
        name=_text(entry, "name"),
        note=_text(entry, "note"),
        source=_text(entry, "source"),
        expect=as_choice(entry["expect"], VERDICTS, "expect") if "expect" in entry else None,
        subject=subject,
        kind=kind,
        statement=Printed.parse(entry["value"]) if "value" in entry else formulas.expression(entry["expression"]),
        definition=_definition(entry, kind, formulas),
        first=_first(entry.get("first"), kind, pins, subject),
        pins=pins,
        ranges=ranges,
        options=options,
        variables=variables,
        narrowed=narrowed,
        remark="".join(f" Here {name} has its usual meaning, and not the spec's." for name in sorted(formulas.hidden)),
    )
    _check_ranges(claim)
    _check_variables(claim)
    _check_complete(claim)
    return claim


def _text(entry: Mapping[str, Any], key: str) -> str:
    if not isinstance(text := entry.get(key, ""), str):
        raise BtbeError(f"{key} must be text in quotes.")
    return text.strip()


def _table(entry: Mapping[str, Any], key: str) -> dict[str, Any]:
    if not isinstance(table := entry.get(key, {}), Mapping):
        raise BtbeError(f"{key} must be a table, such as {key} = {{ name = ... }}.")
    return _plain(table)


def _plain(table: Mapping[str, Any]) -> dict[str, Any]:
    """With Python's numbers for NumPy's."""
    return {name: value.item() if isinstance(value, np.generic) else value for name, value in table.items()}


def _kind(entry: Mapping[str, Any]) -> Kind:
    if (name := _text(entry, "quantity")) not in KINDS:
        raise BtbeError(f"unknown quantity {quoted(name)}.{nearest(name, KINDS)} They are {', '.join(KINDS)}.")
    kind = KINDS[name]
    for key in _OF_SOME:
        if key in entry and key not in kind.keys:
            hint = " The clock on which ats0 holds is ats0_clock." if key == "clock" else ""
            raise BtbeError(f"{key} does not apply to {name}.{hint}")
    for key in kind.needs:
        if key not in entry:
            raise BtbeError(f"{name} needs the key {key}{_CHOICES.get(key, '')}.")
    return kind


def _definition(entry: Mapping[str, Any], kind: Kind, formulas: FormulaReader) -> Definition | None:
    """Given one time, a conditional mean is that of the other unless the claim says of what."""
    of = sp.Symbol({X1: X2, X2: X1, T: Y}[kind.given]) if kind.given else None
    if "of" in entry:
        of = formulas.at_a_point(entry["of"]) if kind.times == 2 else formulas.integrand(entry["of"])
    if "given" not in entry or kind.given:
        return kind.define(of) if kind.define else None
    condition = formulas.condition(_text(entry, "given"))
    if of is None:
        raise BtbeError("a mean given an inequality needs the key of, a formula.")
    return mean_where(condition, of)


def _variables(entry: Mapping[str, Any]) -> dict[str, Variable]:
    if len(table := _table(entry, "variables")) > _MOST_VARIABLES:
        raise BtbeError(f"variables: there are {len(table)}, and the limit is {_MOST_VARIABLES}.")
    variables = {}
    for index, (name, text) in enumerate(table.items()):
        whole = _WHOLE_NUMBERS.fullmatch(text) if isinstance(text, str) else None
        try:
            interval = Range.parse(f"[{whole[1]}, {whole[2]}]" if whole else str(text) * isinstance(text, str))
        except BtbeError:
            raise BtbeError(
                f'variables: give {quoted(name)} a range such as "(0, inf)", or whole numbers such as "1..6", and not '
                f"{quoted(text)}."
            ) from None
        variables[f"_free{index}"] = Variable(str(name), Parameter(str(interval)), bool(whole))
    return variables


def _options(entry: Mapping[str, Any], kind: Kind) -> dict[str, Any]:
    chosen = {"clock": "elapsed" if "runs" in entry else "formula", "ats0_clock": "formula", **entry}
    choices = {"sides": SIDES, "clock": CLOCKS, "ats0_clock": CLOCKS}
    options: dict[str, Any] = {key: as_choice(chosen[key], choices[key], key) for key in choices if key in chosen}
    options |= {key: as_number(entry[key], key) for key in ("ats0", "h", "r") if key in entry}
    options |= {"runs": as_count(entry["runs"], "runs", least=2)} if "runs" in entry else {}
    for key in ("ats0", "h", "r"):
        if options.get(key, 1) <= 0:
            raise BtbeError(f"{key} must be positive.")
    if kind.side is not None and options["sides"] == ("upper", "lower")[kind.side]:
        raise BtbeError(f'a chart with sides = "{options["sides"]}" has no {kind.name}.')
    return options


def _first(given: object, kind: Kind, pins: Mapping[str, Fraction], subject: Subject) -> First:
    """As given, or as x1 and x2 imply. Equal times are a tie only in a family that has ties."""
    if given is not None and not kind.firsts:
        raise BtbeError(f"first does not apply to {kind.name}.")
    first = None if given is None else as_choice(given, kind.firsts, "first")
    if kind.given in (X1, X2) or not (kind.times and X1 in pins and X2 in pins):
        return first
    if pins[X1] == pins[X2]:
        return first or ("tie" if "tie" in kind.firsts and "tie" in definition_of(subject.family).formulas.first else 1)
    implied = 1 if pins[X1] < pins[X2] else 2
    if first not in (None, implied):
        raise BtbeError(f"x{implied} is the earlier time, so first cannot be {quoted(first)}.")
    return implied


def _ranges(entry: Mapping[str, Any], subject: Subject) -> tuple[dict[str, Parameter], dict[str, Range]]:
    """Those of the parameters; and those of the times and of alpha, if the claim narrows them."""
    others = {
        name: Parameter("(0, 1)" if key == ALPHA else "[0, inf)")
        for name, key in subject.keys.items()
        if key in USUAL_NAMES
    }
    parameters, narrower = others | dict(subject.spec.parameters), _table(entry, "ranges")
    try:
        check_keys(narrower, "ranges.", required=(), optional=parameters)
    except BtbeError as error:
        raise BtbeError(f"{error} A variable of the claim's own goes in `variables`.") from None
    for name, text in narrower.items():
        whole, part = parameters[name], Parameter(text)
        if isinstance(part.range, DependentRange):
            raise BtbeError(f"ranges.{name} must be two numbers in brackets.")
        if not _contains(whole.range, part.range):
            raise BtbeError(f"ranges.{name} must lie within the family's range, {whole.range}.")
        parameters[name] = Parameter(text, whole.example) if whole.example in part.range else part
    narrowed = {subject.keys[name]: parameters[name].range for name in others if name in narrower}
    return {symbol.name: parameters[name] for name, symbol in subject.symbols.items()}, narrowed


def _contains(whole: Range, part: Range) -> bool:
    return whole.lower <= part.lower and part.upper <= whole.upper and all(end in whole for end in part.closed_ends)


def _pins(entry: Mapping[str, Any], subject: Subject, formulas: FormulaReader) -> dict[str, Fraction]:
    parameters, shift = _table(entry, "parameters"), _table(entry, "shift")
    check_keys(parameters, "parameters.", required=(), optional=list(reversed(subject.keys)))
    check_keys(shift, "shift.", required=(), optional=subject.symbols)
    given = [(subject.keys[name], f"parameters.{name}", text) for name, text in parameters.items()]
    given += [(subject.stars[subject.symbols[name].name], f"shift.{name}", text) for name, text in shift.items()]
    given += [(key, name, entry[name]) for key, name in USUAL_NAMES.items() if name in entry]
    pins: dict[str, Fraction] = {}
    for key, place, text in given:
        if key in pins:
            raise BtbeError(f"{place} is given twice.")
        pins[key] = formulas.constant(text, place)
    return pins


def _check_ranges(claim: Claim) -> None:
    for key, value in claim.pins.items():
        if float(value) not in claim.bounds[key]:
            name = claim.subject.names.get(key, key)
            raise BtbeError(f"{name} = {float(value):.15g} is outside its range {claim.bounds[key]}.")


def _check_variables(claim: Claim) -> None:
    """Refuse a variable that the claim has no use for, or that its quantity lacks."""
    kind, names = claim.kind, claim.names
    used = claim.mentioned | {each.name for each in (claim.definition.formula.free_symbols if claim.definition else ())}
    for key in claim.variables:
        if key not in used:
            raise BtbeError(f"variables.{names[key]} is never used.")
    if claim.states(*LAW_SYMBOLS) and kind.times < 2:
        raise BtbeError(
            f"expression: S and the like are values at (x1, x2), which {kind.name} lacks. Give them their times, as "
            "in S(t, t)."
        )
    if kind.given in (X1, X2):
        for key in sorted({*claim.mentioned, *claim.pins, *claim.narrowed} & ({T, Y, X1, X2} - {kind.given})):
            raise BtbeError(f"a mean given {names[kind.given]} depends on that time alone, and not on {names[key]}.")
    depends = {*claim.mentioned, *((), (T, X1, X2), (T, Y, X1, X2))[kind.times], *[ALPHA] * kind.uses_alpha}
    for key in claim.narrowed:
        if key not in depends or (key == ALPHA and "ats0" in claim.options):
            raise BtbeError(f"ranges.{names[key]}: it is not free in this claim.")


def _check_complete(claim: Claim) -> None:
    """Refuse a claim that leaves out what its author can hardly have meant to leave free."""
    kind, pins, names, is_value = claim.kind, claim.pins, claim.subject.names, isinstance(claim.statement, Printed)
    if ALPHA in pins and "ats0" in claim.options:
        raise BtbeError("give either ats0 or alpha, and not both.")
    if {T, Y} & {*pins} and {X1, X2} & {*pins}:
        raise BtbeError("give either t and y or x1 and x2, and not both.")
    if pins.get(Y, math.inf) < pins.get(T, 0):
        raise BtbeError("y is the later time, so it cannot be less than t.")
    has_time = T in pins or (claim.first == 1 and X1 in pins) or (claim.first == 2 and X2 in pins) or kind.given in pins
    missing = {
        ALPHA: kind.uses_alpha and not (ALPHA in {*pins, *claim.mentioned} or "ats0" in claim.options),
        T: kind.times == 1 and not (has_time or claim.mentioned & {T, X1, X2}),
    }
    for key in (key for key in missing if missing[key]):
        if is_value:
            raise BtbeError(
                f"a value of {kind.name} needs the key {USUAL_NAMES[kind.given or T] if key == T else 'alpha or ats0'}."
            )
        if names.get(key) != USUAL_NAMES[key] and not (key == T and kind.given):
            raise BtbeError(
                f"{USUAL_NAMES[key]} is a parameter of {claim.subject.spec.name}, so write {SPARE_NAMES[key]} "
                f"for the chart's {USUAL_NAMES[key]}."
            )
    if (
        is_value
        and kind.times == 2
        and not ({X1, X2} <= set(pins) or {T, Y} <= set(pins) or (claim.first == "tie" and T in pins))
    ):
        raise BtbeError(f"a value of {kind.name} needs the keys x1 and x2.")
    if claim.is_simulated and not (is_value and set(claim.ranges) <= set(pins)):
        raise BtbeError("a simulated claim needs a value, and every one of the family's parameters.")
