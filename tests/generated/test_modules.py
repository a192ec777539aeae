import ast
import importlib
import inspect
import re
import subprocess
import sys

import numpy as np
import pytest

import btbe
from btbe.families.family import laws_of
from btbe_derive import generate

ALONE = """
import math, sys
for name in ("btbe", "btbe_generated", "sympy", "mpmath", "pandas"):
    sys.modules[name] = None
import gbe
print(*gbe.second_limit_1([0.2, 3], math.log(0.02), theta1=5, theta2=15, delta=0.5))
for call in (lambda: gbe.mean_tbe(5, 15, delta=2), lambda: gbe.second_limit_1(0, -1, 5, 15, 0.5)):
    try:
        call()
    except ValueError as error:
        print(error)
"""


def module_of(name):
    return importlib.import_module(f"btbe_generated.{name}")


def arguments_of(function):
    return [*inspect.signature(function).parameters]


@pytest.mark.parametrize("name", btbe.builtin_families())
def test_every_function_of_a_module_can_be_called(name):
    module, example = module_of(name), btbe.load_family(name).example
    values = {"t": 1.5, "x": 1.5, "y": 4.0, "gap": 2.5, "log_p": -3.0, "lower": 0.01, "upper": 0.02}
    example |= {"gbe": {"delta": 1}, "gumbel_a": {"delta": 0}}.get(name, {})  # where Theorem 3 is closed
    values |= example | {f"{key}_star": value for key, value in example.items()}
    functions = [each for key, each in vars(module).items() if hasattr(each, "__wrapped__") and key[0] != "_"]
    assert len(functions) >= 9
    for function in functions:
        inputs = {key: values[key] for key in arguments_of(function)}
        assert function(**inputs) == function(*inputs.values()), function.__name__


@pytest.mark.parametrize("name", btbe.builtin_families())
def test_a_module_is_fit_to_read(name):
    source = inspect.getsource(module_of(name))
    functions = [node for node in ast.parse(source).body if isinstance(node, ast.FunctionDef)]
    assert all(ast.get_docstring(node) and "xp" not in [each.arg for each in node.args.args] for node in functions)
    assert "class " not in source
    assert not re.search(r"_in_[ty]|_of_parameters", source)
    public = {node.name for node in functions if node.name[0] != "_"}
    assert public <= {*module_of(name).__all__} <= {*vars(module_of(name))}


def test_simple_mathematics_gives_simple_code():
    assert inspect.getsource(module_of("mobe").second_log_sf_1).endswith("return -(lambda2 + lambda12) * (y - t)\n")


def test_steps_have_the_names_of_the_docstrings_abbreviations():
    source = inspect.getsource(module_of("gbe").second_log_sf_1)
    assert "where C(t, y) = (t/theta1)^(1/delta) + (y/theta2)^(1/delta)" in source
    assert "log_C_ty = xp.logaddexp((log_t - log_theta1) / delta, (log_y - log_theta2) / delta)" in source
    assert "log_Lambda = xp.logaddexp(-log_theta1 / delta, -log_theta2 / delta)" in source


def test_a_margin_standing_alone():
    assert module_of("gbe").log_margin_1(1.0, 5, 15, 0.5) == pytest.approx(-1 / 5, rel=1e-14)


def test_a_module_works_alone_with_numpy_and_scipy(tmp_path):
    generate("gbe", tmp_path)
    done = subprocess.run(
        [sys.executable, "-W", "error", "-c", ALONE], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    limits, outside, imprecise = done.stdout.splitlines()
    assert list(map(float, limits.split())) == pytest.approx([13.4394185175714, 43.949871884782], rel=1e-13)
    assert outside == "delta is outside its range, (0, 1]."
    assert "Install mpmath" in imprecise


@pytest.mark.parametrize(
    "name", sorted(set(btbe.builtin_families()) - {"shock_weibull", "gap_lognormal", "gaussian_weibull", "lognormal"})
)
def test_second_limits_are_closed(name):
    family = btbe.load_family(name)
    for case in laws_of(family(**family.example)).paired:
        assert f"second_limit_{case}" in {*module_of(name).__all__} - {*module_of(name).NUMERIC}


@pytest.mark.parametrize("name", ["gbe", "mobe", "mobw"])
def test_everything_is_closed_for_the_papers_families(name):
    module = module_of(name)
    assert not module.NUMERIC
    assert hasattr(module, "ats_quiet")
    assert all(hasattr(module, f"first_limit_{case}") for case in module.CASES)


def test_a_closed_form_refuses_a_shift_outside_its_special_case():
    with pytest.raises(NotImplementedError, match="eta_star = eta"):
        module_of("mobw").ats_quiet(0, 0.01, 1, 1, 1, 2, 1, 1, 1, 3)


@pytest.mark.parametrize("name", btbe.builtin_families())
def test_gradients_are_the_slopes_of_their_functions(name):
    module, example = module_of(name), np.array([*btbe.load_family(name).example.values()])
    for gradient in (key for key in vars(module) if key.endswith("_gradient")):
        function = getattr(module, gradient.removesuffix("_gradient"))
        times = (1.5, 4.0)[: len(arguments_of(function)) - len(example)]
        value, *slopes = getattr(module, gradient)(*times, *example)
        steps = np.diag(1e-5 * example)
        expected = [(function(*times, *(example + h)) - function(*times, *(example - h))) / 2e-5 for h in steps]
        assert value == pytest.approx(function(*times, *example), rel=1e-12)
        np.testing.assert_allclose(slopes * example, expected, rtol=1e-7, atol=1e-9)
