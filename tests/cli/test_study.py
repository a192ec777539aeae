"""btbe study: its file, its refusals, and the forms of its tables."""

import csv
import json
import tomllib

import pytest

import btbe
from paths import ROOT

MODEL = '[[model]]\nfamily = "gbe"\nparameters = { theta1 = 5, theta2 = 15, delta = 0.5 }\n'
SMALL = f"""
title = "50% & $more$"
alpha = 0.05
sides = "upper"
runs = 200
{MODEL}name = "=cmd() \\\\input{{x}} \\u001b[2J"
shifts = [
    {{ factors = [2, 1] }},
    {{ parameters = {{ delta = 1 }} }},
    {{ family = "lomax", parameters = {{ scale1 = 5, scale2 = 5, shape = 0.5 }} }},
]
[[chart]]
kind = "btbe"
[[chart]]
kind = "t_charts"
"""


@pytest.fixture
def study(tmp_path):
    def written(text):
        (path := tmp_path / "study.toml").write_text(text)
        return path

    return written


def test_every_form_holds_the_same_values_and_names_stay_text(cli, study, tmp_path):
    files = {name: tmp_path / f"out.{name}" for name in ("csv", "latex")}
    options = [word for name, path in files.items() for word in (f"--{name}", path)]
    shown = cli("study", study(SMALL), "--workers", 1, *options)
    document = json.loads(cli("study", study(SMALL), "--workers", 1, "--json").stdout)
    rows, latex = [*csv.DictReader(files["csv"].open(encoding="utf-8-sig"))], files["latex"].read_text("ascii")

    gbe = btbe.load_family("gbe")
    exact = btbe.Chart(gbe(**gbe.example), alpha=0.05, sides="upper").ats(
        gbe(theta1=10, theta2=15, delta=0.5), "elapsed"
    )
    assert (document["cells"][1]["value"], float(rows[1]["value"])) == pytest.approx((exact, exact))
    assert f"{exact:.1f}" in shown.stdout and f"& {exact:.1f} &" in latex
    # After the last shift the mean is infinite, which only the exact chart can say.
    assert [cell["value"] for cell in document["cells"][3::4]] == ["inf", None]
    assert "$\\infty$ & *" in latex and "infinite mean" in shown.stderr

    assert "\x1b" not in shown.stdout and rows[0]["model"].startswith("'=cmd()")
    assert "\\input" not in latex and r"50\% \& \$more\$" in latex


@pytest.mark.slow
def test_the_figure_has_a_panel_for_each_direction():
    found = btbe.run_study(tomllib.loads(SMALL))
    panels, values = found.plot().axes, found.to_frame().value
    assert [ax.get_xlabel() for ax in panels] == ["factor on the mean of x1", "delta", ""]
    assert panels[0].lines[0].get_xydata().tolist() == [[1, values[0]], [pytest.approx(2), values[1]]]
    assert panels[1].lines[1].get_xydata().tolist() == [[0.5, values[4]], [1, values[6]]]


def test_a_pathway_is_shifted_by_its_parameters(cli, study):
    text = """
    ats0 = 500
    sides = "upper"
    [[model]]
    transitions = [{ stage = "a", wait = "exponential", parameters = { scale = 5 } }]
    shifts = [{ parameters = { "start -> a: scale" = 10 } }]
    """
    cells = json.loads(cli("study", study(text), "--json").stdout)["cells"]
    assert [cell["value"] for cell in cells] == pytest.approx([500, 100])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ats0 = ", "not valid TOML"),
        ("ats0 = 200", "'model' is missing"),
        (MODEL, "designed by one of ats0, arl0, alpha"),
        (f"ats0 = 200\narl0 = 20\n{MODEL}", "not by ats0 and arl0"),
        (f"ats = 200\n{MODEL}", "Did you mean 'ats0'"),
        (f"ats0 = 200\n{MODEL}runs = 5", "belongs at the top"),
        (f"ats0 = 1\n{MODEL}", "ATS0 = 1 is too small"),
        (f"ats0 = 200\n{MODEL}{MODEL}", "two models are called"),
        ('ats0 = 200\n[model]\nfamily = "gbe"', "double brackets"),
        ('ats0 = 200\n[[model]]\nfamily = "module.py"', "would be run"),
        (f"ats0 = 200\n{MODEL}shifts = [{{ parameters = {{ theta1 = \"__import__('os')\" }} }}]", "must be one number"),
        (f"ats0 = 200\n{MODEL}shifts = [{{ means = [5] }}]", "shift 1: means must be two positive"),
        (f"ats0 = 200\n{MODEL}shifts = [{'{ factors = [2, 2] },' * 5000}]", "the limit is 5,000"),
        (f'ats0 = 200\n{MODEL}[[chart]]\nkind = "mewma"\nsides = "upper"', "unknown key 'sides'"),
        (f'ats0 = 200\n{MODEL}[[chart]]\nkind = "mewma"\nclock = "overdue"', "clock must be one of 'elapsed'"),
        (f'ats0 = 200\nhorizon = 9\n{MODEL}[[chart]]\nkind = "t_charts"', "no horizon"),
        ('ats0 = 200\n[[model]]\nfamily = "gbe"\nmeans = [5, 5]', "3 are left to find"),
        ('ats0 = 200\n[[model]]\nfamily = "gbe"\nmeans = [5, 5]\nparameters = { theta1 = 5 }', "do not settle"),
        # The paper prints this one with a negative rate.
        (
            'ats0 = 200\n[[model]]\nfamily = "mobw"\nmeans = [2.5, 15]\ntie = 0.1\nparameters = { eta = 2 }',
            "no values of",
        ),
    ],
    ids=lambda text: text[-30:],
)
def test_a_bad_study_is_refused_with_its_cause(cli, study, text, message):
    result = cli("study", study(text), "--workers", 1)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


def test_the_study_is_never_overwritten(cli, study):
    path = study(SMALL)
    assert cli("study", path, "--latex", path).exit_code == 2 and path.read_text() == SMALL


@pytest.mark.slow
@pytest.mark.parametrize("name", ["paper_comparison", "t_charts", "memory", "cusum_tuned"])
def test_the_shipped_studies_are_well_formed(name):
    from btbe.study.plan import read_plan

    assert all(len(each.shifts) > 1 for each in read_plan(ROOT / f"examples/studies/{name}.toml").scenarios)
