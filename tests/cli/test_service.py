"""The recipe in examples/service, run as its service files say."""

import contextlib
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

from btbe.monitoring.status import status_of
from paths import DATA, EXAMPLES

SERVICE = EXAMPLES / "service"


@contextlib.contextmanager
def running(folder):
    """Both services, which are then killed as systemd would."""
    environment = os.environ | {"PATH": os.pathsep.join([str(folder), str(Path(sys.executable).parent), os.defpath])}
    commands = [re.search("ExecStart=(.*)", path.read_text())[1] for path in sorted(SERVICE.glob("*.service"))]
    processes = [
        subprocess.Popen(shlex.split(c), cwd=folder, env=environment, start_new_session=True) for c in commands
    ]
    try:
        yield
    finally:
        for process in processes:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def wait_for(condition):
    give_up = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < give_up
        time.sleep(0.05)


def test_each_alarm_is_mailed_once_across_restarts(tmp_path):
    shutil.copy(DATA / "format3" / "chart.json", tmp_path)  # in days: early before 43.5, and late after 739.5
    shutil.copy(SERVICE / "notify.py", tmp_path)
    (tmp_path / "mail").write_text("#!/bin/sh\nhead -n 1 >> inbox\n")
    (tmp_path / "mail").chmod(0o755)
    (inbox := tmp_path / "inbox").touch()
    (tmp_path / "alarms.jsonl").touch()

    def happen(*events):
        with (tmp_path / "events.jsonl").open("a") as feed:
            for unit, event, days_ago in events:
                when = (datetime.now(UTC) - timedelta(days=days_ago)).isoformat()
                print(json.dumps({"unit": unit, "event": event, "time": when}), file=feed)

    def has_sent(seq, provisional):
        sent = json.loads((tmp_path / "sent.json").read_text()) if (tmp_path / "sent.json").exists() else {}
        return sent.get("seq", 0) >= seq and len(sent.get("provisional", ())) == provisional

    happen(("stuck", "start", 900), ("early", "start", 10), ("early", 1, 9))
    with running(tmp_path):
        wait_for(lambda: has_sent(1, 1))
        assert status_of(tmp_path / "monitor.state")["running"]
    happen(("tie", "start", 8), ("tie", "both", 7))
    with running(tmp_path):
        wait_for(lambda: has_sent(3, 1))
    messages = [text.partition(",")[0] for text in inbox.read_text().splitlines()]
    assert messages == ['Unit "stuck": overdue', 'Unit "early": early', 'Unit "tie": early']
