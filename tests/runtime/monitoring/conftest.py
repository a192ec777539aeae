import numpy as np
import pytest

import btbe


@pytest.fixture(scope="session")
def chart():
    """Independent exponentials: the first event's rate is 1, the second's 1/2, and each tail is 0.05."""
    return btbe.Chart(btbe.load_family("gbe")(theta1=2, theta2=2, delta=1), alpha=0.1)


@pytest.fixture(scope="session")
def line():
    return lambda unit, event, time: {"unit": unit, "event": event, "time": time}


@pytest.fixture(scope="session")
def replay():
    def run(chart, lines, **options):
        monitor = btbe.Monitor(chart, **options)
        return monitor.feed(*lines) + monitor.finish()

    return run


@pytest.fixture(scope="session")
def numbered():
    """The verdicts of several runs, each once. A repeat must equal its original."""

    def collect(records):
        found = {}
        for record in ({key: value for key, value in each.items() if key != "state"} for each in records):
            if "seq" in record:
                assert found.setdefault(record["seq"], record) == record
        return [found[seq] for seq in sorted(found)]

    return collect


@pytest.fixture
def path(tmp_path):
    return tmp_path / "state"


@pytest.fixture(scope="session")
def charts(chart):
    """Each kind of judge that a feed's faults could upset."""
    model = btbe.load_family("mobw")(lambda1=0.3, lambda2=0.2, lambda12=0.1, eta=1.5)
    return {
        "limits": chart,
        "horizon": btbe.Chart(model, alpha=0.2, horizon=2, terminal=2),
        "ewma": btbe.Ewma(model, threshold=1.5),
        "calendar": btbe.Cusum(model, threshold=1.5, clock="overdue"),
        "calendar, horizon": btbe.Cusum(model, threshold=1, clock="overdue", horizon=2, terminal=2, resolution=0.125),
    }


@pytest.fixture(scope="session")
def fleet(line):
    """Good lines in order, of units that overlap. Times are in eighths, so that many lines share one."""

    def make(count, seed):
        rng, lines = np.random.default_rng(seed), []
        for unit, start in enumerate((rng.integers(4 * count, size=count) / 8).tolist()):
            x1, x2 = (np.ceil(rng.exponential(16, 2)) / 8).tolist()
            lines += [line(unit, "start", start), line(unit, 1, start + x1), line(unit, 2, start + x2)]
        return sorted(lines, key=lambda each: each["time"])

    return make


@pytest.fixture(scope="session")
def traffic(line):
    """Coarse times, so that many lines share one, and a few ids that are used again, so that many lines are bad."""

    def make(count, seed, units=12):
        rng = np.random.default_rng(seed)
        times = np.cumsum(rng.random(count) < 3 / units) / 4 + rng.choice([0, -2, 3], count, p=[0.96, 0.02, 0.02])
        events = ["start", "start", "start", 1, 1, 2, 2, "both", "end", "tick"]
        names, picks = rng.integers(units, size=count).tolist(), rng.integers(len(events), size=count)
        return [line(name, events[pick], time) for name, pick, time in zip(names, picks, times.tolist(), strict=True)]

    return make
