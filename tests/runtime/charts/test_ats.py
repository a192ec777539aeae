import math

import pytest

import btbe

GBE, MOBE, MOBW, LOMAX = map(btbe.load_family, ("gbe", "mobe", "mobw", "lomax"))
CLOCKS = ("formula", "elapsed", "overdue")
SCENARIO_4 = MOBE(lambda1=0.2 - 0.08 / 3.3, lambda2=1 / 15 - 0.08 / 3.3, lambda12=0.08 / 3.3)


def gbe(theta1, theta2, delta=0.5):
    return GBE(theta1=theta1, theta2=theta2, delta=delta)


@pytest.mark.parametrize(
    ("model", "shifted", "expected"),
    [
        (gbe(5, 15), None, [200, 192.8, 185.1]),
        (gbe(5, 15), gbe(20, 15), [47.6, 44.0, 31.9]),
        (gbe(5, 15), gbe(10, 30), [97.8, 83.1, 70.4]),
        (gbe(5, 15), gbe(20, 60), [86.2, 61.2, 39.3]),
        (gbe(5, 5), None, [200, 198.9, 195.1]),
        (SCENARIO_4, None, [200, 202.9, 194.7]),
    ],
)
def test_the_three_clocks(model, shifted, expected):
    chart = btbe.Chart(model, ats0=200, sides="upper")
    assert [round(chart.ats(shifted, clock), 1) for clock in CLOCKS] == expected


@pytest.mark.parametrize("alpha", [0.05, 1e-9])
@pytest.mark.parametrize("sides", ["upper", "lower", "two"])
def test_quadrature_across_families_meets_the_closed_form(sides, alpha):
    """Independent exponentials belong to all three families."""
    chart = btbe.Chart(gbe(5, 15, 1), alpha=alpha, sides=sides)
    for other in (
        MOBE(lambda1=1 / 4, lambda2=1 / 20, lambda12=0),
        btbe.load_family("gumbel_a")(theta1=4, theta2=20, delta=0),
    ):
        for clock in CLOCKS:
            assert chart.ats(other, clock) == pytest.approx(chart.ats(gbe(4, 20, 1), clock), rel=1e-7)


@pytest.mark.parametrize("name", btbe.builtin_families())
def test_the_formula_clock_gives_ats0_by_quadrature_too(name):
    family = btbe.load_family(name)
    chart = btbe.Chart(family(**family.example), ats0=5000)
    barely_shifted = family(**{key: value * (1 + 1e-13) for key, value in family.example.items()})
    assert chart.ats(barely_shifted) == pytest.approx(5000, rel=1e-8)
    assert chart.arl(barely_shifted) == pytest.approx(1 / chart.alpha, rel=1e-8)


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize(
    ("name", "sides", "events"), [("gbe", "upper", 5), ("shock_weibull", "two", 1e9), ("lomax", "lower", 1e9)]
)
def test_calibration_holds_ats0_on_its_clock(name, sides, events, clock):
    family = btbe.load_family(name)
    model = family(**family.example)
    chart = btbe.Chart(model, ats0=events * model.mean_tbe(), sides=sides, clock=clock)
    assert btbe.Chart(model, alpha=chart.alpha, sides=sides).ats(clock=clock) == pytest.approx(chart.ats0, rel=1e-8)


def test_an_infinite_mean_is_reported():
    heavy = LOMAX(scale1=10, scale2=25, shape=0.9)
    chart = btbe.Chart(heavy, ats0=1e4, sides="upper", clock="overdue")
    assert (heavy.mean_tbe(), chart.ats(clock="formula"), chart.ats(clock="elapsed")) == (math.inf,) * 3
    assert chart.ats() == pytest.approx(1e4)
    with pytest.raises(btbe.BtbeError, match=r"E\[TBE\] is infinite"):
        btbe.Chart(heavy, ats0=200)


def test_a_mean_that_is_barely_finite():
    """For a Lomax, E[y - t | t] is linear in t, so the elapsed clock has an elementary form."""
    shape, alpha = 1.001, 0.01
    chart = btbe.Chart(LOMAX(scale1=2, scale2=2, shape=shape), alpha=alpha, sides="upper")
    waits = 2 * (1 - alpha ** (1 - 1 / shape)) / (shape - 1)
    assert chart.ats(clock="elapsed") == pytest.approx((1 / (shape - 1) + waits) / (alpha * (2 - alpha)), rel=1e-7)


