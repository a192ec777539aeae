"""Compile each built-in's `--show latex` and the paper's studies. Fail on an error, or on what runs off the page.

Give specs' paths or --study FILE to check those instead, and --keep DIR to keep the PDFs.
On Debian it needs texlive-latex-base.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import btbe
from btbe_derive import BUILTIN_SPECS, Spec
from btbe_derive.compiler import as_spec
from btbe_derive.forms import sequential_model
from btbe_derive.showing.document import Document
from btbe_derive.showing.latex import as_latex
from btbe_derive.specs.waits import WAIT_SPECS
from btbe_derive.stages.quantities import list_quantities
from btbe_derive.stages.regions import split_regions
from btbe_derive.stages.signals import derive_signals
from btbe_derive.stages.theorems import apply_theorems

_PREAMBLE = "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n"
_STUDIES = sorted((Path(__file__).parent.parent / "examples" / "studies").glob("paper_*.toml"))
_FAULT = re.compile(r"^(?:!|Overfull|Missing character|LaTeX Warning: Float too large).*", re.MULTILINE)


def latex_of(spec: Spec) -> str:
    """From the compiler's first stages alone. Writing and checking a module would take most of the time."""
    regions = split_regions(spec)
    theorems = apply_theorems(sequential_model(regions))
    return as_latex(Document(regions, list_quantities(theorems, derive_signals(theorems))))


def faults(name: str, latex: str, folder: Path) -> list[str]:
    source = folder / f"{name}.tex"
    source.write_text(f"{_PREAMBLE}{latex}\n\\end{{document}}\n", encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", source.name]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    found = _FAULT.findall(source.with_suffix(".log").read_text(encoding="latin-1"))
    return found or ([f"pdflatex ended with status {done.returncode}."] if done.returncode else [])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("specs", nargs="*", metavar="SPEC")
    parser.add_argument("--study", action="append", default=[], type=Path, metavar="FILE")
    parser.add_argument("--keep", type=Path, metavar="DIR")
    arguments = parser.parse_args()
    if shutil.which("pdflatex") is None:
        parser.error("pdflatex is not installed.")
    named = arguments.specs or arguments.study
    specs, studies = (arguments.specs, arguments.study) if named else ([*BUILTIN_SPECS | WAIT_SPECS], _STUDIES)
    texts = {spec.name: latex_of(spec) for spec in map(as_spec, specs)}
    texts |= {study.stem: btbe.run_study(study).to_latex() for study in studies}
    with tempfile.TemporaryDirectory() as temporary:
        folder = arguments.keep or Path(temporary)
        folder.mkdir(parents=True, exist_ok=True)
        found = [f"{name}: {fault}" for name, latex in texts.items() for fault in faults(name, latex, folder)]
    print(
        "\n".join(found)
        or f"All {len(specs)} derivations and {len(studies)} studies compile, and nothing runs off the page."
    )
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
