import json
import tomllib

import pytest

from btbe_derive.claims.checker import SHIPPED
from paths import EXAMPLES

EXAMPLE = EXAMPLES / "claims.toml"


def _file(tmp_path, expression, extra=""):
    path = tmp_path / "claims.toml"
    head = '[[claim]]\nname = "[bold]mine\\u001b"\nfamily = "lomax"\nquantity = "mean_x1"\n'
    path.write_text(f'{head}expression = "{expression}"\n{extra}')
    return path


def test_the_example_as_text(cli):
    done = cli("verify", EXAMPLE)
    assert done.exit_code == 0
    assert "The right expression is t - log(alpha)/(lambda2 + lambda12)" in done.stdout
    assert "2 proved, 1 agree, 1 refuted." in done.stdout


def test_the_example_as_json(cli):
    claims = json.loads(cli("verify", EXAMPLE, "--json").stdout)["claims"]
    assert [claim["verdict"] for claim in claims] == ["proved", "refuted", "agrees", "proved"]
    assert claims[0]["name"] == "MOBE second limit"
    assert claims[1]["counterexample"]["lambda12"] > 0


@pytest.mark.parametrize(
    ("expression", "expect", "status"),
    [
        ("scale1", "", 1),
        ("scale1", 'expect = "refuted"', 0),
        ("scale1/2", 'expect = "refuted"', 1),
        ("scale1/2", 'expect = "agrees"', 0),
        ("scale1/2*(sin(shape)^2 + cos(shape)^2)", 'expect = "proved"', 1),
    ],
)
def test_the_exit_status_follows_the_expected_verdict(cli, tmp_path, expression, expect, status):
    path = _file(tmp_path, expression, f"parameters = {{ shape = 3 }}\n{expect}")
    assert cli("verify", path).exit_code == cli("verify", path, "--json").exit_code == status


def test_an_infinite_right_value_is_strict_json_and_a_name_stays_text(cli, tmp_path):
    path = _file(tmp_path, "scale1/(shape - 1)")
    assert json.loads(cli("verify", path, "--json").stdout)["claims"][0]["right_value"] == "inf"
    assert "[bold]mine\\x1b" in cli("verify", path).stdout


def test_a_missing_file_is_bad_input(cli, tmp_path):
    done = cli("verify", tmp_path / "none.toml", "--json")
    assert (done.exit_code, done.stdout) == (2, "")
    assert "Cannot read the claim file" in done.stderr


@pytest.mark.slow
def test_a_shipped_set_is_run_by_its_name(cli, monkeypatch):
    margins = [path for path in SHIPPED["catalogue"] if path.stem == "margins"]
    monkeypatch.setitem(SHIPPED, "catalogue", margins)
    done = cli("verify", "catalogue")
    assert done.exit_code == 0
    assert "R package" in done.stdout
    assert "Did you mean 'catalogue'?" in cli("verify", "catalog").stderr


def test_the_catalogue_credits_each_formula_and_has_the_examples_own_specs():
    claims = [claim for path in SHIPPED["catalogue"] for claim in tomllib.loads(path.read_text("utf-8"))["claim"]]
    assert len(claims) >= 40
    assert all(claim["source"] for claim in claims)
    for spec in (SHIPPED["catalogue"][0].parent / "families").iterdir():
        assert spec.read_bytes() == (EXAMPLE.parent / "families" / spec.name).read_bytes()
