"""The CUSUM on stays from the command line."""

import json
import shutil

import pytest

import btbe
from btbe.charts.memory import cusum_like
from paths import DATA

GBE = ("gbe", "theta1=5", "theta2=15", "delta=0.5")


def test_a_pair_may_ask_for_it(cli, tmp_path):
    (path := tmp_path / "times.csv").write_text("x1,x2\n3,4\n300,400\n")
    result = cli("chart", path, *GBE, "--alpha", 0.05, "--cusum", "--on-stays", "--json")
    signal = next(event for event in json.loads(result.stdout)["events"] if event["signal"])
    assert (signal["signal"], signal["member"], signal["vector"]) == ("overdue", "start -> x1 longer", 2)


@pytest.mark.slow
def test_a_state_of_a_flexible_pairs_own_bank_goes_on_with_that(cli, tmp_path):
    chart = btbe.Chart.load(shutil.copy(DATA / "format3" / "flexible.json", tmp_path))
    with btbe.Monitor(cusum_like(chart, None, "overdue", 3.5, False), state=tmp_path / "state") as monitor:
        monitor.feed({"unit": 1, "event": "start", "time": 0})
    (feed := tmp_path / "feed").write_text('{"event": "tick", "time": 1e6}\n')
    result = cli("monitor", tmp_path / "flexible.json", "--cusum", "--state", tmp_path / "state", "--input", feed)
    record = json.loads(result.stdout.splitlines()[0])
    assert (record["threshold"], "->" in record["member"]) == (3.5, False)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "needs --cusum"),
        (("--cusum", "--clock", "elapsed"), "overdue clock"),
        (("--cusum", "--tuned"), "named shift"),
    ],
)
def test_options_that_do_not_go_with_it(cli, options, message):
    result = cli("ats", *GBE, "--ats0", 200, "--on-stays", *options)
    assert (result.exit_code, message in result.stderr) == (2, True)
