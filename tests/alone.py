"""Run as a script with no btbe and no mpmath: what a module gives, as JSON, for rows of reference values.

It takes the module's path, and reads the rows from standard input. The module is not put in sys.modules.
"""

import importlib.util
import json
import math
import sys


def limits(row, limit, *times):
    tail = row["alpha"] / (2 if row.get("sides", "two") == "two" else 1)
    return dict(zip(("lcl", "ucl"), limit(*times, [math.log1p(-tail), math.log(tail)], *parameters(row)), strict=True))


def parameters(row):
    return [row.get("parameters", module.EXAMPLE)[name] for name in module.PARAMETERS]


def results(row):
    functions, cases = vars(module), row.get("order_probability", ())
    return {
        "order_probability": {c: math.exp(functions[f"log_order_probability_{c}"](*parameters(row))) for c in cases},
        "first_limits": {c: limits(row, functions[f"first_limit_{c}"]) for c in cases},
        "second_limits": [
            limits(row, functions[f"second_limit_{each['first']}"], each["at"]) for each in row["second_limits"]
        ],
        "mean_tbe": module.mean_tbe(*parameters(row)) if "mean_tbe" in row else None,
    }


if __name__ == "__main__":
    sys.modules.update(dict.fromkeys(("btbe", "btbe_generated", "btbe_derive", "sympy", "mpmath", "pandas")))
    found = importlib.util.spec_from_file_location("family", sys.argv[1])
    module = importlib.util.module_from_spec(found)
    found.loader.exec_module(module)
    json.dump([*map(results, json.load(sys.stdin))], sys.stdout)
