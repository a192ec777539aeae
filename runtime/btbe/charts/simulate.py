"""The one entry to the simulator."""

from typing import Any

from btbe.charts.base import ControlChart, design_of
from btbe.errors import BtbeError
from btbe.inputs import as_choice, as_count, as_rng
from btbe.judges.judge import AnyModel
from btbe.judges.limits import LimitsJudge
from btbe.multistate.pair_law import as_pair_law
from btbe.multistate.pathway_law import PathwayLaw
from btbe.simulation.budget import MOST_RUNS
from btbe.simulation.parallel_runs import memory_times
from btbe.simulation.run_times import RunTimes
from btbe.simulation.stream import ends_every_wait, judged_pairs, judged_units, stream_times
from btbe.simulation.tails import waiting_warnings


def simulate(
    chart: ControlChart[Any],
    shifted: AnyModel | None = None,
    *,
    runs: int = 10_000,
    clock: str = "elapsed",
    rng: Any = 0,
) -> RunTimes:
    """Times to signal when the data follow `shifted`, of any family, from the start; by default, in control.

    `chart` is a Chart, Cusum, Ewma or Mewma. `clock` is "elapsed" or "overdue", for a Chart. A Cusum on the
    overdue clock is always timed on that. `rng` is a seed or a NumPy Generator.
    """
    judge = design_of(chart).judge
    law, generator = judge.law.under(shifted), as_rng(rng)
    law.require_ats()
    if (runs := as_count(runs, "runs", least=2)) > MOST_RUNS:
        raise BtbeError(f"runs must be at most {MOST_RUNS:,}, not {runs:,}.")
    overdue = as_choice(clock, ("elapsed", "overdue"), "A simulation's clock") == "overdue"
    if isinstance(judge, LimitsJudge) and isinstance(law, PathwayLaw):
        return RunTimes(stream_times(lambda: judged_units(judge.limits, law, overdue, runs, generator), runs))
    pair = as_pair_law(law, "This chart")
    actual = pair.watched
    if isinstance(judge, LimitsJudge):
        warnings = (
            []
            if overdue and ends_every_wait(judge.pair_limits, actual)
            else waiting_warnings(actual, judge.observation)
        )
        return RunTimes(stream_times(lambda: judged_pairs(judge.pair_limits, pair, overdue, generator), runs), warnings)
    if overdue and judge.clock != "overdue":
        raise BtbeError('This chart has no overdue alarms. Use the elapsed clock, or a Cusum with clock="overdue".')
    warnings = waiting_warnings(actual, judge.observation)
    return RunTimes(memory_times(judge, actual, runs, generator), warnings)
