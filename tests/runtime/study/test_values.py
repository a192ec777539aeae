"""A study's numbers, against the paper, closed forms and plain simulations."""

import math

import numpy as np
import pytest

import btbe
from paths import ROOT

GBE, MOBW = map(btbe.load_family, ("gbe", "mobw"))
INDEPENDENT = {"family": "gbe", "parameters": {"theta1": 5, "theta2": 5, "delta": 1}}
ONE_WAIT = {"transitions": [{"stage": "a", "wait": "exponential", "parameters": {"scale": 5}}]}

# The paper's ATS table, by scenario and family. GBE in scenarios 2 and 4 is from its 10,000 runs.
PRINTED = [
    [200, 110.5, 79.4, 79.7, 54.8],
    [200, 110.5, 79.4, 79.7, 54.8],
    [200, 67.0, 35.85, 40.0, 21.4, 133.6, 50.6],  # it prints 35.9, for a value on the edge of rounding
    [199.2, 115.4, 79.9, 91.5, 63.4],
    [200, 110.1, 78.6, 79.8, 54.9],
    [200, 66.9, 35.4, 40.7, 21.9, 136.0, 50.6],
    [200, 110.7, 78.4, 103.1, 80.6],
    [200, 110.7, 78.4, 103.1, 80.6],
    [200, 71.5, 37.3, 63.4, 40.5, 138.0, 51.5],
    [192.8, 108.8, 73.7, 109.5, 83.2],
    [200, 111.7, 79.1, 103.2, 80.7],
    [200, 73.8, 38.4, 63.9, 41.1, 51.5],
]


def cells(model, *charts, **settings):
    study = settings | {"model": [model], "chart": charts or [{"kind": "btbe"}]}
    return btbe.run_study(study).to_frame()


def assert_near(found, expected, errors=0):
    assert np.all(abs(found.value - expected) < 4 * np.hypot(found.stderr, errors)), (found.value, expected)


@pytest.mark.slow
def test_the_papers_table():
    found = btbe.run_study(ROOT / "examples/studies/paper_ats.toml").to_frame()
    assert found.stderr.isna().all()
    for (_, rows), printed in zip(found.groupby(["model", "family"], sort=False), PRINTED, strict=True):
        assert [*rows.value] == pytest.approx(printed, abs=0.051 if rows.clock.iloc[0] == "formula" else 0.35)


def test_a_column_of_the_papers_comparison():
    shifts = [{"factors": [2, 1]}, {"means": [20, 60]}]
    model = {"family": "gbe", "means": [5, 15], "parameters": {"delta": 0.5}, "shifts": shifts}
    found = cells(model, {"kind": "mewma", "threshold": 2.12})
    assert_near(found, [199.6, 70.7, 116.8], found.stderr)


def test_a_shift_by_means_keeps_the_shape_and_the_ties():
    model = MOBW(lambda1=0.02, lambda2=0.01, lambda12=0.01, eta=2)
    study = btbe.run_study({"alpha": 0.01, "model": [{"in_control": model, "shifts": [{"means": [7, 9]}]}]})
    rate1, rate2 = (math.pi / (2 * mean) ** 2 for mean in (7, 9))
    common = (rate1 + rate2) * 0.25 / 1.25
    expected = {"lambda1": rate1 - common, "lambda2": rate2 - common, "lambda12": common, "eta": 2}
    assert study.to_dict()["models"][0]["shifts"][0]["parameters"] == pytest.approx(expected, rel=1e-7)


def test_no_ties_is_a_rate_of_exactly_zero():
    study = btbe.run_study({"alpha": 0.01, "model": [{"family": "mobe", "means": [4e6, 5e6], "tie": 0}]})
    expected = {"lambda1": pytest.approx(1 / 4e6), "lambda2": pytest.approx(1 / 5e6), "lambda12": 0}
    assert study.to_dict()["models"][0]["parameters"] == expected


