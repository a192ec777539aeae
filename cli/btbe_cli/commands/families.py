"""btbe families"""

import btbe
from btbe_cli.options import Json
from btbe_cli.output import print_json, print_table


def families(json: Json = False) -> None:
    """List the built-in families, their parameters, and when to use each."""
    loaded = [btbe.load_family(name) for name in btbe.builtin_families()]
    if json:
        keys = ("name", "parameters", "example", "description", "reference")
        print_json({"families": [{key: getattr(family, key) for key in keys} for family in loaded]})
        return
    print_table(
        ["family", "parameters", "use"],
        (
            [
                f.name,
                "\n".join(f"{name} in {text}" for name, text in f.parameters.items()),
                "".join(f"{line}\n" for line in (f.description, f.reference) if line),
            ]
            for f in loaded
        ),
    )
