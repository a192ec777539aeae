"""Waits as the runtime holds them: loaded, stored, and composed into flexible waits and pairs."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest

import btbe
from btbe.arithmetic.checked import DOUBLES
from btbe.families.family import flexible_family
from btbe.families.flexible import Knots, flexible_wait
from btbe.families.waits import builtin_waits, is_wait, load_wait, wait_from
from btbe.laws.evaluator import Evaluator, bind
from btbe_derive import derive
from btbe_derive.specs.files import parse_spec
from paths import DATA

MODULE = DATA / "format4" / "makeham.py"
KNOTS = [
    Knots(2),
    Knots(2.0, (), ("power", "bend", "tilt"), 3.0, 2.0),
    Knots(0.7, (0.5, 1.1, 0.4), ("power", "tilt"), 3.0, 1.5),
    Knots(0.7, (1.2,), ("tilt",), 3.0, 1.5, cure=True),
    Knots(2.0, centre=1.3),
    Knots(0.7, (0.5, 1.1, 0.4), ("power", "tilt"), 3.0, 1.5, centre=1.3),
    Knots(0.7, (1.2,), cure=True, centre=1.3),
]
BEFORE, X = np.array([0.1, 3.0, 8.0, 40.0]), np.array([0.3, 1.0, 2.5, 9.0])


def test_a_module_of_format_4():
    """Makeham's hazard is a + b exp(x/scale)."""
    wait = load_wait(MODULE)
    np.testing.assert_allclose(bind(wait.log_sf, (0.1, 0.02, 3))(0, X), -0.1 * X - 0.06 * np.expm1(X / 3), rtol=1e-12)
    np.testing.assert_allclose(bind(wait.log_hazard, (0.1, 0.02, 3))(0, X), np.log(0.1 + 0.02 * np.exp(X / 3)))


@pytest.mark.parametrize("wait", [load_wait("Weibull"), *map(flexible_wait, KNOTS)], ids=repr)
def test_a_wait_comes_back_from_its_record_and_its_pickle(wait):
    for copy in (wait_from(json.loads(json.dumps(wait.stored()))), pickle.loads(pickle.dumps(wait))):
        assert (copy, hash(copy), copy.ranges) == (wait, hash(wait), wait.ranges)
    assert wait not in (load_wait("gamma"), flexible_wait(Knots(2.5)))


@pytest.mark.slow
def test_a_users_wait_is_stored_as_its_spec(tmp_path):
    wait = load_wait(MODULE)
    assert [*wait.stored()] == ["name", "spec"]
    (tmp_path / "mine.toml").write_text(wait.stored()["spec"])
    assert wait == wait_from(wait.stored()) == load_wait(tmp_path / "mine.toml") == pickle.loads(pickle.dumps(wait))
    assert is_wait(tmp_path / "mine.toml")


@pytest.mark.parametrize(
    "record",
    [
        None,
        {},
        {"name": "gbe"},
        {"name": ["weibull"]},
        {"name": "flexible.steps0"},
        {"name": str(MODULE)},
        {"name": "flexible"},
        {"knots": [1]},
        {"knots": {"knot": 0}},
        {"knots": {"knot": "1"}},
        {"knots": {"knot": float("nan")}},
        {"knots": {"knot": 1, "spans": [1, 1]}},
        {"knots": {"knot": 1, "spans": 3}},
        {"knots": {"knot": 1, "dependence": ["level"]}},
        {"knots": {"knot": 1, "dependence": [[]]}},
        {"knots": {"knot": 1, "cure": True}},
        {"knots": {"knot": 1, "centre": 0}},
        {"knots": {"knot": 1, "centre": "1"}},
        {"knots": {"knot": 1, "other": 1}},
    ],
)
def test_a_damaged_record_is_refused(record):
    with pytest.raises(btbe.BtbeError, match=r"damaged|not built in"):
        wait_from(record)


