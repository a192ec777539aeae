"""btbe monitor"""

import contextlib
import signal
import sys
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

import btbe
from btbe.charts.base import ControlChart
from btbe.errors import quoted
from btbe_cli.options import CusumOptions, Json, cusum_for
from btbe_cli.output import logged_as_notes
from btbe_cli.progress import progress

INTERRUPTED, TERMINATED = 130, 143


def _option(panel: str, text: str, *names: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel)


@dataclass(frozen=True)
class Times:
    time_unit: Annotated[
        str | None, _option("Time", "For ISO 8601 times, if the chart does not know its unit.", metavar="UNIT")
    ] = None
    wall_clock: Annotated[
        bool, _option("Time", "Sound overdue alarms by this computer's clock too.", "--wall-clock")
    ] = False
    lateness: Annotated[
        str | None, _option("Time", "Wait this long for lines that are out of order, as in 90s.", metavar="DURATION")
    ] = None
    max_jump: Annotated[
        str | None, _option("Time", "Refuse a line that would move the clock further, as in 30d.", metavar="DURATION")
    ] = None


@dataclass(frozen=True)
class StateFlags:
    state: Annotated[
        Path | None, _option("State", "Keep the units in flight here, and go on after a restart.", metavar="FILE")
    ] = None
    rewind: Annotated[
        str | None, _option("State", "Set the clock back to this time, after a wrong date.", metavar="TIME")
    ] = None
    replace_chart: Annotated[
        bool, _option("State", "Let the state take this chart, and keep its units.", "--replace-chart")
    ] = False


@dataclass(frozen=True)
class AlarmFlags:
    notify: Annotated[
        str | None,
        _option("Alarms", "Run this, with no shell, and give it each alarm on standard input.", metavar="COMMAND"),
    ] = None
    silence: Annotated[
        str | None, _option("Alarms", "It is an alarm if no line comes for this long; 0 is never.", metavar="DURATION")
    ] = None


def monitor(
    chart_file: Annotated[Path, typer.Argument(metavar="CHART.json", help="A chart saved by `btbe fit --out`.")],
    source: Annotated[
        str, typer.Option("--input", metavar="FILE", help="JSON lines or a CSV log; - is standard input.")
    ] = "-",
    follow: Annotated[
        bool, typer.Option("--follow", help="Keep reading --input as it grows, through rotation and restarts.")
    ] = False,
    signals_only: Annotated[bool, typer.Option("--signals-only", help="Write only signals and errors.")] = False,
    *,
    times: Times,
    state_flags: StateFlags,
    alarm_flags: AlarmFlags,
    memory: CusumOptions,
    json: Json = False,  # every command takes it, and this one writes JSON anyway
) -> None:
    """Judge events as they happen: JSON lines or a CSV log in, and a JSON line out for each verdict.

    \b
    A line is {"unit": "pump-7", "event": "start", "time": 0}.
    An event is "start", a stage's name, "end" (unfinished) or "tick" (no unit).
    A pair's events may also be 1, 2 and "both".
    {"event": "next"} asks when the next alarm falls due.

    Example: btbe monitor chart.json --input events.jsonl --state monitor.state --lateness 90s --max-jump 30d
    btbe monitor chart.json --input log.csv --follow --state monitor.state --notify 'mail -s btbe you@example.org'
    """
    chart = btbe.Chart.load(chart_file)
    if source == "-" and (follow or sys.stdin is None):
        cause = (
            "--follow is for a file, and a pipe is read as it comes anyway" if follow else "Standard input is closed"
        )
        raise btbe.BtbeError(f"{cause}. Name a file with --input.")
    if source != "-" and not follow and not Path(source).exists():  # before a state is made
        raise btbe.BtbeError(f"Cannot read the input {quoted(source, 200)}: there is no such file.")
    try:
        with logged_as_notes(), _ending_cleanly(follow or bool(alarm_flags.notify)):
            watched = _cusum(chart, memory, state_flags) if memory.cusum else chart
            progress.stage(None)
            options: dict[str, Any] = vars(times) | vars(state_flags) | {"rewind": _as_time(state_flags.rewind)}
            live = btbe.Monitor(watched, **options, **vars(alarm_flags), signals_only=signals_only)
            if source == "-":
                live.follow(getattr(sys.stdin.buffer, "raw", sys.stdin.buffer), sys.stdout)
            else:
                live.read(source, sys.stdout, follow=follow)
    except KeyboardInterrupt as interrupt:
        raise typer.Exit(TERMINATED if interrupt.args == (TERMINATED,) else INTERRUPTED) from None


@contextlib.contextmanager
def _ending_cleanly(is_service: bool) -> Iterator[None]:
    """A service is stopped by SIGTERM. In here that acts as Ctrl-C does, so that no alarm is sent twice."""

    def interrupt(*_: object) -> None:
        raise KeyboardInterrupt(TERMINATED)

    if not is_service or threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGTERM, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _cusum(chart: ControlChart[Any], options: CusumOptions, state_flags: StateFlags) -> btbe.Cusum:
    """A state goes on with the clock, the threshold and the sums that it began with."""
    from btbe.monitoring.status import stored_cusum

    began = stored_cusum(state_flags.state) if state_flags.state and not state_flags.replace_chart else None
    clock, threshold, on_stays = began or ("overdue", None, None)
    return cusum_for(chart, options.shifted(chart.model), clock, threshold, options.on_stays or on_stays)


def _as_time(text: str | None) -> int | float | str | None:
    if text is None:
        return None
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            return kind(text)
    return text
