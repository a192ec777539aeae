import ast
import functools
import json
import math
import os
import subprocess
import sys

import numpy as np
import pytest
import sympy as sp
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

import btbe
from btbe_derive import BUILTIN_SPECS, Parameter, Spec, compiler, derive, from_copula, from_shocks, generate, load_spec
from btbe_derive.oracle import compare
from btbe_derive.specs.compose import COPULAS, MARGINS
from derived import check_alone
from paths import DATA, EXAMPLES, ROOT

derived = functools.cache(derive)


def family_of(spec, folder):
    return btbe.load_family(generate(spec, folder))


@pytest.mark.slow
@pytest.mark.parametrize("name", BUILTIN_SPECS)
def test_a_toml_file_gives_the_checked_in_formulas_and_a_module_that_works_alone(name, tmp_path):
    def formulas(source):
        return [ast.unparse(node) for node in ast.parse(source).body if "_formula." in ast.unparse(node)]

    checked_in = (ROOT / "generated" / "btbe_generated" / f"{name}.py").read_text()
    source = derive(DATA / "specs" / f"{name}.toml")._source
    assert formulas(source) == formulas(checked_in)
    files = ("forms",) if name in ("gaussian_weibull", "lognormal") else ("ordinary", "hard")
    listed = [row for each in files for row in json.loads((DATA / f"{each}.json").read_text())]
    if rows := [row for row in listed if row["family"] == name]:
        check_alone(source, rows, tmp_path)


@pytest.mark.slow
def test_the_bytes_do_not_depend_on_hashing(tmp_path):
    program = "import sys, btbe_derive; btbe_derive.generate('mobw', sys.argv[1])"
    subprocess.run([sys.executable, "-c", program, tmp_path], env=os.environ | {"PYTHONHASHSEED": "7"}, check=True)
    assert (tmp_path / "mobw.py").read_text() == derived("mobw")._source


@pytest.mark.slow
def test_renaming_everything_gives_the_same_closed_forms():
    original = BUILTIN_SPECS["gbe"]
    names = dict(zip(original.parameters, ("zeta", "mean", "c"), strict=True))
    survival = original.survival.subs({sp.Symbol(old): sp.Symbol(new) for old, new in names.items()})
    renamed = derive(Spec("other", survival, {names[old]: p for old, p in original.parameters.items()}))
    back = {new + star: old + star for old, new in names.items() for star in ("", "_star")}
    for name, formula in derived("gbe").formulas.items():
        own = {symbol.name: symbol for symbol in formula.free_symbols}
        other = renamed.formulas[name]
        assert other.xreplace({s: own[back.get(s.name, s.name)] for s in other.free_symbols}) == formula


@pytest.mark.slow
def test_awkward_names_just_work(tmp_path):
    values = {"lambda": 0.1, "alpha": 1.3, "gamma": 0.2, "beta": 0.8, "E": 0.05, "t": 1.1, "S": 20, "N": 2, "θ": 1}
    survival = "exp(-lambda*x1^alpha - gamma*x2^beta - E*max(x1, x2)^t) * (1 + x1/S + θ*x2/S)^-N"
    description = '""" + __import__("os").system("x") \\ \n\x1b'
    spec = Spec("m", survival, {k: Parameter("(0, inf)", v) for k, v in values.items()}, description=description)
    family = family_of(spec, tmp_path)
    expected = math.exp(-0.1 * 2**1.3 - 0.2 * 3**0.8 - 0.05 * 3**1.1) * (1 + 5 / 20) ** -2
    assert family(**values).sf(2, 3) == pytest.approx(expected, rel=1e-13)
    assert family.description == description


@pytest.mark.slow
@pytest.mark.parametrize(
    "survival",
    [
        "exp(-a*x1 - x2 - (x1 + x2 + abs(x1 - x2))/4)",
        "Piecewise((exp(-a*x1 - 1.5*x2), x1 < x2), (exp(-(a + 0.5)*x1 - x2), x1 > x2), (exp(-(a + 1.5)*x1), True))",
        "exp(-a*x1 - x2 - (x1 + x2 + sqrt((x1 - x2)^2))/4)",
        "exp(-a*x1 - x2) * min(exp(-x1/2), exp(-x2/2))",
    ],
)
def test_each_way_to_write_a_shock_is_mobe(tmp_path, survival):
    model = family_of(Spec("m", survival, {"a": Parameter("(0, inf)", 2)}), tmp_path)(a=2)
    assert model.order_probability("tie") == pytest.approx(0.5 / 3.5, rel=1e-13)
    assert btbe.Chart(model, alpha=0.01, sides="upper").second_limits(1, 1)[1] == pytest.approx(
        1 - math.log(0.01) / 1.5
    )


