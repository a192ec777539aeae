"""The one entry to the simulator."""

from typing import Any

from btbe.charts.chart import Chart, as_model
from btbe.errors import BtbeError
from btbe.families.model import Model
from btbe.inputs import as_choice, as_count, as_rng
from btbe.simulation.budget import MOST_RUNS
from btbe.simulation.parallel_runs import Recursion, memory_times
from btbe.simulation.run_times import RunTimes
from btbe.simulation.stream import ends_every_wait, stream_times
from btbe.simulation.tails import waiting_warnings


def simulate(
    chart: Chart | Recursion, shifted: Model | None = None, *, runs: int = 10_000, clock: str = "elapsed", rng: Any = 0
) -> RunTimes:
    """Times to signal when the data follow `shifted`, of any family, from the start; by default, in control.

    `chart` is a Chart, Cusum, Ewma or Mewma. `clock` is "elapsed" or, for a Chart, "overdue". `rng` is a seed
    or a NumPy Generator.
    """
    if not isinstance(chart, Chart | Recursion):
        raise BtbeError(f"Expected a Chart, Cusum, Ewma or Mewma, not a {type(chart).__name__}.")
    actual = chart._model if shifted is None else as_model(shifted)
    if (runs := as_count(runs, "runs", least=2)) > MOST_RUNS:
        raise BtbeError(f"runs must be at most {MOST_RUNS:,}, not {runs:,}.")
    overdue = as_choice(clock, ("elapsed", "overdue"), "A simulation's clock") == "overdue"
    if isinstance(chart, Chart):
        warnings = [] if overdue and ends_every_wait(chart._limits, actual) else waiting_warnings(actual)
        return RunTimes(stream_times(chart._limits, actual, runs, overdue, as_rng(rng)), warnings)
    if overdue:
        raise BtbeError("A chart with memory has no overdue alarms. Use the elapsed clock.")
    warnings = waiting_warnings(actual)
    return RunTimes(memory_times(chart, actual, runs, as_rng(rng)), warnings)
