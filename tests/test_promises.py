"""What users wrote against a release, or stored with one, keeps working."""

import dataclasses
import inspect
import math
import pickle
import shutil

import pytest
import typer

import btbe
import btbe.reading
import btbe_derive
from btbe_cli.main import app
from paths import DATA

GBE = btbe.load_family("gbe")


def call(name, function):
    parameters = inspect.signature(function).parameters.values()
    parameters = [p.replace(annotation=p.empty) for p in parameters if p.name != "self"]
    shown = [p.replace(default=...) if callable(p.default) and p.default is not p.empty else p for p in parameters]
    return f"{name}{inspect.Signature(shown)}"


def members(name, kind, instance=None):
    fields = [field.name for field in dataclasses.fields(kind)] if dataclasses.is_dataclass(kind) else []
    for member in sorted({*dir(instance or kind), *fields} - set(dir(list))):
        if not member.startswith("_"):
            value = getattr(kind, member, None)
            yield call(f"{name}.{member}", value) if inspect.isroutine(value) else f"{name}.{member}"


def interface():
    model = GBE(**GBE.example)
    # Users get these from other calls and never construct them.
    results = {
        "Family": GBE,
        "Model": model,
        "Events": btbe.Chart(model, alpha=0.1).run([1], [2]),
        **dict.fromkeys(("AdjustedModel", "Fit", "RunTimes", "Study", "ClaimResult", "Derivation", "Vectors", "Units")),
    }
    for package in (btbe, btbe.reading, btbe_derive):
        for name in package.__all__:
            value, full = getattr(package, name), f"{package.__name__}.{name}"
            made = inspect.isclass(value) and name not in (*results, "BtbeError")
            yield call(full, value) if inspect.isfunction(value) or made else full
            if inspect.isclass(value) and name != "BtbeError":
                yield from members(full, value, results.get(name))
    yield from members("MemoryEvents", type(btbe.Cusum(model, threshold=3).run([1], [2])))
    yield call("btbe.datasets.aids", btbe.datasets.aids)
    for name, command in typer.main.get_command(app).commands.items():
        for parameter in command.params:
            yield f"btbe {name} {parameter.opts[0] if parameter.opts[0].startswith('-') else parameter.name.upper()}"


def test_the_public_names_arguments_and_flags():
    """A line may be added to interface.txt, or gain a last optional argument. None may be removed."""
    assert sorted(interface()) == (DATA / "interface.txt").read_text().splitlines()


def test_a_module_of_format_1():
    model = btbe.load_family(DATA / "format1" / "gbe.py")(theta1=5, theta2=15, delta=0.5)
    chart = btbe.Chart(model, alpha=0.02, sides="upper")
    assert chart.second_limits(3.0, 1)[1] == pytest.approx(43.949871884782, rel=1e-11)
    assert chart.ats(model.family(theta1=7.5, theta2=15, delta=0.5), "elapsed") == pytest.approx(181.855846)
    assert btbe.fit(model.family, *model.rvs(2000, rng=0)).parameters == pytest.approx(dict(model.parameters), rel=0.1)


def test_a_chart_file_of_format_1():
    chart = btbe.Chart.load(DATA / "format1" / "chart.json")
    assert (chart.model, chart.ats0, chart.sides) == (GBE(theta1=5, theta2=15, delta=0.5), 200, "upper")
    assert chart.first_limits(1) == pytest.approx((0, 15.494), abs=5e-4)


def test_a_fitted_chart_file_of_format_1_with_a_users_family(cli, tmp_path):
    path = DATA / "format1" / "fitted.json"
    model = btbe.Chart.load(path).model
    rates = sum(model.parameters[name] for name in ("lambda1", "lambda2", "lambda12"))
    assert model.sf(50, 50) == pytest.approx(math.exp(-rates * 50 ** model.parameters["eta"]))
    assert cli("chart", "-", "--chart", path, "--report", tmp_path / "r.html", stdin="x1,x2\n12,78\n").exit_code == 0
    assert "estimated from 258 vectors" in (tmp_path / "r.html").read_text()


def test_a_module_and_charts_of_format_2():
    family = btbe.load_family(DATA / "format2" / "illness_death.py")
    chart = btbe.Chart(family(**family.example), alpha=0.02)
    assert chart.first_limits(2) == pytest.approx((0.20015747673, 21.240066212), rel=1e-9)

    chart, cusum = (btbe.Chart.load(DATA / "format2" / name) for name in ("chart.json", "cusum.json"))
    assert (chart.terminal, chart.first_limits(2)) == (2, pytest.approx((0, math.log(100) / 0.4)))
    assert (cusum.threshold, cusum.model.parameters["scale3"], cusum.shifted.parameters["scale3"]) == (3, 3.8, 1.9)


def test_a_chart_of_format_3():
    chart = btbe.Chart.load(DATA / "format3" / "chart.json")
    assert (chart.time_unit, chart.first_limits(1)) == ("days", (43.5, 739.5))


def test_a_monitor_state_of_format_2(tmp_path):
    """It was left after a first event at 5."""
    ewma, state = (
        btbe.Chart.load(DATA / "format2" / "ewma.json"),
        shutil.copy(DATA / "format2" / "monitor.state", tmp_path),
    )
    with btbe.Monitor(ewma, state=state) as monitor:
        [record] = monitor.feed({"unit": "a", "event": 2, "time": 12})
    assert (record["seq"], record["statistic"]) == (2, pytest.approx(ewma.run(5, 12).to_frame().statistic[1]))


@pytest.mark.parametrize("family", ["gbe", "flexible"])
def test_a_fit_can_be_pickled(family):
    fit = btbe.fit(family, *GBE(**GBE.example).rvs(100, rng=0), resolution=0.5)
    summary = fit.summary()
    assert pickle.loads(pickle.dumps(fit)).summary() == summary


def test_a_monitor_state_of_format_3(tmp_path):
    """It had read five lines with a lateness of 2, and so holds two of them back."""
    cusum, folder = btbe.Chart.load(DATA / "format3" / "cusum.json"), DATA / "format3"
    lines = (folder / "events.jsonl").read_text().splitlines()
    with btbe.Monitor(cusum, state=shutil.copy(folder / "monitor.state", tmp_path), lateness=2) as monitor:
        records = monitor.feed(*lines[5:])
    assert records == [*map(pytest.approx, btbe.Monitor(cusum, lateness=2).feed(*lines))]
    assert [record["signal"] for record in records] == [None, None, None, "overdue", None]


def test_a_module_of_format_3():
    model = btbe.load_family(DATA / "format3" / "pareto1.py")(scale1=2, scale2=2.5, shape=3.5)
    assert btbe.Chart(model, alpha=0.02).second_limits(2.2, 1) == pytest.approx((2.5061487357, 7.4020383561))


def test_a_flexible_chart_and_pickle_of_format_3():
    """The values are those that the release which stored them gave."""
    chart = btbe.Chart.load(DATA / "format3" / "flexible.json")
    assert pickle.loads((DATA / "format3" / "flexible.pickle").read_bytes()) == chart.model
    assert (*chart.first_limits(1), *chart.second_limits(1.3, 1), *chart.second_limits(4.0, 2)) == pytest.approx(
        (0.013803071828326, 23.679122890893, 1.3736524093301, 44.055513616756, 4.0045985363048, 14.413228501535),
        rel=1e-10,
    )
    assert chart.model.sf(2, 3) == pytest.approx(0.66282440310233, rel=1e-10)