@pytest.mark.parametrize("alpha", [0.3, 0.01, 1e-9])
def test_quantiles_on_the_formula_clock_are_those_of_a_geometric_count(alpha):
    found = cells(INDEPENDENT, alpha=alpha, clock="formula", measures=[], quantiles=[0.05, 0.5, 0.95])
    counts = np.ceil(np.log1p(-found["quantile"]) / math.log1p(-alpha))
    assert found.stderr.isna().all()
    assert [*found.value] == pytest.approx([*(3.75 * counts)], rel=1e-7)


def test_quantiles_of_the_run_length_after_a_shift():
    chart, shifted = btbe.Chart(GBE(**GBE.example), alpha=0.05, sides="upper"), GBE(theta1=7, theta2=15, delta=1)
    events = chart.run(*shifted.rvs(100_000, rng=0)).to_frame()
    events = events[(events.order == 1) | events.signal.shift().isna()]  # a run starts with a new vector
    lengths = np.diff(np.flatnonzero(events.signal.notna()))
    model = {"in_control": chart.model, "shifts": [shifted]}
    found = cells(model, alpha=0.05, sides="upper", clock="formula", measures=[], quantiles=[0.3, 0.8])[2:]
    for share, count in zip(found["quantile"], np.round(found.value / shifted.mean_tbe()), strict=True):
        assert np.mean(lengths < count) - 0.01 < share < np.mean(lengths <= count) + 0.01


def test_simulated_quantiles_and_their_errors():
    """Signals of a lower chart with alpha near 1 come at the first event, after an exponential time."""
    found = cells(ONE_WAIT, alpha=1 - 1e-9, sides="lower", measures=[], quantiles=[0.1, 0.9], runs=40_000)
    share = found["quantile"]
    assert_near(found, -5 * np.log1p(-share))
    assert [*found.stderr] == pytest.approx([*(5 * np.sqrt(share / (1 - share) / 40_000))], rel=0.15)
    with pytest.raises(btbe.BtbeError, match="Raise runs"):
        cells(ONE_WAIT, alpha=0.1, measures=[], quantiles=[0.999], runs=1000)


def plain_runs(model, signal_times, runs, rng):
    """Each run's time. `signal_times` gives inf for a vector that does not signal."""
    times, going = np.zeros(runs), np.arange(runs)
    while going.size:
        x = np.array(model.rvs(going.size, rng))
        signals = signal_times(x, going)
        times[going] += np.minimum(signals, x.max(axis=0))
        going = going[signals == np.inf]
    return times


@pytest.mark.parametrize(
    ("sides", "clock"), [("two", "elapsed"), ("two", "overdue"), ("upper", "overdue"), ("lower", "overdue")]
)
def test_two_t_charts(sides, clock):
    model, shifted = (MOBW(lambda1=rate, lambda2=0.01, lambda12=0.01, eta=2) for rate in (0.03, 0.015))
    early, late = {"two": (0.1, 0.1), "upper": (0, 0.2), "lower": (0.2, 1e-300)}[sides]
    lcl, ucl = (np.sqrt(-math.log(share) / np.array([[0.04], [0.02]])) for share in (1 - early, late))

    def signal_times(x, _):
        return np.where(x < lcl, x, np.where(x > ucl, ucl if clock == "overdue" else x, np.inf)).min(axis=0)

    times = plain_runs(shifted, signal_times, 40_000, np.random.default_rng(1))
    chart = {"kind": "t_charts", "alpha": 0.2, "sides": sides, "clock": clock}
    found = cells({"in_control": model, "shifts": [shifted]}, chart, measures=["ats", "sdts"], runs=40_000)[2:]
    assert_near(found, [times.mean(), times.std()], found.stderr)


