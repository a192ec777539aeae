"""The service file in examples/service, run as it says, and the script that release 2's users have copied."""

import contextlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

import btbe
from paths import DATA, EXAMPLES
from waiting import wait_for


@contextlib.contextmanager
def running(folder):
    """The service, which is then stopped as systemd would."""
    environment = os.environ | {"PATH": os.pathsep.join([str(folder), str(Path(sys.executable).parent), os.defpath])}
    text = (EXAMPLES / "service" / "btbe-monitor.service").read_text()
    command = shlex.split(re.search("ExecStart=(.*)", text)[1])
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL) as process:
        try:
            yield
        finally:
            process.terminate()
    assert f"SuccessExitStatus={process.returncode}\n" in text


@pytest.mark.slow
def test_each_alarm_is_mailed_once_across_a_restart_and_a_rotation(tmp_path):
    shutil.copy(DATA / "format3" / "chart.json", tmp_path)  # in days: early before 43.5, and late after 739.5
    (tmp_path / "mail").write_text("#!/bin/sh\ncat >> inbox\n")
    (tmp_path / "mail").chmod(0o755)
    (inbox := tmp_path / "inbox").touch()

    def happen(*events):
        with (tmp_path / "events.jsonl").open("a") as feed:
            for unit, event, days_ago in events:
                when = (datetime.now(UTC) - timedelta(days=days_ago)).isoformat()
                print(json.dumps({"unit": unit, "event": event, "time": when}), file=feed)

    def mailed():
        return re.findall(r"^(\w+): unit '(\w+)'", inbox.read_text(), re.MULTILINE)

    happen(("stuck", "start", 900), ("early", "start", 10), ("early", 1, 9))
    with running(tmp_path):
        wait_for(lambda: len(mailed()) == 2)
        assert btbe.monitor_status(tmp_path / "monitor.state")["running"]
    happen(("tie", "start", 8))
    (tmp_path / "events.jsonl").rename(tmp_path / "events.jsonl.1")
    happen(("tie", "both", 7))
    with running(tmp_path):
        wait_for(lambda: len(mailed()) >= 3)
    assert mailed() == [("Overdue", "stuck"), ("Early", "early"), ("Early", "tie")]
    assert len(inbox.read_text().splitlines()) == 3


def test_a_copy_of_the_script_of_release_2_still_sends_each_alarm(cli, tmp_path):
    words = ["monitor", DATA / "files" / "pumps.json", "--state", tmp_path / "state", "--signals-only"]
    output = cli(*words, "--input", DATA / "feeds" / "late_early.jsonl").stdout
    script = [sys.executable, DATA / "format3" / "notify.py", tmp_path / "sent.json", "head", "-n", "1"]
    sent = subprocess.run(script, input=2 * output, capture_output=True, text=True, check=True).stdout
    assert sent == 'Unit "A": early, at 2026-01-08.\n'