def test_a_signal_that_is_very_rare_keeps_its_digits():
    chart = btbe.Chart(MOBW(lambda1=1, lambda2=1, lambda12=1, eta=2), alpha=0.01, sides="upper")
    faster = {"scale1": 0.2, "shape1": 2, "scale2": 0.2, "shape2": 2, "scale12": 0.2, "shape12": 2}
    expected = chart.arl(MOBW(lambda1=25, lambda2=25, lambda12=25, eta=2))
    assert expected == pytest.approx(1e50)
    assert chart.arl(btbe.load_family("shock_weibull")(**faster)) == pytest.approx(expected, rel=1e-7)


def test_an_ats_needs_no_mpmath_where_a_branch_holds_the_log_of_the_gap(monkeypatch):
    """Freund's S does. Its waits are exponential at eta = 1, which gives the ATS in closed form."""
    monkeypatch.setattr("btbe.arithmetic.checked._precisely", lambda *_: pytest.fail("mpmath was needed"))
    model, alpha = btbe.load_family("freund_weibull")(rate1=0.5, rate2=0.3, after1=1.1, after2=0.4, eta=1), 0.01
    time = 1 / 0.8 + (1 - alpha) * (0.5 / 0.4 + 0.3 / 1.1) / 0.8
    assert btbe.Chart(model, alpha=alpha).ats(clock="elapsed") == pytest.approx(time / (alpha * (2 - alpha)), rel=1e-7)


@pytest.mark.parametrize("clock", CLOCKS[1:])
@pytest.mark.parametrize(
    ("name", "sides", "watching"),
    [
        ("gbe", "two", {}),
        ("mobw", "upper", {}),
        ("illness_death", "two", {}),
        ("freund_weibull", "lower", {}),
        ("gap_lognormal", "upper", {}),
        ("mobe", "two", {"horizon": 20}),
        ("gbe", "two", {"resolution": 1}),
        ("mobw", "two", {"horizon": 7, "resolution": 0.5}),
    ],
)
def test_the_standard_deviation_meets_a_simulation(name, sides, watching, clock):
    """Short runs tell most: a long one's standard deviation is near its mean, whatever the formula."""
    family = btbe.load_family(name)
    first, value = next(iter(family.example.items()))
    shifted = family(**family.example | {first: 1.4 * value})
    chart = btbe.Chart(family(**family.example), alpha=0.4, sides=sides, **watching)
    times = btbe.simulate(chart, shifted, runs=40_000, clock=clock, rng=len(name)).times
    squares = (times - times.mean()) ** 2
    assert abs(squares.mean() - chart.sdts(shifted, clock) ** 2) < 4 * squares.std() / math.sqrt(times.size)


@pytest.mark.parametrize("alpha", [0.3, 1e-6])
def test_standard_deviations_that_are_known_in_closed_form(alpha):
    """In control the run length is geometric. With only ties, the events are a Poisson process."""
    chart = btbe.Chart(SCENARIO_4, alpha=alpha)
    assert chart.sdts() == pytest.approx(SCENARIO_4.mean_tbe() * math.sqrt(1 - alpha) / alpha, rel=1e-7)
    ties, limit = (
        btbe.Chart(MOBE(lambda1=1e-20, lambda2=1e-20, lambda12=1), alpha=alpha, sides="upper"),
        -math.log(alpha),
    )
    # Feller's variance of the time to the first gap of that length.
    assert ties.sdts(clock="overdue") ** 2 == pytest.approx(1 / alpha**2 - 1 - 2 * limit / alpha, rel=1e-7)


def test_an_infinite_variance_is_reported():
    chart = btbe.Chart(LOMAX(scale1=1, scale2=2, shape=1.5), alpha=0.05)
    assert chart.ats(clock="elapsed") < chart.sdts(clock="elapsed") == math.inf
    assert chart.sdts(clock="overdue") < math.inf
