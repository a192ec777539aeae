import json
import subprocess
import sys

import pytest

import btbe
from paths import DATA, EXAMPLES

GBE = ("gbe", "theta1=5", "theta2=15", "delta=0.5")
UPPER = ("--ats0", 200, "--sides", "upper")
VECTORS = "x1,x2\n36,15\n3,2\n70,49\n"


def document(result):
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout, parse_constant=pytest.fail)


def test_families(cli):
    families = document(cli("families", "--json"))["families"]
    assert len(families) == 19
    assert all(family["description"] for family in families)
    assert "lambda12 in [0, inf)" in cli("families").stdout


@pytest.mark.slow
def test_derive_writes_a_module_that_the_other_commands_take(cli, tmp_path):
    result = cli("derive", DATA / "specs" / "gumbel_a.toml", "--out", tmp_path, "--json")
    methods = {quantity["name"]: quantity["method"] for quantity in document(result)["quantities"]}
    assert (methods["second_limit_1"], methods["first_limit_1"]) == ("closed form", "numeric")
    limits = cli("limits", tmp_path / "gumbel_a.py", "theta1=5", "theta2=15", "delta=0", "--alpha", 0.1, "--json")
    assert document(limits)["order_probability"] == pytest.approx({"1": 0.75, "2": 0.25})


def test_derive_shows_text_or_latex(cli):
    assert "UCL2_1(t) = t - log(upper)/(lambda2 + lambda12)" in cli("derive", "--show", "mobe").stdout
    assert r"\begin{align*}" in cli("derive", "mobe", "--show", "latex").stdout


def test_limits_prints_the_true_ats_beside_the_nominal(cli):
    found = document(cli("limits", *GBE, *UPPER, "--at", 0.2, 3, "--json"))
    assert found["in_control_ats"] == pytest.approx({"nominal": 200, "elapsed": 192.8}, abs=0.05)
    assert found["first_limits"]["1"] == pytest.approx({"lcl": 0, "ucl": 15.494}, abs=5e-4)
    assert [(row["first"], row["at"]) for row in found["second_limits"]] == [(1, 0.2), (1, 3), (2, 0.2), (2, 3)]
    assert "200 nominal, 192.757" in cli("limits", *GBE, *UPPER).stdout


def test_ats_after_a_shift(cli, tmp_path):
    found = document(
        cli("ats", *GBE, "--shift", "theta1=20", "theta2=60", *UPPER, "--json", "--plot", tmp_path / "a.svg")
    )
    assert found["ats"] == pytest.approx({"formula": 86.2, "elapsed": 61.2, "overdue": 39.3}, abs=0.05)
    assert list(found["sdts"]) == list(found["ats"]) and found["no_sdts"] is None
    assert "<svg" in (tmp_path / "a.svg").read_text()


def test_ats_under_another_family_with_no_mean(cli):
    words = ("ats", *GBE, *UPPER, "--shift-family", "lomax", "--shift", "scale1=5", "scale2=5", "shape=0.5")
    assert document(cli(*words, "--json"))["ats"]["elapsed"] == "inf"
    assert "infinite" in cli(*words).stdout


def test_ats_of_the_cusum_told_the_shift(cli):
    mobw = ("mobw", "lambda1=0.031416", "lambda2=0.031416", "lambda12=0", "eta=2", "--ats0", 200)
    found = document(cli("ats", *mobw, "--cusum", "--tuned", "--shift", "lambda1=0.12566", "--json"))
    assert found["ats"]["elapsed"] == pytest.approx(18, rel=0.05)
    assert 0 < found["stderr"] < 0.3


def test_chart_gives_the_rows_of_the_frame(cli, tmp_path):
    found = document(cli("chart", "-", *GBE, *UPPER, "--json", "--plot", tmp_path / "a.png", stdin=VECTORS))
    assert list(found["events"][0]) == ["vector", "order", "first", "value", "lcl", "ucl", "signal", "stage", "after"]
    assert [event["signal"] for event in found["events"]] == [None, "upper", None, None, "upper", "upper"]
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_chart_with_a_cusum_names_the_member(cli):
    result = cli("chart", "-", *GBE, "--ats0", 60, "--cusum", stdin="x1,x2\n" + "20,15\n" * 9)
    assert "x1 longer" in result.stdout


