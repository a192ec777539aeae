import numpy as np
import pytest
from matplotlib.figure import Figure

import btbe
from btbe.plots.canvas import figure_bytes

GBE = btbe.load_family("gbe")
MODEL = GBE(**GBE.example)


def line(ax, label):
    return next(each for each in ax.lines if each.get_label() == label).get_xydata().tolist()


def test_each_signal_is_marked_with_its_event():
    events = btbe.Chart(MODEL, alpha=0.019, sides="upper").run([36, 3, 70], [15, 2, 49])
    ax = Figure().subplots()
    assert events.plot(ax) is ax
    assert [(text.get_text(), text.xy) for text in ax.texts] == [("2", (2, 36)), ("1", (5, 49)), ("2", (6, 70))]
    plane = events.plot_plane(Figure().subplots())
    assert line(plane, "signal at a first event") == [[70, 49]]
    assert line(plane, "signal at a second event") == [[36, 15], [70, 49]]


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
    quiet = events._run.verdicts.signal.reshape(-1, 2).max(axis=1, initial=0) == 0
    assert np.count_nonzero(shaded != quiet) <= 0.01 * count


def test_a_heavy_tail_gets_a_log_axis_and_a_lone_outlier_its_own_height():
    heavy = btbe.load_family("lomax")(scale1=1, scale2=2, shape=0.4)
    assert btbe.Chart(heavy, alpha=0.05).run(*heavy.rvs(100, rng=0)).plot(Figure().subplots()).get_yscale() == "symlog"
    ax = btbe.Chart(MODEL, ats0=100).run([3], [200]).plot(Figure().subplots())
    assert line(ax, "signal at a second event") == [[2, 200]]


def test_the_ats_is_plotted_up_to_the_shift():
    chart, shifted = btbe.Chart(MODEL, ats0=200, sides="upper"), GBE(theta1=20, theta2=15, delta=0.5)
    curve = line(chart.plot_ats(shifted, Figure().subplots()), "elapsed clock")
    np.testing.assert_allclose([curve[0], curve[-1]], [[5, 192.8], [20, 44.0]], atol=0.05)
    with pytest.raises(btbe.BtbeError, match="needs a shift"):
        chart.plot_ats(MODEL)
