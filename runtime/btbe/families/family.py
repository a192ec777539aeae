"""A family: a generated module, loaded by name or from a file."""

import functools
import importlib
import pkgutil
import re
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any, Never

import btbe_generated
from btbe.errors import BtbeError, nearest, quoted
from btbe.families.model import Model
from btbe.families.ranges import Range
from btbe.files import read_text
from btbe.inputs import as_number
from btbe.laws.formulas import Formulas, read_formulas
from btbe.laws.laws import Laws

FORMAT_VERSION = 1
HEADER = "# Written by btbe"
MAX_SPEC_BYTES = 100_000
_MAX_MODULE_BYTES = 20_000_000


class Family:
    """Call it with a value for each parameter to get a frozen model. `load_family` makes one."""

    def __init__(self, module: ModuleType, source: str | None = None) -> None:
        self._formulas = read_formulas(module)
        self._source = source  # None for a built-in
        self._ranges = {name: Range.parse(text) for name, (text, _) in module.PARAMETERS.items()}
        self.name: str = module.NAME
        self.description: str = module.DESCRIPTION
        self.reference: str = module.REFERENCE
        self.spec: str = module.SPEC
        self.parameters: dict[str, str] = {name: str(interval) for name, interval in self._ranges.items()}
        self.example: dict[str, float] = {name: example for name, (_, example) in module.PARAMETERS.items()}

    def __call__(self, /, *unnamed: Never, **parameters: float) -> Model:
        if unnamed:
            raise BtbeError(f"Give the parameters by name: {self.name}({'=..., '.join(self._ranges)}=...).")
        for name in parameters:
            if name not in self._ranges:
                raise BtbeError(
                    f"Unknown parameter {quoted(name)} for {self.name}.{nearest(name, self._ranges)} "
                    f"Its parameters are {', '.join(self._ranges)}."
                )
        if missing := [name for name in self._ranges if name not in parameters]:
            wanted = ", ".join(f"{name} in {self._ranges[name]}" for name in missing)
            raise BtbeError(f"Missing parameter for {self.name}: give {wanted}.")
        values = {name: as_number(parameters[name], name) for name in self._ranges}
        for name, value in values.items():
            if value not in self._ranges[name]:
                raise BtbeError(f"{name} = {value:.15g} is outside its range {self._ranges[name]} in {self.name}.")
        return Model(self, values, Laws(self._formulas, tuple(values.values())))

    def __repr__(self) -> str:
        return f"<family {self.name}({', '.join(self.parameters)})>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Family) and self.spec == other.spec

    def __hash__(self) -> int:
        return hash(self.spec)

    def __reduce__(self) -> tuple[Any, ...]:
        return (load_family, (self.name,)) if self._source is None else (family_from_source, (self._source,))


def formulas_of(family: Family) -> Formulas:
    """The way in for the rest of btbe. It is no member, since every member of a public class is promised to users."""
    return family._formulas  # noqa: SLF001


def ranges_of(family: Family) -> dict[str, Range]:
    return {name: Range.parse(text) for name, text in family.parameters.items()}


def builtin_families() -> list[str]:
    """The names that `load_family` knows."""
    return sorted(module.name for module in pkgutil.iter_modules(btbe_generated.__path__))


def load_family(family: str | PathLike[str]) -> Family:
    """A built-in by name, a generated module by its path, or a TOML spec, which is derived once and cached.

    A module is Python and is run, so load only one that you trust. A spec is data.
    """
    if not isinstance(family, str | PathLike):
        raise BtbeError(f"A family is a built-in's name or a file's path, not a {type(family).__name__}.")
    if isinstance(family, str) and family.lower() in builtin_families():
        return Family(importlib.import_module(f"btbe_generated.{family.lower()}"))
    path = Path(family)
    if path.suffix.lower() not in (".py", ".toml"):
        raise BtbeError(
            f"Unknown family {quoted(str(family))}.{nearest(str(family), builtin_families())} Give a generated "
            f".py module, a .toml spec, or one of {', '.join(builtin_families())}."
        )
    is_spec = path.suffix.lower() == ".toml"
    text = read_text(path, MAX_SPEC_BYTES, "spec") if is_spec else read_text(path, _MAX_MODULE_BYTES, "module")
    try:
        return family_from_spec(text) if is_spec else family_from_source(text)
    except BtbeError as error:
        raise BtbeError(f"{quoted(path, 200)}: {error}") from None


def family_from_spec(text: str) -> Family:
    from btbe.families.cache import module_source

    return family_from_source(module_source(text))


@functools.lru_cache(maxsize=32)
def family_from_source(source: str) -> Family:
    version = re.search(r"^BTBE_FORMAT = ([0-9]{1,9})$", source, re.MULTILINE)
    if not source.startswith(HEADER) or version is None:
        raise BtbeError("this is not a module that btbe wrote. Make one with `btbe derive`.")
    if int(version[1]) > FORMAT_VERSION:
        raise BtbeError(
            f"the module has format version {version[1]}, and this btbe reads up to {FORMAT_VERSION}. Upgrade btbe."
        )
    module = ModuleType("btbe_family")
    try:
        exec(compile(source, "<generated module>", "exec"), module.__dict__)
        module.evaluate  # noqa: B018  # defined near the end, so a file that was cut short lacks it
        return Family(module, source)
    except Exception as error:
        raise BtbeError(f"the module is damaged ({quoted(error)}). Derive it again.") from None
