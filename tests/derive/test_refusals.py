import re

import pytest

from btbe import BtbeError
from btbe_derive import Parameter, Spec, derive, from_copula, generate
from paths import DATA


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("mass_off_diagonal", r"mass on a line other than x1 = x2.*theta1 = 5.*\(x1, x2\) = "),
        ("negative_density", r"density is negative at .*rho = -3, \(x1, x2\) = "),
        ("never_fails", r"mass at infinity: S tends to 0.2.*cure = 0.2"),
        ("sign_missing", r"S grows with x. at .*delta = 0.5, \(x1, x2\) = "),
        ("undeclared_symbol", "unknown name 'theta3'. Did you mean 'theta"),
    ],
)
def test_each_invalid_spec_is_refused_for_its_own_cause(tmp_path, name, cause):
    with pytest.raises(BtbeError, match=cause):
        generate(DATA / "specs" / "invalid" / f"{name}.toml", tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("survival", "interval", "cause"),
    [
        ("a*exp(-x1 - x2)", "(0, 1]", r"S\(0, 0\) is 0.5, not 1"),
        ("exp(-x1 - x2 - a*x1*x2)", "[0, 1.001]", "density is negative"),
        ("exp(-(x1^(1/a) + x2^(1/a))^a)", "(0, inf)", "density is negative"),
        ("exp(-x1 - a*x2)", "[0, 1]", "mass at infinity.*x2 may never come"),
        ("exp(-x1 - (exp(a*x2) - 1)/a)", "(-1, 1)", "mass at infinity"),
        ("exp(-x1 - (exp(a*x2) - 1)/a)", "(-0.001, inf)", "mass at infinity"),
        ("0.9999999999999*exp(-x1 - a*x2)", "(0, 1)", r"S\(0, 0\) is 0.9999999999999,"),
        ("exp(-x1 - a*x2)/gamma(1 + x1)", "(0, 1)", "gamma function cannot hold"),
        ("exp(-x1 - x2 - a*min(x1, x2))", "(0, 1)", "density of a tie is negative"),
        ("exp(-x1 - x2) if x1 < x2 else exp(-x1 - (1 + a)*x2)", "(0, 1)", "disagree on the diagonal"),
        ("(exp(a*x1) + exp(a*x2) - 1)^(-1/a)", "(-1, 1)", "not real"),
        ("exp(-x1 - x2 - a*max(x1, x2^2))", "(0, 1)", "on a curve off the diagonal"),
        ("exp(-x1 - x2 - max(x1, a*x2))", "(0, 2)", "mass on a line"),
        ("exp(-x1 - x2 - a*max(x1*x2 - 3, 0))", "(0, 1)", "on a curve"),
        ("exp(-tan(x1) - a*x2)", "(0, 1)", "S is above 1"),
        ("exp(-a*x1)", "(0, 1)", "x2"),
    ],
)
def test_other_faults_are_found(survival, interval, cause):
    with pytest.raises(BtbeError, match=cause):
        derive(Spec("m", survival, {"a": Parameter(interval, 0.5)}))


@pytest.mark.parametrize(
    ("law", "ending"),
    [
        ({"transitions": {"x1_first": {"hazard": "exp(-x1)"}}}, "none may ever come. If that is meant"),
        ({"transitions": {"x1_first": {"hazard": "1/x1"}}}, "no finite integral from its start."),
        ({"distribution": "(1 - exp(-x1))*(1 - exp(-x2))/2"}, "F tends to 0.5, not 1."),
        ({"density": "2*exp(-x1 - x2)"}, "integrates to 2, not 1."),
        ({"density": "1/(1 + x1 + x2)"}, "or it has no finite integral."),
        (
            {"transitions": {"x1_first": {"hazard": "1"}, "x2_after_x1": {"survival": "max(1 - (x2 - x1)/5, 0)"}}},
            "cannot chart m: its support ends at 5. A support",
        ),
    ],
)
def test_a_refusal_names_no_parameters_if_the_spec_has_none(law, ending):
    with pytest.raises(BtbeError, match=re.escape(ending)):
        derive(Spec("m", **law))


def test_a_part_that_is_no_name_is_refused():
    with pytest.raises(BtbeError, match="Unknown copula"):
        from_copula("m", ["clayton"], "weibull", "weibull")


