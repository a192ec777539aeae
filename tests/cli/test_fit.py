import json

import pytest

import btbe
from paths import EXAMPLES

EYES = (EXAMPLES / "retinopathy.csv", "--x1", "treated_months", "--x2", "untreated_months")
EYES += ("--observed1", "treated_observed", "--observed2", "untreated_observed")
ADULTS = (EXAMPLES / "aids.csv", "--x1", "infection_months", "--x2", "diagnosis_months", "--where", "group=adult")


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
