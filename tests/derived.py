"""Users' families for the tests, each derived once in a process."""

import functools
import json
import math
import subprocess
import sys

import pytest

from btbe.families.family import family_from_source
from btbe_derive import Parameter, Spec, load_spec
from btbe_derive.compiler import compile_spec
from paths import ROOT


def family_of(spec):
    return family_from_source(compile_spec(spec).source)


@functools.cache
def source_of_file(path):
    return compile_spec(load_spec(path)).source


@functools.cache
def family_of_file(path):
    return family_from_source(source_of_file(path))


def check_alone(source, rows, folder):
    """The module gives these rows of reference values, in a process that can import neither btbe nor mpmath."""
    (folder / "family.py").write_text(source)
    command = [sys.executable, "-I", "-W", "error", ROOT / "tests" / "alone.py", folder / "family.py"]
    done = subprocess.run(command, input=json.dumps(rows), capture_output=True, text=True)
    assert not done.stderr
    for row, found in zip(rows, json.loads(done.stdout), strict=True):
        assert found["order_probability"] == pytest.approx(row.get("order_probability", {}), rel=1e-8)
        if "mean_tbe" in row:
            assert found["mean_tbe"] == pytest.approx(row["mean_tbe"], rel=1e-8)
        firsts = [(limits, row["first_limits"][case]) for case, limits in found["first_limits"].items()]
        for limits, expected in (*firsts, *zip(found["second_limits"], row["second_limits"], strict=True)):
            for side in limits.keys() & expected.keys():
                assert limits[side] == pytest.approx(expected[side] or math.inf, rel=1e-8, abs=0)


def transitions(examples, **formulas):
    """A spec with positive parameters. A transition that is plain text is a hazard."""
    table = {name: {"hazard": each} if isinstance(each, str) else each for name, each in formulas.items()}
    return Spec("mine", parameters={k: Parameter("(0, inf)", v) for k, v in examples.items()}, transitions=table)