def test_the_case_study_from_file_to_signals(cli, tmp_path):
    columns = ("--x1", "infection_months", "--x2", "diagnosis_months")
    adults = (EXAMPLES / "aids.csv").read_text().replace("1,adult,0,60\n", "")
    design = ("--ats0", 2500, "--resamples", 0, "--out", tmp_path / "chart.json")
    assert cli("fit", "-", "--family", "mobw", "--where", "group=adult", *columns, *design, stdin=adults).exit_code == 0
    result = cli("chart", EXAMPLES / "aids.csv", "--chart", tmp_path / "chart.json", "--where", "group=child", *columns)
    signals = [line.split() for line in result.stdout.splitlines() if " early " in line or " late " in line]
    assert [words[1] for words in signals if words[0].isdigit()] == ["259", "292", "293", "294", "295"]
    assert "fits badly" in result.stderr


@pytest.mark.slow
def test_rounded_in_control_data_is_not_called_changed(cli, tmp_path):
    x1, x2 = btbe.load_family("gbe")(theta1=5, theta2=15, delta=0.5).rvs(60, rng=3)
    data = "x1,x2\n" + "".join(f"{a:.0f},{b:.0f}\n" for a, b in zip(x1, x2, strict=True))
    design = ("--ats0", 500, "--resamples", 0, "--out", tmp_path / "chart.json")
    assert (
        "early side, because of the resolution of 1"
        in cli("fit", "-", "--family", "gbe", "--resolution", 1, *design, stdin=data).stderr
    )
    result = cli("chart", "-", "--chart", tmp_path / "chart.json", stdin=data)
    assert "No sign of a change" in result.stdout
    assert ("a tie" in result.stderr, "Out of reach" in result.stderr) == (False, True)
    assert "Out of reach" not in cli("chart", "-", "--chart", tmp_path / "chart.json", "--cusum", stdin=data).stderr
    assert (
        "other way round"
        in cli("chart", "-", "--chart", tmp_path / "chart.json", "--x1", 2, "--x2", 1, stdin=data).stderr
    )
    assert "row 9," in cli("fit", "-", "--family", "gbe", stdin=data).stderr


@pytest.mark.parametrize(
    ("words", "stdin", "message"),
    [
        (("limits", *GBE, "--ats0", 5), None, "too small"),
        (("limits", *GBE), None, "--ats0"),
        (("limits", "gbe", "theta1", "--ats0", 200), None, "NAME=VALUE"),
        (("limits", *GBE, "delta=0.4", "--ats0", 200), None, "twice"),
        (("limits", *GBE[:3], "delta=half", "--ats0", 200), None, "must be a number"),
        (("limits", *GBE, *UPPER, "--at", -1), None, "negative"),
        (("limits", "nowhere.toml", *UPPER), None, "Cannot read"),
        (("limits", DATA / "specs" / "invalid" / "never_fails.toml", *UPPER), None, "mass at infinity"),
        (("ats", *GBE, *UPPER, "--shift", "theta=1"), None, "Unknown parameter 'theta'"),
        (("ats", *GBE, "--alpha", 0.1, "--cusum"), None, "no alpha"),
        (("chart", "-", *GBE, *UPPER), "x1,x2\n1,2\n-3,4\n", "3"),
        (("chart", "-", *GBE, *UPPER, "--plot", "a.doc"), VECTORS, ".png"),
        (("chart", "a.csv", *GBE, *UPPER, "--report", "a.csv"), None, "would be lost"),
        (("chart", "-"), VECTORS, "--chart"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(cli, words, stdin, message):
    result = cli(*words, "--json", stdin=stdin)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_users_text_stays_text_in_the_terminal(cli):
    result = cli("chart", "-", *GBE, *UPPER, stdin="id,x1,x2\n[red]a\u202e[/b],70,49\n")
    assert r"[red]a\u202e[/b]" in result.stdout


def test_a_closed_pipe_is_not_a_failed_claim():
    with subprocess.Popen(
        [sys.executable, "-m", "btbe_cli", "families"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)
