"""From a line in the log to the command, with a real monitor that is killed while all else goes wrong too."""

import collections
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule, run_state_machine_as_test

import btbe
from rotation import ROTATIONS, Log
from waiting import wait_for

# It renames each message into place, so that only whole ones are seen.
MAIL = '[ -e down ] && exit 1; cat > "draft$$" && mv "draft$$" "inbox/$(ls inbox | wc -l)-$$"'


class Service(RuleBasedStateMachine):
    """The first event has a rate of 1 and each tail is 0.05, so that it is early before 0.05 and overdue after 3."""

    def __init__(self):
        super().__init__()
        self.temporary = tempfile.TemporaryDirectory()
        self.folder, self.process, self.clock = Path(self.temporary.name), None, 0
        (self.folder / "inbox").mkdir()
        btbe.Chart(btbe.load_family("gbe")(theta1=2, theta2=2, delta=1), alpha=0.1).save(self.folder / "chart.json")
        self.expected, self.excused = [], collections.Counter()

    @initialize(naming=st.sampled_from(["numbered", "packed", "dated"]))
    def begin(self, naming):
        self.log = Log(self.folder / "events.jsonl", naming)
        self.happen("early")
        self.start()

    @rule(
        kind=st.sampled_from(["early", "held", "late", "overdue", "quiet"]),
        rotation=st.sampled_from([None, *ROTATIONS]),
    )
    def write(self, kind, rotation):
        self.happen(kind)
        if rotation:
            self.log.rotate(rotation)

    @rule(rotation=st.sampled_from(ROTATIONS), just_sent=st.booleans())
    def kill_and_rotate(self, rotation, just_sent):
        count = len(self.delivered())
        self.happen("held")
        if just_sent and not (self.folder / "down").exists():
            wait_for(lambda: len(self.delivered()) > count)
        self.kill()
        self.write("overdue", rotation)
        self.write("late", None)
        self.start()

    @rule()
    def break_or_mend_the_command(self):
        down = self.folder / "down"
        down.unlink() if down.exists() else down.touch()

    def teardown(self):
        try:
            if self.process:
                (self.folder / "down").unlink(missing_ok=True)
                self.happen("early")
                wait_for(lambda: {*self.delivered()} >= {*self.expected} and not self.status()["unsent"])
                counts = collections.Counter(self.delivered())
                assert {*counts} == {*self.expected}
                assert not counts - collections.Counter(self.expected) - self.excused
        finally:
            if self.process:
                self.process.kill()
                self.process.wait()
            self.temporary.cleanup()

    def happen(self, kind):
        unit, self.clock = f"{kind}{self.clock}", self.clock + 10
        events = {
            "early": [("both", 0.01)],
            "held": [(1, 0.01)],  # and then provisional, until the next unit comes
            "late": [("tick", 2), ("both", 0.01)],
            "overdue": [("tick", 4), ("end", 4)],
            "quiet": [("both", 1)],
        }[kind]
        if self.expected and self.expected[-1][1].startswith("held") and self.expected[-1][0] == "Early":
            self.expected.append(("Overdue", self.expected[-1][1]))  # its second event never comes
        lines = [{"unit": unit, "event": event, "time": self.clock + age} for event, age in [("start", 0), *events]]
        self.log.write("".join(json.dumps(line) + "\n" for line in lines))
        self.expected += [("Overdue" if kind == "overdue" else "Early", unit)] * (kind != "quiet")

    def start(self):
        words = ["chart.json", "--input", self.log.path, "--follow", "--state", "state", "--notify", f"sh -c '{MAIL}'"]
        command = [sys.executable, "-m", "btbe_cli", "monitor", *words]
        self.process = subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL)
        wait_for(lambda: (self.folder / "state").exists() and self.is_up_to_date())

    def is_up_to_date(self):
        assert self.process.poll() is None
        return (self.folder / "state").stat().st_size and (self.status()["clock"] or 0) >= self.clock

    def kill(self):
        """Only the alarms whose delivery the state had not yet recorded may come again."""
        self.process.kill()
        self.process.wait()
        status = self.status()
        unsent = alarms_in("\n".join(alarm["text"] for alarm in status["alarms"][: status["unsent"]]))
        self.excused.update(unsent)

    def status(self):
        return btbe.monitor_status(self.folder / "state")

    def delivered(self):
        return [alarm for path in (self.folder / "inbox").iterdir() for alarm in alarms_in(path.read_text())]


def alarms_in(text):
    """Each as its first word and its unit. One on the feed has no unit, and is never expected."""
    return re.findall(r"^(\w+)(?:: unit '(\w+)')?", text, re.MULTILINE)


@pytest.mark.slow
def test_every_alarm_is_delivered_and_twice_only_after_a_kill_before_its_record():
    run_state_machine_as_test(Service, settings=settings(max_examples=3, stateful_step_count=10))
