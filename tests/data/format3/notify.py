"""Takes each alarm of `btbe monitor` to a person once, however often the monitor or this script restarts.

Usage: tail -n +1 -F alarms.jsonl | python3 notify.py SENT.json COMMAND...

COMMAND gets one alarm on its standard input, as `mail -s btbe you@example.org` would. SENT.json remembers what has
gone. If COMMAND fails, so does this script, and its next run tries that alarm again.
"""

import json
import os
import subprocess
import sys
from pathlib import Path


def main(path: Path, command: list[str]) -> None:
    sent = json.loads(path.read_text()) if path.exists() else {"seq": 0, "provisional": []}
    for text in sys.stdin:
        try:
            record = json.loads(text)
        except ValueError:  # a line that a crash cut short, which the monitor writes again
            continue
        if not record.get("signal") or record.get("seq", float("inf")) <= sent["seq"]:
            continue
        # A provisional signal comes again with a number, and is sent only the first time.
        event = [record["unit"], record["order"], record["time"]]
        if event not in sent["provisional"]:
            subprocess.run(command, input=message(record), text=True, check=True)
            sent["provisional"] += [event] * ("seq" not in record)
        sent["seq"] = record.get("seq", sent["seq"])
        save(path, sent)


def message(record: dict[str, object]) -> str:
    """JSON keeps a unit's name on one line, whatever it holds."""
    change = record.get("member") or {"lower": "early", "upper": "late"}.get(str(record["signal"]), "overdue")
    return f"Unit {json.dumps(record['unit'])}: {change}, at {record['time']}.\n{json.dumps(record)}\n"


def save(path: Path, sent: dict[str, object]) -> None:
    with (draft := path.with_suffix(".new")).open("w") as file:
        json.dump(sent, file)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