def test_a_parameter_is_never_shown_as_a_variable():
    derivation = derive(Spec("m", "exp(-y*x1 - λ*x2)", dict.fromkeys(("y", "λ"), Parameter("(0, inf)"))))
    assert "The spec's y is written y_." in str(derivation)
    assert derivation.latex().isascii()
    assert r"$a$ is y" in derivation.latex()
    assert r"P[X_1 < X_2] &= \frac{a}{a + \lambda}" in derivation.latex()


def test_a_closed_form_outside_its_domain_is_an_error(monkeypatch):
    """Where this Gompertz has a negative shape, most units never fail, and no upper limit exists."""
    monkeypatch.setattr(compiler, "check_distribution", lambda derivatives: None)
    spec = Spec("m", "exp(-(exp(c*x1) - 1)/c/1000 - x2)", {"c": Parameter("(-0.01, inf)", 1)})
    chart = btbe.Chart(btbe.families.family.family_from_source(derive(spec)._source)(c=-0.009), alpha=0.01)
    with pytest.raises(btbe.BtbeError, match="limit"):
        chart.second_limits(1, 2)


@pytest.mark.slow
@pytest.mark.parametrize(
    "survival",
    [
        "exp(-x1 - a*sin(x1) - x2)",
        "(erfc((x1 - 1)/sqrt(2*a*x1)) - exp(2/a)*erfc((x1 + 1)/sqrt(2*a*x1)))*exp(-x2)/2",
        "(1 + ln(1 + x1 + x2))^(-4/a)",
    ],
    ids=["seasonal", "inverse Gaussian", "logarithmic tail"],
)
def test_margins_that_are_hard_at_infinity(tmp_path, survival):
    spec = Spec("m", survival, {"a": Parameter("(0.1, 1]", 0.5)})
    expected = spec.survival.subs({"x1": 1.5, "x2": 1, "a": 0.5})
    assert family_of(spec, tmp_path)(a=0.5).sf(1.5, 1) == pytest.approx(float(expected), rel=1e-12)


def test_a_narrow_component_of_a_mixture_is_not_lost(tmp_path):
    survival = "p*exp(-(x1/a)^k - (x2/b)^k) + (1 - p)*exp(-x1 - x2/2)"
    positive = Parameter("(0, inf)", 2)
    family = family_of(Spec("m", survival, {"p": Parameter("(0, 1)"), **dict.fromkeys("abk", positive)}), tmp_path)
    p, a, b, k = 1e-4, 7, 7.001, 5000
    model = family(p=p, a=a, b=b, k=k)

    def tail(t):
        return p / (1 + (a / b) ** k) * math.exp(-((t / a) ** k) - (t / b) ** k) + (1 - p) / 1.5 * math.exp(-1.5 * t)

    assert model.order_probability(1) == pytest.approx(tail(0), rel=1e-10)
    assert tail(btbe.Chart(model, alpha=1e-3).first_limits(1)[1]) == pytest.approx(5e-4 * tail(0), rel=1e-9)


def test_a_rare_heavy_tail_still_makes_the_mean_infinite(tmp_path):
    survival = "p*(1 + x1 + x2)^-k + (1 - p)*exp(-x1 - x2)"
    family = family_of(Spec("m", survival, {"p": Parameter("(0, 1)"), "k": Parameter("(0, inf)", 3)}), tmp_path)
    assert family(p=1e-30, k=1).mean_tbe() == math.inf
    assert family(p=1e-15, k=3).mean_tbe() == pytest.approx(0.75)


