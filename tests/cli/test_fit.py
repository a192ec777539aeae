import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest

import btbe
from paths import DATA, EXAMPLES
from pathways import any_order, chain, repairs

EYES = (EXAMPLES / "retinopathy.csv", "--x1", "treated_months", "--x2", "untreated_months")
EYES += ("--observed1", "treated_observed", "--observed2", "untreated_observed")
ADULTS = (EXAMPLES / "aids.csv", "--x1", "infection_months", "--x2", "diagnosis_months", "--where", "group=adult")
FILES = DATA / "files"


def test_from_a_file_to_a_saved_chart(cli, tmp_path):
    out, plot = tmp_path / "chart.json", tmp_path / "qq.png"
    design = "--ats0", 3000, "--guarantee", 0.8, "--resamples", 20
    result = cli("fit", *EYES, "--family", "mobw", *design, "--out", out, "--plot", plot, "--json")
    document, chart = json.loads(result.stdout), btbe.Chart.load(out)
    assert document["loglik"] == pytest.approx(-827.1351, abs=1e-3)
    assert document["parameters"] == chart.model.parameters
    assert (document["warnings"], chart.ats0, chart._design.fit.entries["guarantee"]) == (chart.warnings, 3000, 0.8)
    assert [warning[:16] for warning in chart.warnings] == ["Out of reach: th", "The ATS rests mo"]
    assert chart.alpha < chart.model.mean_tbe() / 3000
    assert plot.read_bytes().startswith(b"\x89PNG")


def test_notes_and_warnings_go_to_standard_error(cli):
    options = "--resolution", 3, "--fix", "eta=4", "--alpha", 0.01, "--resamples", 20
    result = cli("fit", *ADULTS, "--family", "mobw", *options)
    assert all(part in result.stdout for part in ("258 vectors, rounded to 3", "fixed", "True in-control ATS"))
    assert all(part in result.stderr for part in ("kept 258", "not identified", "fits badly"))
    assert "Warning" not in result.stdout


@pytest.mark.slow
def test_auto(cli):
    document = json.loads(cli("fit", *EYES, "--json").stdout)
    assert {row["family"] for row in document["ranking"]} | {*document["left_out"]} == {
        *btbe.builtin_families(),
        "flexible",
    }
    assert (document["family"], document["resolution"]) == (document["ranking"][0]["family"], 0.01)


def test_no_convergence_is_said_and_saves_nothing(cli, tmp_path):
    data = "x1,x2\n" + "2,3\n" * 20
    assert json.loads(cli("fit", "-", "--family", "gbe", "--json", stdin=data).stdout)["converged"] is False
    result = cli("fit", "-", "--family", "gbe", "--ats0", 100, "--out", tmp_path / "chart.json", stdin=data)
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])
    assert "did not converge" in result.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ((*ADULTS, "--family", "mobw"), "--resolution"),
        ((*EYES, "--family", "gbe"), "multiples of 0.01"),
        ((*EYES, "--family", "auto", "--fix", "eta=1"), "one family"),
        ((*EYES, "--family", "mobw", "--out", "chart.json"), "--ats0"),
        ((*EYES, "--family", "mobw", "--guarantee", 0.9), "--ats0"),
        ((*EYES, "--family", "mobw", "--method", "em"), "no censoring"),
        (("data.csv", "--family", "mobw", "--ats0", 99, "--out", "data.csv"), "would be lost"),
    ],
)
def test_bad_input(cli, words, message):
    result = cli("fit", *words)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def written(folder, *columns):
    path = folder / "data.csv"
    header = ",".join(("x1", "x2", "seen1", "seen2")[: len(columns)])
    np.savetxt(path, np.transpose(columns), "%.17g", ",", header=header, comments="")
    return path


