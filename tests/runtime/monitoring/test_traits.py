"""Units with covariates, a group or a late entry."""

import math

import numpy as np
import pytest

import btbe
import pathways
from adjusted import adjusted


@pytest.fixture(scope="module")
def model():
    return adjusted(pathways.chain())


def start(unit, time, **keys):
    return {"unit": unit, "event": "start", "time": time, **keys}


def limits(records):
    return {(r["unit"], r["order"]): [r["lcl"], r["ucl"], r["signal"]] for r in records if "seq" in r}


@pytest.mark.parametrize("lateness", [0, 3])
def test_each_unit_has_the_verdicts_of_its_own_plain_chart_across_a_restart(model, line, replay, path, lateness):
    rng, lines, expected = np.random.default_rng(1), [], {}
    wards = model._regression.terms[1].levels
    for unit in range(6):
        values = {"age": rng.uniform(30, 80) if unit else None, "ward": wards[unit % len(wards)]}
        times = unit + np.cumsum(rng.exponential(6, 2))
        own = [start(unit, unit, **values), line(unit, "sent", times[0]), line(unit, "arrived", times[1])]
        plain = btbe.Chart(model.for_unit(**values), alpha=0.3)
        expected |= limits(replay(plain, [*own, {"event": "tick", "time": 1e4}]))
        lines += own
    lines = sorted(lines, key=lambda each: each["time"]) + [{"event": "tick", "time": time} for time in (1e4, 2e4)]
    chart = btbe.Chart(model, alpha=0.3)
    records = [r for part in (lines[:7], lines[7:]) for r in replay(chart, part, state=path, lateness=lateness)]
    assert limits(records) == {key: pytest.approx(row) for key, row in expected.items()}
    assert {r["unit"] for r in records if "age blank" in r.get("note", "")} == {0}


def test_the_deadlines_of_a_batch_are_found_together(model, line, monkeypatch):
    chart = btbe.Chart(model, alpha=0.01)
    monkeypatch.setattr(type(chart._design.judge), "deadline", None)
    lines = [start(k, 0, age=30 + k, entry=k % 2 / 10) for k in range(20)] + [line(k, "sent", 1) for k in range(20)]
    assert len(btbe.Monitor(chart).feed(*lines)) == 20


def test_a_new_chart_codes_the_kept_values_in_its_own_way(model, line, replay, path):
    lines = [start("u", 0, Age="70", ward="nowhere", group="Leeds"), line("u", "sent", 1)]
    replay(btbe.Chart(model, alpha=0.01), lines[:1], state=path)
    (unit,) = btbe.monitor_status(path)["units"]
    assert (unit["covariates"], unit["group"]) == ({"age": "70", "ward": "nowhere"}, "Leeds")
    refit = adjusted(pathways.chain(), terms=("ward", "age"))
    with pytest.raises(btbe.BtbeError, match=r"terms \['age', 'ward'\] and not \['ward', 'age'\]"):
        btbe.Monitor(btbe.Chart(refit, alpha=0.01), state=path)
    with pytest.raises(btbe.BtbeError, match="and not None"):
        btbe.Monitor(btbe.Chart(pathways.chain(), alpha=0.01), state=path)
    (record,) = replay(btbe.Chart(refit, alpha=0.01), lines[1:], state=path, replace_chart=True)
    (plain,) = replay(btbe.Chart(refit.for_unit(age=70, ward=None), alpha=0.01), lines)
    assert (record["ucl"], record["group"]) == (pytest.approx(plain["ucl"]), "Leeds")
    assert record["note"] == "ward new, taken as typical"


def test_a_late_entry_is_judged_given_that_it_lasted(line, replay):
    """With a cumulative hazard of t squared, a limit past an entry at e is the root of e squared less log p."""
    wait = ("weibull", {"scale": 1, "shape": 2})
    chart = btbe.Chart(btbe.Pathway({(None, "a"): wait, ("a", "b"): wait}), alpha=0.1)
    lines = [
        start("u", 10, entry=3),
        start("v", 10, entry=3, had={"a": 1}),
        start("w", 10, entry=3, had={"a": 1, "b": 2}),
    ]
    *errors, early, overdue = replay(
        chart, [*lines, lines[0], line("w", "b", 10), line("u", "a", 10.001), line("v", "b", 11)]
    )
    assert [error["error"][:15] for error in errors] == ["Duplicate start", "Unknown unit 'w"]
    assert (early["value"], early["lcl"], early["signal"]) == pytest.approx(
        (3.001, math.sqrt(9 - math.log(0.95)), "lower")
    )
    assert (overdue["order"], overdue["signal"]) == (2, "overdue")
    assert overdue["time"] == pytest.approx(7 + 1 + math.sqrt(4 - math.log(0.05)))


def test_a_cusum_of_units_that_differ_goes_on_after_a_restart_as_if_unbroken(model, line, replay, numbered, path):
    cusum = btbe.Cusum(model, threshold=1.5)
    lines = [start(k, k, age=20 + 10 * k, entry=k % 2) for k in range(6)] + [
        line(k, "sent", 6 + k / 4) for k in range(6)
    ]
    records = replay(cusum, lines[:8], state=path) + replay(cusum, lines[8:], state=path)
    assert numbered(records) == [*map(pytest.approx, replay(cusum, lines))]
    typical = replay(cusum, [{key: each[key] for key in ("unit", "event", "time")} for each in lines])
    assert [r["statistic"] for r in records] != [r["statistic"] for r in typical]


@pytest.mark.parametrize("keys", [{"entry": -1}, {"entry": 1, "had": {"sent": 2}}, {"entry": 1, "had": 3}])
def test_an_entry_that_cannot_be_is_refused(replay, keys):
    (error,) = replay(btbe.Chart(pathways.chain(), alpha=0.1), [start("u", 0, **keys)])
    assert f'"{[*keys][-1]}" must' in error["error"]