def test_a_witness_is_one():
    with pytest.raises(BtbeError) as refusal:
        derive(Spec("m", "exp(-x1 - x2 - a*x1*x2)", {"a": Parameter("[0, 3]", 0.5)}))
    a, x1, x2 = map(float, re.search(r"a = (.*), \(x1, x2\) = \((.*), (.*)\)", str(refusal.value)).groups())
    assert (1 + a * x1) * (1 + a * x2) - a < 0


def test_rafterys_copula_is_refused_by_its_line_and_is_not_called_no_distribution():
    copula = "min(u, v) + (1 - a)/(1 + a)*(u*v)^(1/(1 - a))*(1 - max(u, v)^(-(1 + a)/(1 - a)))"
    parameters = {"l": Parameter("(0, inf)", 2), "a": Parameter("(0, 1)", 0.5)}
    with pytest.raises(BtbeError, match=r"^S changes its formula along the line x2 = x1/l, "):
        derive(Spec("raftery", copula, parameters, where={"u": "exp(-x1)", "v": "exp(-l*x2)"}))


def test_a_density_that_diverges_is_refused_without_its_integral():
    with pytest.raises(BtbeError, match="no distribution: the density grows so large"):
        derive(Spec("m", density="exp(x1/2 - x2)*erf(x1)"))


def test_forty_nested_logs_are_refused_by_their_size():
    with pytest.raises(BtbeError, match=r"too large to derive: .* 40 functions"):
        derive(Spec("m", "exp(-x1 - x2 - " + "log(1 + " * 40 + "x1 + x2" + ")" * 41))


@pytest.mark.parametrize(
    ("phi", "cause"),
    [
        ("u*(1 - u)", r"must be monotonic between 0 and 1, but rises at phi\(0.36.* and falls at phi\(0.5"),
        ("(1 - u)^1.5", "between 0 and 1 it never has the value that is asked of it"),
        ("log(u - 1/2)", "is not real"),
        ("-log(u)*x1", "cannot hold x1 or x2"),
        ("max(-log(u), 1 - u)", "one formula for all its arguments"),
        ("3", "constant"),
    ],
)
def test_a_function_with_no_inverse_is_refused(phi, cause):
    with pytest.raises(BtbeError, match=cause):
        derive(Spec("m", "inverse(phi, phi(exp(-x1)) + phi(exp(-x2)))", where={"phi(u)": phi}))


@pytest.mark.parametrize(
    ("survival", "where", "cause"),
    [
        ("inverse(exp, x1 + x2)", {}, "where phi is a function of one variable"),
        ("f*x1*x2", {"f(u)": "u"}, "f is a function"),
        ("f(x1, x2)", {"f(u)": "u"}, "takes 1 argument"),
        ("x1*x2", {"f(u)": "f(u)"}, "unknown function 'f'"),
        ("x1*x2", {"log(u)": "u"}, "already taken"),
        ("x1*x2", {"f(u, u)": "u"}, "already taken"),
        ("f(10^9)*x1*x2", {"f(u)": "9^u"}, "above the limit"),
        ("x1*x2", {"f0(u)": "u", **{f"f{k + 1}(u)": f"f{k}(u) - f{k}(u) + u" for k in range(60)}}, "too large"),
    ],
)
def test_a_function_of_where_is_checked_as_it_is_read(survival, where, cause):
    with pytest.raises(BtbeError, match=cause):
        Spec("m", survival, where=where)


@pytest.mark.parametrize(
    ("interval", "example", "cause"),
    [
        ("(0, c)", 0.5, "unknown name 'c'.*parameters above it"),
        ("(0, x1)", 0.5, "unknown name 'x1'"),
        ("(0, a)", 3, "outside the range .* runs from 0 to 2"),
        ("(a, 1)", None, "empty at the examples"),
    ],
)
def test_a_range_with_a_formula_is_checked_as_it_is_read(interval, example, cause):
    parameters = {"a": Parameter("(0, inf)", 2), "b": Parameter(interval, example), "c": Parameter("(0, inf)", 1)}
    with pytest.raises(BtbeError, match=cause):
        Spec("m", "exp(-a*x1 - c*x2 - b*x1*x2)", parameters)


def test_a_dependent_range_that_is_too_wide_is_refused():
    parameters = {"a": Parameter("(0, inf)", 2), "b": Parameter("[0, 1.01*a]", 1)}
    with pytest.raises(BtbeError, match="density is negative"):
        derive(Spec("m", "exp(-a*x1 - x2 - b*x1*x2)", parameters))