@pytest.mark.slow
def test_orders_that_are_never_shipped_give_a_saved_chart(cli, tmp_path):
    reading = "--start", "placed", "--x1", "shipped", "--x2", "delivered", "--time-unit", "days"
    out = tmp_path / "chart.json"
    result = cli(
        "fit", FILES / "cancelled_orders.csv", *reading, "--until", "2025-12-31", "--alpha", 0.02, "--out", out
    )
    assert result.exit_code == 0, result.stderr
    assert btbe.Chart.load(out).alpha == 0.02


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(14))
def test_every_fit_that_gives_a_chart_saves_loads_and_reports(cli, tmp_path, seed):
    """Each shape of data comes alone once, and then with others at random."""
    rng = np.random.default_rng(seed)
    cure, terminal, ties, zeros, rounded, censored, tiny = (np.arange(7) == seed % 7) | (
        rng.random(7) < 0.3 * (seed > 6)
    )
    count = 14 if tiny else 90
    times = rng.weibull(1.7, (2, count)) * [[10], [16]]
    times[1] = np.where(ties & (rng.random(count) < 0.2), times[0], times[1])
    times[0] *= ~(zeros & (rng.random(count) < 0.15))
    times[:, cure & (rng.random(count) < 0.25)] = np.inf
    ends = rng.uniform(8, 40, count) if censored else np.full(count, 400.0)
    ends = np.minimum(ends, times[1]) if terminal else ends
    seen, times = times <= ends, np.minimum(times, ends)
    options = ["--observed1", "seen1", "--observed2", "seen2"]
    data = written(tmp_path, *(np.round(times) if rounded or zeros else times), *seen)
    design = [*(["--resolution", 1] if rounded or zeros else []), *(["--terminal", 2] if terminal else [])]
    out, page, charts = tmp_path / "chart.json", tmp_path / "report.html", 0
    for family in ("flexible", "mobw"):
        fitted = cli(
            "fit", data, *options, *design, "--family", family, "--alpha", 0.02, "--resamples", 0, "--out", out
        )
        assert fitted.exit_code in (0, 2), fitted.exception
        if fitted.exit_code == 0:
            charts += 1
            assert btbe.Chart.load(out).model.family.name == family
            reported = cli("chart", data, *options, "--chart", out, "--report", page)
            assert reported.exit_code in (0, 1), reported.stderr
            assert f"estimated from {count} vectors" in page.read_text()
            page.unlink()
    assert charts


@pytest.mark.parametrize("family", ["flexible", "clayton_weibull", pytest.param("auto", marks=pytest.mark.slow)])
def test_a_wild_value_is_named_by_its_row(cli, family):
    result = cli("fit", FILES / "wild_value.csv", "--family", family, "--ats0", 30000, "--resamples", 0)
    assert "x1 is 45123 in row 52" in result.stderr
    assert "can be trusted" not in result.stdout
    # The other 199 reach 738.
    without, with_it = map(float, re.search(r"and (\d+), and not between \S+ and (\d+)", result.stderr).groups())
    assert 650 < without < 900 < 2000 < with_it


@pytest.mark.slow
def test_a_small_baseline_states_its_false_alarms_everywhere(cli, tmp_path):
    out, page, data = tmp_path / "chart.json", tmp_path / "report.html", FILES / "tiny40.csv"
    words = "fit", data, "--family", "clayton_weibull", "--ats0", 30000, "--resamples", 0, "--out", out
    opening, rates = cli(*words).stdout.splitlines()[0], json.loads(cli(*words, "--json").stdout)["false_alarms"]
    assert "can be trusted" not in opening
    assert re.search(r"from 1 in \d+ to 1 in \d+.*--guarantee", opening)
    assert rates["lower"] < rates["designed"] < rates["expected"] < rates["upper"]
    assert json.loads(out.read_text())["fit"]["false_alarms"] == rates
    cli("chart", data, "--chart", out, "--report", page)
    assert f"from 1 in {1 / rates['upper']:.0f} to" in page.read_text()


@pytest.mark.slow
@pytest.mark.parametrize("family", ["flexible", "gbe"])
def test_a_family_that_fails_too_is_not_proposed(cli, tmp_path, monkeypatch, family):
    """The gap is short or long by turns as the first time grows, which no family follows."""
    monkeypatch.chdir(tmp_path)
    rng = np.random.default_rng(0)
    first = rng.uniform(1, 5, 600)
    data = written(tmp_path, first, first + rng.weibull(3, 600) * np.where(first.astype(int) % 2, 1, 5))
    result = cli("fit", data, "--family", family)
    assert "fits badly" in result.stderr
    assert "--family flexible" not in result.stderr
    proposed = shlex.split(result.stdout.splitlines()[1].partition("btbe ")[2])
    assert (proposed[3], proposed[-2], cli(*proposed).exit_code) == (family, "--plot", 0)


COLON = "--stage", "t_ill", "--observed", "ill", "--stage", "t_death", "--observed", "death", "--terminal", "t_death"
CGD = "--id", "id", "--event", "event", "--time", "day", "--start", "enrolled", "--until", "followed"


@pytest.mark.parametrize(
    ("name", "options", "loglik"),
    [
        ("veteran.csv", ("--stage", "time", "--observed", "event", "--family", "weibull"), -748.0912),
        ("colon_risks.csv", (*COLON, "--family", "weibull"), -7620.8417),
        ("colon_risks.csv", (*COLON, "--family", "illness_death"), -7620.8417),
    ],
)
def test_stages_have_the_log_likelihood_that_r_gives(cli, name, options, loglik):
    assert json.loads(cli("fit", EXAMPLES / name, *options, "--json").stdout)["loglik"] == pytest.approx(
        loglik, abs=0.01
    )