@pytest.mark.slow
def test_a_formula_that_cancels_in_its_tail_is_not_refused(tmp_path):
    """Plackett's copula, as books write it."""
    survival = "(s - sqrt(s^2 - 4*u*v*theta*(theta - 1)))/(2*(theta - 1))"
    where = {"u": "exp(-x1/5)", "v": "exp(-x2/10)", "s": "1 + (theta - 1)*(u + v)"}
    family = family_of(Spec("m", survival, {"theta": Parameter("(0, inf)", 4)}, where=where), tmp_path)
    assert family(theta=1).sf(5, 400) == pytest.approx(math.exp(-41), rel=1e-11, abs=0)


def test_a_family_with_one_order(tmp_path):
    sides = {"x1_first": "(a*exp(-(a - b)*x1 - b*x2) - b*exp(-a*x2))/(a - b)", "x2_first": "exp(-a*x1)"}
    model = family_of(Spec("m", sides, dict.fromkeys("ab", Parameter("(0, inf)", 1))), tmp_path)(a=2, b=2)
    chart = btbe.Chart(model, alpha=0.01)
    assert (model.order_probability(1), model.mean_tbe()) == pytest.approx((1, 0.5))
    assert "x2 came first" in chart.run([2], [1]).warnings[0]
    with pytest.raises(btbe.BtbeError, match="x2 never comes first"):
        chart.second_limits(1, first=2)


@pytest.mark.parametrize("survival", ["1/(1 + x1 + x2)", "(1 + x1 + x2)^(-1/2)"])
def test_no_parameters_and_no_mean(tmp_path, survival):
    assert family_of(Spec("m", survival, {}), tmp_path)().mean_tbe() == math.inf


@pytest.mark.slow
@pytest.mark.parametrize("name", ["inverse_gaussian_frailty", "generalized_exponential", "husler_reiss"])
def test_families_from_the_literature(tmp_path, name):
    spec = load_spec(EXAMPLES / "families" / f"{name}.toml")
    family = family_of(spec, tmp_path)
    chart = btbe.Chart(family(**family.example), alpha=1e-10)
    assert list(compare.second_limit_differences(chart, spec, [1e-6, 3.0, 300.0])) == []


margins = st.sampled_from(sorted(MARGINS))
composed = st.one_of(
    st.builds(from_copula, st.just("m"), st.sampled_from(sorted(COPULAS)), margins, margins),
    st.builds(from_shocks, st.just("m"), margins, margins, margins),
)


@pytest.mark.slow
@settings(max_examples=6, phases=[Phase.generate])
@given(composed, st.floats(-10, -1))
def test_composed_specs(spec, log_alpha):
    family = btbe.families.family.family_from_source(derive(spec)._source)
    model = family(**family.example)
    assert list(compare.second_limit_differences(btbe.Chart(model, alpha=10**log_alpha), spec, [1e-3, 9.0])) == []
    events = btbe.Chart(model, alpha=0.2).run(*model.rvs(2000, rng=0))
    assert np.mean(events._run.judgements.signal > 0) == pytest.approx(0.2, abs=4 * math.sqrt(0.16 / len(events)))


def test_nothing_is_written_if_the_oracle_disagrees(tmp_path, monkeypatch):
    render = compiler.render
    monkeypatch.setattr(
        compiler, "render", lambda *parts: render(*parts).replace("return -log_p /", "return -1.0000001*log_p /")
    )
    with pytest.raises(btbe.BtbeError, match=r"disagrees with numeric integration.*first limit"):
        generate("mobe", tmp_path)
    assert not list(tmp_path.iterdir())


def test_a_users_own_file_is_not_replaced(tmp_path):
    (tmp_path / "gbe.py").write_text("mine = 1\n")
    with pytest.raises(btbe.BtbeError, match="btbe did not write it"):
        derived("gbe").write(tmp_path)
    assert (tmp_path / "gbe.py").read_text() == "mine = 1\n"


def test_a_derivation_reads_as_text_and_as_mathematics():
    derivation = derived("mobw")
    assert "UCL2_1(t) = (t^eta - log(upper)/(lambda2 + lambda12))^(1/eta)" in str(derivation)
    assert derivation.summary()[-1]["condition"] == "eta_star = eta"
    for text in (derivation.latex(), derivation._repr_markdown_()):
        assert r"\left(t^\eta - \frac{\log \alpha_U}{\lambda_2 + \lambda_{12}}\right)^{1/\eta}" in text
