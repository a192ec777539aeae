"""A study's models and their shifts, from the tables of its file.

A model is a family with its parameters or means, or a pathway's transitions. A shift states only what changes. A file
names a family as a built-in or a spec, and never as a module, which would be run.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, nearest, quoted
from btbe.families.family import Model, builtin_families, laws_of, load_family
from btbe.families.ranges import checked_values
from btbe.families.waits import builtin_waits
from btbe.files import check_keys
from btbe.inputs import as_number
from btbe.multistate.pathway import Pathway, pathway_of, process_of
from btbe.study.means import means_of, scales_of, with_means

Studied = Model | Pathway
Table = Mapping[str, Any]
_OF_A_PAIR, _OF_A_PATHWAY = ("family", "parameters", "means", "tie"), ("transitions", "repeats")
MODEL_KEYS = (*_OF_A_PAIR, *_OF_A_PATHWAY, "vary", "in_control")
_LONGEST_NAME = 100


@dataclass(frozen=True)
class Shift:
    """What the data follow. Shifts with one `direction` share an axis, on which the model itself is at `origin`."""

    name: str
    model: Studied
    direction: str | None = None
    size: float | None = None
    origin: float = 1.0


def model_of(table: Table, folder: Path) -> Studied:
    """`folder` is where a spec's path starts."""
    if "in_control" in table:
        _alone(table, "in_control", *_OF_A_PAIR, *_OF_A_PATHWAY)
        if not isinstance(model := table["in_control"], Model | Pathway):
            raise BtbeError(
                "in_control is for a Model or a Pathway from Python, such as an adjusted model's for_unit gives. In "
                "a file, give family and parameters."
            )
        return model
    if "transitions" in table:
        _alone(table, "transitions", *_OF_A_PAIR)
        return _pathway(table, folder)
    if "family" not in table:
        raise BtbeError("give a family, or a pathway's transitions.")
    _alone(table, "family", *_OF_A_PATHWAY)
    family = load_family(_located(table["family"], builtin_families(), folder))
    if "means" in table:
        return with_means(family, _parameters(table), _two(table["means"], "means"), _tie(table))
    if "tie" in table:
        raise BtbeError("tie goes with means.")
    return family(**_parameters(table))


def shift_of(entry: Any, model: Studied, described: Table, folder: Path) -> Shift:
    """`described` is the table that gave the model."""
    if isinstance(entry, Model | Pathway):
        return _by_parameters(model, entry)
    if not isinstance(entry, Mapping):
        raise BtbeError("a shift is a table, such as { means = [10, 5] } or { parameters = { theta1 = 10 } }.")
    check_keys(entry, "", (), ("name", "factors", *_OF_A_PAIR))
    _alone(entry, "factors", "means", "family")
    if not {"parameters", "means", "factors", "family"} & {*entry}:
        raise BtbeError("give means, factors, parameters or a family.")
    if isinstance(model, Pathway):
        if other := {*entry} - {"name", "parameters"}:
            raise BtbeError(f"a pathway is shifted by its parameters, and has no {min(other)}.")
        shift = _by_parameters(model, _moved_pathway(model, _parameters(entry)))
    elif "family" in entry:
        shift = _by_parameters(model, model_of(entry, folder))
    elif "means" in entry or "factors" in entry:
        shift = _by_means(model, entry, described)
    else:
        shift = _by_parameters(model, _replaced(model, entry))
    return Shift(as_name(entry.get("name", shift.name)), shift.model, shift.direction, shift.size, shift.origin)


def as_name(name: object) -> str:
    if not isinstance(name, str) or not name.strip() or len(name) > _LONGEST_NAME:
        raise BtbeError(f"a name is text of 1 to {_LONGEST_NAME} characters, in quotes, and not {quoted(name)}.")
    return " ".join(name.split())


def as_names(names: object, key: str) -> list[str]:
    return [as_name(name) for name in as_list(names, key)]


def as_list(values: object, key: str) -> list[Any]:
    if not isinstance(values, list | tuple):
        raise BtbeError(f"{key} must be a list, in square brackets, and not {quoted(values)}.")
    return list(values)


def as_flag(table: Table, key: str) -> bool:
    if not isinstance(flag := table.get(key, False), bool):
        raise BtbeError(f"{key} must be true or false, not {quoted(flag)}.")
    return flag


def parameters_named(model: Studied, names: object, key: str) -> list[str]:
    for name in (found := as_names(names, key)):
        if name not in model.parameters:
            hint = nearest(name, model.parameters) or f" Its parameters are {', '.join(model.parameters)}."
            raise BtbeError(f"{key} names {quoted(name)}, which is no parameter of the model.{hint}")
    return found


# Shifts


def _replaced(model: Model, entry: Table) -> Model:
    if "tie" in entry:
        raise BtbeError("tie goes with means or factors.")
    return model.replace(**_parameters(entry))


