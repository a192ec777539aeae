"""What the compiler found for one spec, to read or to write as a module."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import sympy as sp

from btbe.errors import BtbeError, quoted
from btbe.families.modules import HEADER
from btbe.files import write_atomically
from btbe_derive.showing.document import Document
from btbe_derive.showing.latex import as_latex, as_markdown
from btbe_derive.showing.notation import condition_as_text
from btbe_derive.showing.text import as_text
from btbe_derive.stages.quantities import Quantity
from btbe_derive.stages.regions import Regions


class Compiled(NamedTuple):
    regions: Regions
    quantities: Sequence[Quantity]
    source: str  # of the checked module


class Derivation:
    """Prints as text, and renders as mathematics in a notebook."""

    def __init__(self, compiled: Compiled) -> None:
        self.spec = compiled.regions.spec
        self._regions, self._quantities, self._source = compiled

    @property
    def formulas(self) -> dict[str, sp.Expr | None]:
        """Each function's formula (before any log is taken), or None where the runtime works numerically."""
        return {quantity.name: quantity.formula for quantity in self._quantities}

    def summary(self) -> list[dict[str, str]]:
        """For each quantity its `name`, `meaning`, `method` ("closed form" or "numeric") and `condition`."""
        return [
            {
                "name": q.name,
                "meaning": q.meaning,
                "method": "numeric" if q.formula is None else "closed form",
                "condition": condition_as_text(q, self._regions),
            }
            for q in self._quantities
        ]

    def write(self, out_dir: str | PathLike[str]) -> Path:
        """Write `out_dir/<name>.py`. It replaces an earlier module, but no other file."""
        path = Path(out_dir) / f"{self.spec.name}.py"
        if path.is_file() and not path.read_bytes().startswith(HEADER.encode()):
            raise BtbeError(f"{quoted(path, 200)} exists and btbe did not write it. Move it, or choose another folder.")
        write_atomically(path, self._source)
        return path

    def __str__(self) -> str:
        return as_text(Document(self._regions, self._quantities))

    def latex(self) -> str:
        """The derivation, to paste into a document that uses amsmath."""
        return as_latex(Document(self._regions, self._quantities))

    def _btbe_text_(self) -> str:
        """What `btbe.load_family` asks for."""
        return self._source

    def _repr_markdown_(self) -> str:
        return as_markdown(Document(self._regions, self._quantities))
