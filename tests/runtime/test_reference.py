"""Values computed apart from btbe: tests/data/README.md says how."""

import json
import math

import pytest

import btbe
from derived import check_alone, family_of_file, source_of_file
from paths import DATA

FORMS = DATA / "specs" / "forms"


def rows(name):
    listed = json.loads((DATA / f"{name}.json").read_text())
    return pytest.mark.parametrize("row", listed, ids=[f"{row['family']}-{index}" for index, row in enumerate(listed)])


def chart_of(row):
    return btbe.Chart(btbe.load_family(row["family"])(**row["parameters"]), alpha=row["alpha"], sides=row["sides"])


def check_second_limits(row, tolerance):
    chart = chart_of(row)
    for limit in row["second_limits"]:
        expected = pytest.approx((limit.get("lcl", 0), limit["ucl"]), rel=tolerance, abs=0)
        assert chart.second_limits(limit["at"], first=limit["first"]) == expected


@rows("ordinary")
def test_ordinary_limits(row):
    chart = chart_of(row)
    check_second_limits(row, 1e-10)
    assert chart.model.mean_tbe() == pytest.approx(row["mean_tbe"], rel=1e-9)
    for case, probability in row["order_probability"].items():
        limits = row["first_limits"][case]
        assert chart.model.order_probability(case) == pytest.approx(probability, rel=1e-9)
        assert chart.first_limits(case) == pytest.approx((limits.get("lcl", 0), limits["ucl"]), rel=1e-9, abs=0)


@rows("ordinary")
def test_ordinary_ats(row):
    chart = chart_of(row)
    shifted = chart.model.family(**row["parameters"] | row["shift"])
    assert {clock: chart.ats(shifted, clock) for clock in row["ats"]} == pytest.approx(row["ats"], rel=1e-8)


@rows("hard")
def test_hard_limits(row):
    check_second_limits(row, 1e-10)


@pytest.mark.slow
@rows("forms")
def test_other_forms_terminal_events_horizons_and_cures(row, tmp_path):
    name = row["family"]
    is_builtin = name in ("gaussian_weibull", "lognormal")  # test_compiler.py derives those, and tries them alone
    family = btbe.load_family(name) if is_builtin else family_of_file(FORMS / f"{name}.toml")
    if not (is_builtin or row["terminal"] or row["horizon"]):
        check_alone(source_of_file(FORMS / f"{name}.toml"), [row], tmp_path)
    model, shifted = family(**row["parameters"]), family(**row["parameters"] | row.get("shift", {}))
    chart = btbe.Chart(model, alpha=row["alpha"], terminal=row["terminal"], horizon=row["horizon"])
    for case, probability in row.get("order_probability", {}).items():
        assert model.order_probability(case) == pytest.approx(probability, rel=1e-8)
        assert chart.first_limits(case) == pytest.approx(tuple(row["first_limits"][case].values()), rel=1e-8, abs=0)
    for limit in row.get("second_limits", []):
        expected = pytest.approx((limit["lcl"], limit["ucl"] or math.inf), rel=1e-8)
        assert chart.second_limits(limit["at"], limit["first"]) == expected
    if "mean_tbe" in row:
        assert chart.ats(clock="formula") * chart.alpha == pytest.approx(row["mean_tbe"], rel=1e-8)
    expected = row.get("ats", {})
    assert {clock: chart.ats(shifted, clock) for clock in expected} == pytest.approx(expected, rel=1e-6)