def _by_means(model: Model, entry: Table, described: Table) -> Shift:
    """The parameters that `vary` are found again. If they are three, the probability of a tie stays as it was."""
    before = means_of(model)
    if math.inf in before:
        raise BtbeError(f"a time has no finite mean in {model}. Shift it by parameters.")
    if "factors" in entry:
        factors = _two(entry["factors"], "factors")
        means, name = (before[0] * factors[0], before[1] * factors[1]), f"means times {factors[0]:g}, {factors[1]:g}"
    else:
        means = _two(entry["means"], "means")
        factors, name = (means[0] / before[0], means[1] / before[1]), f"means {means[0]:g}, {means[1]:g}"
    if "vary" in described:
        vary = parameters_named(model, described["vary"], "vary")
    elif "means" in described:
        vary = [name for name in model.parameters if name not in _parameters(described)]
    else:
        vary = scales_of(model)
    changed, tie = _parameters(entry), _tie(entry)
    held = {name: value for name, value in model.parameters.items() if name not in vary} | changed
    if tie is None and len({*model.parameters} - {*held}) == 3 and "tie" in laws_of(model).formulas.first:
        tie = model.order_probability("tie")
    shifted = with_means(model.family, held, means, tie)
    if changed or "tie" in entry:
        extras = changed | ({"tie": entry["tie"]} if "tie" in entry else {})
        return Shift(f"{name}, {_assignments(extras)}"[:_LONGEST_NAME], shifted)
    moved = [which for which, factor in enumerate(factors) if not math.isclose(factor, 1, rel_tol=1e-6)]
    if len(moved) == 1:
        return Shift(name, shifted, f"factor on the mean of x{moved[0] + 1}", factors[moved[0]])
    alike = math.isclose(*factors, rel_tol=1e-6)
    return Shift(name, shifted, "factor on both means", factors[0]) if alike else Shift(name, shifted)


def _by_parameters(model: Studied, shifted: Studied) -> Shift:
    before, after = model.parameters, shifted.parameters
    if [*before] != [*after] or getattr(model, "family", None) != getattr(shifted, "family", None):
        return Shift(str(shifted)[:_LONGEST_NAME], shifted)
    moved = {name: value for name, value in after.items() if value != before[name]}
    if not moved:
        raise BtbeError("it changes nothing. The model in control has a row of its own.")
    name, first = _assignments(moved)[:_LONGEST_NAME], next(iter(moved))
    if len(moved) == 1:
        return Shift(name, shifted, first, moved[first], before[first])
    factors = [value / before[key] if before[key] else math.nan for key, value in moved.items()]
    if all(math.isclose(factor, factors[0], rel_tol=1e-6) for factor in factors):
        return Shift(name, shifted, f"factor on {', '.join(moved)}", factors[0])
    return Shift(name, shifted)


def _assignments(values: Mapping[str, float]) -> str:
    return ", ".join(f"{name} = {value:g}" for name, value in values.items())


# Pathways


def _pathway(table: Table, folder: Path) -> Pathway:
    transitions: dict[tuple[str | None, str], Any] = {}
    for row in as_list(table["transitions"], "transitions"):
        if not isinstance(row, Mapping):
            raise BtbeError('a transition is a table, such as { stage = "ill", wait = "weibull", parameters = {...} }.')
        check_keys(row, "", ("stage", "wait", "parameters"), ("after",))
        if (edge := (as_name(row["after"]) if "after" in row else None, as_name(row["stage"]))) in transitions:
            raise BtbeError(f"the transition to {quoted(edge[1])} is given twice.")
        transitions[edge] = _located(row["wait"], builtin_waits(), folder), _parameters(row)
    terminal = as_names(table.get("terminal", ()), "terminal")
    return Pathway(transitions, terminal=terminal, repeats=as_flag(table, "repeats"))


def _moved_pathway(pathway: Pathway, changed: dict[str, float]) -> Pathway:
    parameters_named(pathway, [*changed], "parameters")
    moved = pathway_of(process_of(pathway).at([*{**pathway.parameters, **changed}.values()]))
    for family, values in moved.transitions.values():
        checked_values(values, family.ranges, family.name)
    return moved


# Values


def _located(name: object, builtins: list[str], folder: Path) -> str | Path:
    if isinstance(name, str) and name.lower() in builtins:
        return name
    if isinstance(name, str) and Path(name).suffix.lower() == ".toml":
        return folder / name
    raise BtbeError(
        f"unknown family {quoted(name)}.{nearest(str(name), builtins)} Give the path of a .toml spec (a .py module "
        f"would be run, so it is refused), or one of {', '.join(builtins)}."
    )


def _alone(table: Table, key: str, *others: str) -> None:
    if key in table and (clash := [other for other in others if other in table]):
        raise BtbeError(f"give {key} or {clash[0]}, and not both.")


def _parameters(table: Table) -> dict[str, float]:
    if not isinstance(given := table.get("parameters", {}), Mapping):
        raise BtbeError("parameters must be a table, such as { theta1 = 5, theta2 = 15 }.")
    return {str(name): as_number(value, quoted(name)) for name, value in given.items()}


def _two(values: object, key: str) -> tuple[float, float]:
    numbers = [as_number(value, f"each of {key}") for value in as_list(values, key)]
    if len(numbers) != 2 or min(numbers) <= 0:
        raise BtbeError(f"{key} must be two positive numbers, for x1 and x2, and not {quoted(values)}.")
    return numbers[0], numbers[1]


def _tie(table: Table) -> float | None:
    if "tie" not in table:
        return None
    if not 0 <= (tie := as_number(table["tie"], "tie")) < 1:
        raise BtbeError(f"tie is the probability of a tie, from 0 to below 1, and not {tie:g}.")
    return tie
