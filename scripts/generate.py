"""Write every file that the tool writes, or only those whose paths hold one of the words given.

With --check, fail if one is stale instead.
"""

import functools
import sys
from collections.abc import Callable
from pathlib import Path

import claims_page
import families_page
from btbe.files import write_atomically
from btbe_derive import BUILTIN_SPECS, Spec
from btbe_derive.compiler import compile_spec
from btbe_derive.specs.waits import CURVE_SPECS, WAIT_SPECS
from btbe_derive.stages.render import render_arithmetic, render_numerics

ROOT = Path(__file__).resolve().parent.parent
MODULES = ROOT / "generated" / "btbe_generated"
_FOLDERS = {MODULES: BUILTIN_SPECS, MODULES / "waits": WAIT_SPECS, MODULES / "waits" / "flexible": CURVE_SPECS}


def outputs() -> dict[Path, Callable[[], str]]:
    """Each file, and what makes its text."""
    return {
        MODULES / "_arithmetic.py": render_arithmetic,
        MODULES / "_numerics.py": render_numerics,
        **{
            folder / f"{name}.py": functools.partial(_module, spec, folder)
            for folder, specs in _FOLDERS.items()
            for name, spec in specs.items()
        },
        ROOT / "docs" / "families.md": families_page.page,
        ROOT / "docs" / "paper-claims.md": claims_page.paper_page,
        ROOT / "docs" / "catalogue.md": claims_page.catalogue_page,
    }


def _module(spec: Spec, folder: Path) -> str:
    return compile_spec(spec, package=".".join(folder.relative_to(MODULES.parent).parts)).source


def main(check: bool, words: list[str]) -> int:
    files = outputs()
    stale = [path for path in MODULES.rglob("[!_]*.py") if path not in files]
    for path, text in files.items():
        if words and not any(word in path.relative_to(ROOT).as_posix() for word in words):
            continue
        if not check:
            write_atomically(path, text())
        elif not path.exists() or path.read_bytes() != text().encode():
            stale.append(path)
    for path in stale:
        print(f"{path.relative_to(ROOT)} is stale: run `make generate`, or delete it if its spec is gone.")
    return len(stale)


if __name__ == "__main__":
    sys.exit(main(check="--check" in sys.argv, words=[word for word in sys.argv[1:] if word != "--check"]))
