import numpy as np
import pandas as pd
import pytest
from matplotlib.dates import num2date
from matplotlib.figure import Figure
from scipy import stats

import btbe
import pathways
from btbe.plots.canvas import figure_bytes
from btbe.reading import ReadOptions, read_vectors
from paths import DATA, EXAMPLES

GBE = btbe.load_family("gbe")
MODEL = GBE(**GBE.example)


def line(ax, label):
    return next(each for each in ax.lines if each.get_label() == label).get_xydata().tolist()


def test_each_signal_is_marked_in_the_users_words():
    frame = pd.DataFrame({"pump": ["P", "Q", "R"], "seal": [36, 3, 70], "bearing": [15, 2, 49]})
    vectors = read_vectors(frame, ReadOptions(x1="seal", x2="bearing"))
    events = btbe.Chart(MODEL, alpha=0.019, sides="upper").run(vectors.x1, vectors.x2)
    ax = Figure().subplots()
    assert events.plot(ax, vectors) is ax
    assert [(text.get_text(), text.xy) for text in ax.texts] == [("P", (2, 36)), ("R", (5, 49)), ("R", (6, 70))]
    plane = events.plot_plane(Figure().subplots(), vectors)
    assert line(plane, "bearing late") == [[70, 49]]
    assert line(plane, "seal late") == [[36, 15], [70, 49]]


def test_a_plot_runs_along_the_dates():
    options = ReadOptions(start="installed", x1="seal", x2="bearing", time_unit="days", until="2026-01-01")
    vectors = read_vectors(EXAMPLES / "running.csv", options)
    chart = btbe.Chart.load(DATA / "format3" / "chart.json")
    ax = chart.run(vectors.x1, vectors.x2, vectors.observed1, vectors.observed2).plot(Figure().subplots(), vectors)
    assert [str(num2date(x).date()) for x, _ in line(ax, "seal early")] == ["2024-07-05", "2025-01-26", "2025-10-26"]


@pytest.mark.parametrize("sides", ["upper", "lower", "two"])
def test_among_thousands_only_signals_lie_outside_the_band(sides):
    events = btbe.Chart(MODEL, alpha=0.1, sides=sides).run(*MODEL.rvs(3000, rng=0))
    ax = events.plot(Figure().subplots())
    points = np.concatenate([each.get_xydata() for each in ax.lines if each.get_label().startswith("x")])
    heights = points[np.argsort(points[:, 0]), 1]
    signal = events.to_frame().signal
    np.testing.assert_array_equal([heights < 0, heights > 1], [signal == "lower", signal == "upper"])


@pytest.mark.parametrize("count", [0, 1, 3000])
@pytest.mark.parametrize("sides", ["upper", "lower", "two"])
def test_the_shaded_region_holds_the_quiet_vectors(sides, count):
    x1, x2 = MODEL.rvs(count, rng=0)
    events = btbe.Chart(MODEL, alpha=0.1, sides=sides).run(x1, x2)
    stream, plane = Figure().subplots(1, 2)
    events.plot(stream)
    events.plot_plane(plane)
    assert figure_bytes(plane.figure).startswith(b"\x89PNG")
    shaded = sum(patch.get_path().contains_points(np.column_stack([x1, x2])) for patch in plane.patches) > 0
    quiet = events._run.judgements.signal.reshape(-1, 2).max(axis=1, initial=0) == 0
    assert np.count_nonzero(shaded != quiet) <= 0.01 * count


def test_a_heavy_tail_gets_a_log_axis_and_a_lone_outlier_its_own_height():
    heavy = btbe.load_family("lomax")(scale1=1, scale2=2, shape=0.4)
    assert btbe.Chart(heavy, alpha=0.05).run(*heavy.rvs(100, rng=0)).plot(Figure().subplots()).get_yscale() == "symlog"
    ax = btbe.Chart(MODEL, ats0=100).run([3], [200]).plot(Figure().subplots())
    assert line(ax, "x2 late") == [[2, 200]]


def test_the_ats_is_plotted_up_to_the_shift():
    chart, shifted = btbe.Chart(MODEL, ats0=200, sides="upper"), GBE(theta1=20, theta2=15, delta=0.5)
    curve = line(chart.plot_ats(shifted, Figure().subplots()), "elapsed clock")
    np.testing.assert_allclose([curve[0], curve[-1]], [[5, 192.8], [20, 44.0]], atol=0.05)
    with pytest.raises(btbe.BtbeError, match="needs a shift"):
        chart.plot_ats(MODEL)


def panels_of(events):
    figure = Figure(layout="constrained")
    ax = figure.subplots()
    assert events.plot(ax) is ax
    assert figure_bytes(figure).startswith(b"\x89PNG")
    return {panel.get_title("left").partition(":")[0]: panel for panel in figure.axes}


def test_a_run_keeps_the_names_and_dates_that_it_was_given():
    options = ReadOptions(start="installed", x1="seal", x2="bearing", time_unit="days", until="2026-01-01")
    events = btbe.Chart.load(DATA / "format3" / "chart.json").run(read_vectors(EXAMPLES / "running.csv", options))
    assert str(num2date(line(events.plot(Figure().subplots()), "seal early")[0][0]).date()) == "2024-07-05"


def test_each_stage_has_a_panel_with_its_waits_limits_and_signals():
    units = pathways.chain().rvs(200, rng=0)
    panels = panels_of(btbe.Chart(pathways.chain(), alpha=0.1).run(units))
    assert [*panels] == ["sent", "arrived", "left"]
    ages = units.to_frame().pivot_table("time", "unit", "event")
    waits, (low, high) = ages.arrived - ages.sent, stats.lognorm(0.4, scale=6).ppf([0.05, 0.95])
    np.testing.assert_allclose(line(panels["arrived"], "late"), [*waits[waits > high].items()])
    np.testing.assert_allclose(line(panels["arrived"], "early"), [*waits[waits < low].items()])
    assert {f"{low:.3g}", f"{high:.3g}"} <= {text.get_text() for text in panels["arrived"].texts}


def test_a_stage_that_comes_in_two_states_has_a_panel_for_each():
    panels = panels_of(btbe.Chart(pathways.any_order(), alpha=0.01).run(pathways.any_order().rvs(300, rng=0)))
    assert {"triage", "fluids after triage", "fluids after antibiotics", "left"} < {*panels}


@pytest.mark.parametrize(("count", "until"), [(0, 5), (1, 0), (3, 5), (2000, 30)])
def test_few_or_many_units_of_a_loop_are_drawn(count, until):
    units = pathways.repairs().rvs(count, rng=0, until=until)
    assert "failure from the start" in panels_of(btbe.Chart(pathways.repairs(), alpha=0.01).run(units))
    ax = btbe.Ewma(pathways.repairs(), threshold=2).run(units).plot(Figure().subplots())
    assert ax.get_title("left").endswith(f"in {count:,} units")


def test_a_pathway_has_no_plane():
    with pytest.raises(btbe.BtbeError, match="plane plot is for a pair of times"):
        btbe.Chart(pathways.chain(), alpha=0.01).run(pathways.chain().rvs(3, rng=0)).plot_plane()
