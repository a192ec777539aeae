"""btbe derive"""

from pathlib import Path
from typing import Annotated

import typer

from btbe import BtbeError
from btbe_cli.options import Json
from btbe_cli.output import note, print_json, print_table, say
from btbe_cli.progress import progress


def derive(
    spec: Annotated[str, typer.Argument(metavar="SPEC", help="A TOML spec, or a built-in's name.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write DIR/<name>.py. Without it, only check.")
    ] = None,
    show: Annotated[
        str | None, typer.Option(metavar="[text|latex]", help="Print the derivation, as text by default.")
    ] = None,
    json: Json = False,
) -> None:
    """Derive a family of two times, or a wait, from its spec, check it, and write it as a module.

    Example: btbe derive examples/families/mobw.toml --out families --show
    """
    import btbe_derive

    if show not in (None, "text", "latex"):
        raise BtbeError("--show takes text or latex.")
    derivation = btbe_derive.derive(spec, progress=progress.stage)
    path = derivation.write(out) if out else None
    shown = None
    if show:
        shown = derivation.latex() if show == "latex" else str(derivation)
    outcome = f"Wrote {path}" if path else "The spec is valid. Give --out DIR to write its module."
    if json:
        print_json(
            {
                "name": derivation.spec.name,
                "path": path and str(path),
                "quantities": derivation.summary(),
                "derivation": shown,
            }
        )
    elif shown:
        say(shown)
        note(outcome)
    else:
        rows = ([q["name"], q["method"] + (q["condition"] and f", if {q['condition']}")] for q in derivation.summary())
        print_table(["quantity", "method"], rows)
        say(outcome)
