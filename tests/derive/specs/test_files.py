import pytest
import sympy as sp

from btbe import BtbeError
from btbe_derive import BUILTIN_SPECS, Parameter, Part, Spec, from_copula, from_shocks, load_spec, x1, x2
from btbe_derive.specs.files import parse_spec
from paths import DATA

GOOD = 'name = "m"\nsurvival = "exp(-a*x1 - x2)"\n[parameters]\na = { range = "(0, 1]", example = 0.5 }\n'


@pytest.mark.parametrize("name", BUILTIN_SPECS)
def test_toml_and_python_give_the_same_object(name):
    assert load_spec(DATA / "specs" / f"{name}.toml") == BUILTIN_SPECS[name]
    assert parse_spec(str(BUILTIN_SPECS[name])) == BUILTIN_SPECS[name]


def test_symbols_match_by_name_and_floats_become_decimals():
    a = sp.Symbol("a", positive=True)
    spec = Spec("m", sp.exp(-a * x1 - 1.0 * x2), {"a": Parameter("(0, 1]", 0.5)})
    assert spec == parse_spec(GOOD)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_from_windows_reads_the_same(tmp_path, encoding):
    (tmp_path / "m.toml").write_bytes(GOOD.replace("\n", "\r\n").encode(encoding))
    assert load_spec(tmp_path / "m.toml") == parse_spec(GOOD)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("example = 0.5", "example = 2", r"parameters.a: the example 2 is outside the range \(0, 1\]"),
        ("example = 0.5", "example = nan", "outside the range"),
        ("example = 0.5", 'example = "half"', "parameters.a: example must be a number"),
        ("example", "exmaple", "unknown key 'parameters.a.exmaple'. Did you mean 'example'"),
        ("(0, 1]", "0 to 1", "parameters.a: '0 to 1' is no range"),
        ("(0, 1]", "(1, 0)", "is empty"),
        ("-a*x1", "-x1", "parameters.a is never used"),
        ("-a*x1", "-aa*x1", "survival: unknown name 'aa'. Did you mean 'a'"),
        ("survival", "survivel", "Did you mean 'survival'"),
        ('"m"', '"../m"', "name: '../m' cannot name a module"),
        ('"exp(-a*x1 - x2)"', '{ x1_first = "exp(-a*x1)" }', "survival.x2_first is missing"),
        ("[parameters]", '[where]\nu = "w"\nw = "x1"\n[parameters]', "where.u: unknown name 'w'"),
        ("[parameters]", '[where]\na = "x1"\n[parameters]', "where.a: that name is already taken"),
        ("\na =", '\n"a\\nimport os" =', "is no name"),
        ("name =", "name", "not valid TOML"),
        ('"m"', "[" * 5000, "nested too deeply"),
        ("name =", "a." * 20_000 + "b =", "nested too deeply"),
        ('"m"', '"m"\n#' + "x" * 100_000, "at most 100,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_names_its_key(old, new, message):
    with pytest.raises(BtbeError, match=message):
        parse_spec(GOOD.replace(old, new))


def test_names_that_double_at_each_step_are_refused():
    steps = "".join(f'w{n} = "exp(w{n - 1}) + ln(w{n - 1})"\n' for n in range(1, 60))
    with pytest.raises(BtbeError, match="too large"):
        parse_spec(GOOD.replace("[parameters]", f'[where]\nw0 = "x1"\n{steps}[parameters]'))


@pytest.mark.parametrize("copula", ["clayton", "frank"])
def test_a_copula_over_margins_is_the_built_in(copula):
    assert from_copula("m", copula, "weibull", "weibull").survival == BUILTIN_SPECS[f"{copula}_weibull"].survival


def test_shocks_are_the_built_in():
    composed = from_shocks("m", "weibull", "weibull", "weibull").survival
    assert sp.powsimp(composed) == BUILTIN_SPECS["shock_weibull"].survival


def test_a_part_may_be_the_users_own():
    spec = from_copula("m", "independent", Part("exp(-rate*x^2)", {"rate": Parameter("(0, inf)")}), "exponential")
    assert list(spec.parameters) == ["rate1", "scale2"]
    with pytest.raises(BtbeError, match="Did you mean 'weibull'"):
        from_copula("m", "clayton", "weibul", "weibull")
