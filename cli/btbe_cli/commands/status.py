"""btbe status"""

from pathlib import Path
from typing import Annotated, Any

import typer

from btbe_cli.options import Json
from btbe_cli.output import print_json, print_table, say

_MOST_ROWS = 50


def status(
    state: Annotated[Path, typer.Argument(metavar="STATE", help="The file that `btbe monitor --state` keeps.")],
    json: Json = False,
) -> None:
    """Show a monitor's clock, its counts, and the units in flight by deadline. The monitor may be running.

    Example: btbe status monitor.state
    """
    from btbe.monitoring.status import status_of

    found = status_of(state)
    if json:
        print_json(found)
        return
    units, clock = found["units"], found["clock"]
    running = "A monitor is running on this state." if found["running"] else "No monitor is running on this state."
    say(f"{running} {'Its clock has not started.' if clock is None else f'Its clock stands at {clock}.'}")
    say(f"Verdicts: {found['verdicts']:,}. Signals: {found['signals']:,}. Refused lines: {found['refused']:,}.")
    if found["uncounted"]:
        say(f"The last two counts begin after verdict {found['uncounted']:,}, since an earlier btbe kept neither.")
    if found["held_back"]:
        say(f"Lines held back by --lateness: {found['held_back']:,}, up to {found['latest']}.")
    say(f"Units in flight: {len(units):,}, of which overdue: {sum(unit['overdue'] for unit in units):,}.")
    if units:
        say("")
        print_table(["unit", "started", "awaiting", "deadline", ""], map(_row, units[:_MOST_ROWS]))
    if len(units) > _MOST_ROWS:
        say(f"These are the first {_MOST_ROWS}. --json lists them all.")


def _row(unit: dict[str, Any]) -> list[str]:
    awaiting = " or ".join(unit["awaits"]) or "nothing"
    if "first" in unit:  # a pair's
        awaiting = f"event {3 - unit['first']}" if unit["first"] else "either event"
    state = "overdue" if unit["overdue"] else ""
    return [str(unit["unit"]), _time(unit["start"]), awaiting, _time(unit["deadline"]), state]


def _time(stamp: float | str | None) -> str:
    if isinstance(stamp, str):
        zone = " UTC" if stamp.endswith("+00:00") else ""
        return stamp[:19].replace("T", " ") + zone
    return "none" if stamp is None else f"{stamp:.12g}"