@pytest.mark.parametrize("start", ["fresh", "steady"])
def test_crosiers_mcusum(start):
    """For independent exponentials the mean and the standard deviation are both 5."""
    runs, rng, (k, h) = 20_000, np.random.default_rng(1), (0.25, 4)
    sums, shifted = np.zeros((2, runs)), GBE(theta1=12, theta2=5, delta=1)

    def signal_times(x, rows):
        total = sums[:, rows] + (x - 5) / 5
        length = np.sqrt((total**2).sum(axis=0))
        total = np.where(length <= k, 0, total * (1 - k / length))
        signals = np.sqrt((total**2).sum(axis=0)) > h
        sums[:, rows] = np.where(signals, 0, total)
        return np.where(signals, x.max(axis=0), np.inf)

    for _ in range(30 * (start == "steady")):
        signal_times(rng.exponential(5, (2, runs)), np.arange(runs))
    times = plain_runs(shifted, signal_times, runs, rng)
    chart, steady = {"kind": "mcusum", "k": k, "threshold": h}, {"warm_up": 30} if start == "steady" else {}
    found = cells(INDEPENDENT | {"shifts": [shifted]}, chart, start=start, **steady)[1:]
    assert_near(found, times.mean(), found.stderr)


def test_a_design_by_arl0():
    charts = [{"kind": "btbe"}, {"kind": "ewma", "r": 1}]
    study = btbe.run_study({"arl0": 10, "measures": ["arl"], "model": [INDEPENDENT], "chart": charts}).to_dict()
    # With r = 1 an EWMA judges each event's normal score alone.
    assert (study["designs"][0]["alpha"], study["designs"][1]["threshold"]) == pytest.approx((0.1, 1.645), rel=0.01)
    assert [cell["value"] for cell in study["cells"]] == pytest.approx([10, 10], rel=0.04)
    assert cells(INDEPENDENT, arl0=30, horizon=8, measures=["arl"]).value[0] == pytest.approx(30)


@pytest.mark.slow
@pytest.mark.parametrize("watching", [{}, {"horizon": 8}, {"resolution": 0.5}])
def test_an_arl_counts_what_a_chart_judges(watching):
    """Ties are one event. An EWMA with r = 1 has no memory, so one long series holds many runs."""
    model, limit = MOBW(lambda1=0.03, lambda2=0.01, lambda12=0.02, eta=2), 1.5
    ewma = btbe.Ewma(model, threshold=limit, r=1, **watching)
    events = ewma.run(*model.rvs(50_000, rng=1)).to_frame()
    events = events[(events.order == 1) | events.signal.shift().isna()]
    chart = {"kind": "ewma", "r": 1, "threshold": limit}
    found = cells({"in_control": model}, chart, measures=["arl"], runs=40_000, **watching)
    assert_near(found, len(events) / events.signal.count(), 2 * found.stderr)


@pytest.mark.slow
def test_the_ats_over_baselines():
    """The estimate is 5 G / n for a gamma G, so the true ATS is 5 exp(c G / n), where c = -log(alpha)."""
    size, c = 60, -math.log(0.05)
    found = cells(ONE_WAIT, alpha=0.05, sides="upper", measures=[], baselines=[size], resamples=300)
    mean, square = (5**power * (1 - power * c / size) ** -size for power in (1, 2))
    assert [*found.measure] == ["mean_ats", "sd_ats"]
    assert_near(found, [mean, math.sqrt(square - mean**2)])


@pytest.mark.slow
def test_a_simulations_own_error_is_no_spread_between_baselines():
    """An upper EWMA with r = 1 is the paper's chart, so on the same baselines the two have one spread."""
    charts = {"kind": "btbe", "alpha": 0.1}, {"kind": "ewma", "r": 1, "threshold": 1.28155}
    model = INDEPENDENT | {"known": ["delta"]}
    found = cells(model, *charts, sides="upper", measures=[], baselines=[2000], resamples=60)
    assert [*found.value[2:]] == [pytest.approx(found.value[0], rel=0.02), pytest.approx(found.value[1], rel=0.45)]


@pytest.mark.slow
def test_the_workers_do_not_change_the_result():
    charts = [{"kind": kind, "threshold": 3} for kind in ("cusum", "mcusum")] + [{"kind": "btbe", "alpha": 0.1}]
    study = {
        "model": [INDEPENDENT | {"shifts": [{"factors": [2, 1]}]}],
        "chart": charts,
        "runs": 100,
        "quantiles": [0.5],
    }
    steps = []
    assert (
        btbe.run_study(study, workers=2).to_dict()
        == btbe.run_study(study, progress=lambda *at: steps.append(at)).to_dict()
    )
    assert steps == [(done, 9) for done in range(1, 10)]