def test_a_wait_and_a_pair_are_not_taken_for_each_other(cli):
    pair = DATA / "format3" / "pareto1.py"
    assert [*map(is_wait, ("weibull", "lognormal", MODULE, "gbe", pair, "auto"))] == [True] * 3 + [False] * 3
    assert [*btbe.load_family("lognormal").parameters] != [*load_wait("lognormal").ranges]
    for wait in ("weibull", MODULE):
        with pytest.raises(btbe.BtbeError, match="is a wait, a family of one time"):
            btbe.load_family(wait)
    for family in ("gbe", pair):
        with pytest.raises(btbe.BtbeError, match="is a family of two times, and a wait is needed"):
            load_wait(family)
    with pytest.raises(btbe.BtbeError, match=r"Unknown wait 'weibul'.*weibull"):
        load_wait("weibul")
    assert [wait["name"] for wait in json.loads(cli("families", "--json").stdout)["waits"]] == builtin_waits()


def test_the_stay_before_stretches_a_flexible_wait_and_tilts_its_hazard():
    wait, (level, early, power, bend, tilt) = flexible_wait(KNOTS[1]), (values := (-1, 1.5, 0.4, -0.3, 0.2))
    v = np.tanh(np.log(BEFORE / 3) / 2)
    hazard = np.exp(level + tilt * v) * (X / 2 / np.exp(power * v + bend * v**2)) ** early
    assert ([*wait.ranges], wait.depends) == (["level", "early", "power", "bend", "tilt"], True)
    np.testing.assert_allclose(bind(wait.log_sf, values)(BEFORE, X), -hazard, rtol=1e-12)
    np.testing.assert_allclose(bind(wait.log_hazard, values)(BEFORE, X), np.log(early * hazard / X), rtol=1e-12)
    np.testing.assert_allclose(bind(wait.limit, values)(BEFORE, -hazard), X, rtol=1e-12)


@pytest.mark.parametrize("knots", [Knots(2.0), Knots(0.7, (0.5, 1.1, 0.4)), Knots(0.7, (1.2,), cure=True)])
def test_a_stretch_and_a_spread_act_on_the_log_of_a_flexible_wait(knots):
    plain, moved = flexible_wait(knots), flexible_wait(replace(knots, centre=1.3))
    values, stretch, spread = tuple(plain.example.values()), 1.8, 0.6
    times = stretch * 1.3 * (X / 1.3) ** spread
    assert [*moved.ranges] == [*plain.ranges, "stretch", "spread"]
    expected = bind(plain.log_sf, values)(1, X)
    np.testing.assert_allclose(bind(moved.log_sf, (*values, stretch, spread))(1, times), expected, rtol=1e-12)


@pytest.mark.parametrize("wait", [*map(load_wait, builtin_waits()), *map(flexible_wait, KNOTS)], ids=repr)
@np.errstate(all="ignore")  # a cure holds the last slope at 0, where its own derivative has no value
def test_slopes_are_differences_and_each_row_may_have_its_own_parameters(wait):
    example = np.array([*wait.example.values()])
    rows = example * np.linspace(0.8, 1.3, len(X))[:, None]
    for formula in (wait.log_sf, wait.log_hazard):
        slopes = Evaluator(example[None], slopes=True)(formula, BEFORE, X)[1:, 0]
        up, down = (Evaluator(example + side * 1e-6 * np.eye(len(example)))(formula, BEFORE, X)[0] for side in (1, -1))
        np.testing.assert_allclose(slopes, (up - down) / 2e-6, rtol=1e-6, atol=1e-8)
        one_by_one = [bind(formula, tuple(row))(before, x) for row, before, x in zip(rows, BEFORE, X, strict=True)]
        np.testing.assert_allclose(formula.program(DOUBLES, BEFORE, X, *rows.T), one_by_one, rtol=1e-11)
        np.testing.assert_allclose(formula.gradient(DOUBLES, BEFORE, X, *rows.T)[0], one_by_one, rtol=1e-11)


@pytest.mark.slow
def test_the_spec_of_a_flexible_pair_derives_to_the_same_law(tmp_path):
    second = Knots(0.7, (1.2,), ("power", "tilt"), 3.0, 2.0, centre=1.3)
    family = flexible_family(json.dumps({"x2_first": KNOTS[0].stored(), "x1_after_x2": second.stored()}))
    values = family.example | {"x1_after_x2_stretch": 1.4, "x1_after_x2_spread": 0.8}
    derived = btbe.load_family(derive(parse_spec(family.spec)).write(tmp_path))
    one, two = (each(**values).logpdf(BEFORE + X, BEFORE) for each in (family, derived))
    np.testing.assert_allclose(one, two, rtol=1e-11)