def test_repeated_events_in_a_log(cli):
    """An exponential's scale is the time at risk over the number of events."""
    options = "--stage", "infection", "--repeats", "all", "--family", "exponential", "--alpha", 0.1, "--resamples", 0
    rows = json.loads(cli("fit", EXAMPLES / "cgd.csv", *CGD, *options, "--json").stdout)["transitions"]
    log = pd.read_csv(EXAMPLES / "cgd.csv")
    followed = log.groupby("id").followed.first()
    first = log[log.event == "infection"].groupby("id").day.min().reindex(followed.index).fillna(followed)
    scales = first.sum() / 44, (followed - first).sum() / 32
    assert [(row["after"], row["stage"], row["count"], row["at_risk"], row["wait"], row["fitted"]) for row in rows] == [
        (None, "infection", 44, 128, "exponential", True),
        ("infection", "infection", 32, 76, "exponential", True),
    ]
    assert [row["parameters"]["scale"] for row in rows] == pytest.approx(scales, rel=1e-5)
    assert [row["ucl"] for row in rows] == pytest.approx(np.log(20) * np.array(scales), rel=1e-5)


def test_a_pathway_is_told_in_the_users_words(cli):
    ages = np.cumsum(np.random.default_rng(0).weibull(2, (80, 2)) * 10, axis=1)
    ages[9] = ages[9, ::-1]
    data = "unit 1,x2\n" + "".join(f"{first},{second}\n" for first, second in ages)
    options = "--stage", "unit 1", "--stage", "x2", "--time-unit", "hours", "--family", "weibull", "--alpha", 0.05
    result = cli("fit", "-", *options, "--resamples", 0, stdin=data)
    assert re.search(r"start -> x2 +1 +80 +[0-9.]+ +too rare to fit", result.stdout)
    assert "Limits on the length of each stay, in hours" in result.stdout
    assert "'x2 -> unit 1' (row 11)" in result.stderr
    assert "vector" not in result.stdout + result.stderr


@pytest.mark.slow
def test_a_chart_that_could_never_signal_gives_way_to_a_cusum(cli, tmp_path):
    rng = np.random.default_rng(0)
    days = np.minimum(np.round(rng.weibull(0.4, 600) * 20_000), 90)
    data = "day,died\n" + "".join(f"{day},{int(day < 90)}\n" for day in days)
    result = cli("fit", "-", "--stage", "day", "--observed", "died", "--family", "weibull", stdin=data)
    assert "only a CUSUM would see a change.\nNext: design a CUSUM" in result.stdout
    design = "--ats0", 30_000, "--horizon", 90, "--cusum", "--out", tmp_path / "chart.json"
    cli("fit", "-", "--stage", "day", "--observed", "died", "--family", "weibull", *design, stdin=data)
    assert btbe.Cusum.load(tmp_path / "chart.json").ats0 == 30_000


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(9))
def test_every_fit_of_a_pathway_that_gives_a_chart_saves_loads_and_reports(cli, tmp_path, seed):
    """Each shape of data comes alone once, and then with others at random."""
    rng = np.random.default_rng(seed)
    shapes = (np.arange(7) == seed % 7) | (rng.random(7) < 0.4 * (seed > 6))
    cure, terminal, loop, zeros, rounded, censored, tiny = shapes
    count, truth = 9 if tiny else 70, repairs() if loop else any_order() if terminal else chain()
    log = truth.rvs(count, rng, rng.uniform(3, 40, count) if censored else 60 if loop else 400).to_frame()
    started, units = log.event == "start", log.unit - 1
    log = log[started | ~(cure & (rng.random(count) < 0.3)[units] & (log.time > 3))].copy()
    earliest = log[log.event != "start"].groupby("unit").time.transform("min")
    log.loc[earliest.index, "time"] -= earliest * (zeros & (rng.random(count) < 0.2))[units[earliest.index]]
    data, out, page, charts = tmp_path / "log.csv", tmp_path / "chart.json", tmp_path / "report.html", 0
    log.round(0 if rounded or zeros else 12).to_csv(data, index=False)
    options = ["--id", "unit", "--event", "event", "--time", "time", "--start", "start", "--until", "until"]
    options += [word for stage in truth.stages if stage in {*log.event} for word in ("--stage", stage)]
    options += ["--repeats", "all"] * truth.repeats + ["--terminal", "left"] * (
        (truth.terminal and "left" in {*log.event}) or 0
    )
    design = "--alpha", 0.02, "--resamples", 0, "--out", out, *(("--resolution", 1) if rounded else ())
    for family in ("flexible", "weibull"):
        fitted = cli("fit", data, *options, *design, "--family", family)
        assert fitted.exit_code in (0, 2), fitted.exception
        if fitted.exit_code == 0:
            charts += 1
            assert {wait.name for wait, _ in btbe.Chart.load(out).model.transitions.values()} == {family}
            reported = cli("chart", data, "--until", "until", "--chart", out, "--report", page)
            assert reported.exit_code in (0, 1), reported.stderr
            assert f"estimated from {count} units" in page.read_text()
            page.unlink()
    assert charts, fitted.stderr
