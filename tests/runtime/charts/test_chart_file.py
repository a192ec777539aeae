import importlib.metadata
import json
import os

import pytest

import btbe
from btbe.families import modules
from btbe_derive import Parameter, Spec, generate
from derived import family_of, family_of_file
from paths import DATA, EXAMPLES

CHART = btbe.Chart(btbe.load_family("gbe")(theta1=5, theta2=15, delta=0.5), ats0=200, sides="upper", clock="elapsed")


def test_a_chart_comes_back_whole(tmp_path):
    CHART.save(tmp_path / "chart.json")
    loaded = btbe.Chart.load(tmp_path / "chart.json")
    for name in ("model", "alpha", "ats0", "sides", "clock"):
        assert getattr(loaded, name) == getattr(CHART, name)


@pytest.mark.slow
def test_a_users_family_travels_as_its_spec(tmp_path):
    module = generate(EXAMPLES / "families" / "inverse_gaussian_frailty.toml", tmp_path)
    family = btbe.load_family(module)
    chart = btbe.Chart(family(**family.example), alpha=0.01)
    chart.save(tmp_path / "chart.json")
    module.unlink()
    assert btbe.Chart.load(tmp_path / "chart.json").second_limits(2.0, 1) == pytest.approx(chart.second_limits(2.0, 1))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 99}, "format version 99"),
        ({"format": "other"}, "not a btbe chart file"),
        ({"alpha": "0.1"}, "alpha is missing or of the wrong type"),
        ({"ats0": 5000}, "and not its ats0 of 5000"),
        ({"alpha": 1.5}, "alpha must be below 1"),
        ({"parameters": {"theta1": 5}}, "Missing parameter"),
        ({"family": {"name": str(DATA / "format1" / "gbe.py")}}, "is not built in"),
        ({"family": {"name": "m", "spec": "import os"}}, "not valid TOML"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_refused(tmp_path, change, message):
    path = tmp_path / "chart.json"
    CHART.save(path)
    path.write_text(json.dumps(json.loads(path.read_text()) | change))
    with pytest.raises(btbe.BtbeError, match=message):
        btbe.Chart.load(path)


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "chart.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(btbe.BtbeError, match="No space left"):
        CHART.save(tmp_path / "chart.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_saving_over_a_file_keeps_its_mode(tmp_path, mode):
    (path := tmp_path / "chart.json").touch()
    path.chmod(mode)
    CHART.save(path)
    assert path.stat().st_mode & 0o777 == mode


@pytest.mark.slow
def test_a_saved_family_is_the_same_family_and_keeps_its_monitor_state(tmp_path):
    family = family_of_file(EXAMPLES / "families" / "inverse_gaussian_frailty.toml")
    chart = btbe.Chart(family(**family.example), alpha=0.01)
    chart.save(tmp_path / "chart.json")
    with btbe.Monitor(chart, state=tmp_path / "state") as monitor:
        monitor.feed({"unit": "a", "event": "start", "time": 0})
    loaded = btbe.Chart.load(tmp_path / "chart.json")
    assert loaded.model == chart.model
    with btbe.Monitor(loaded, state=tmp_path / "state") as monitor:
        assert monitor.next_due == pytest.approx(max(chart.first_limits(case)[1] for case in (1, 2)))


@pytest.mark.slow
def test_a_family_is_its_law_and_not_its_text():
    def family(survival):
        return family_of(Spec("m", survival, {"a": Parameter("(0, inf)", 1)}))

    one = family("exp(-a*(x1 + x2))")
    assert one == family("1/(exp(a*x2)*exp(x1*a))")
    assert one != family("exp(-a*x1 - a^2*x2)")  # which is the same at the example


def test_the_cache_is_not_shared_between_versions_of_sympy(monkeypatch):
    before, version = modules._compiler_digest.__wrapped__(), importlib.metadata.version
    monkeypatch.setattr(importlib.metadata, "version", lambda name: "0.1" if name == "sympy" else version(name))
    assert modules._compiler_digest.__wrapped__() != before
