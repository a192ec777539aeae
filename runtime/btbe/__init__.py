"""Control charts for event times: one, a pair, or a pathway of many.

The public interface is the names in `__all__`. The modules inside the package may change between releases.
"""

import importlib
from typing import TYPE_CHECKING, Any

from btbe.charts.chart import Chart
from btbe.charts.events import Events
from btbe.charts.memory import Cusum, Ewma, Mewma
from btbe.charts.simulate import simulate
from btbe.errors import BtbeError
from btbe.families.family import Family, Model, builtin_families, load_family
from btbe.multistate.adjusted import AdjustedModel
from btbe.multistate.pathway import Pathway
from btbe.simulation.run_times import RunTimes

if TYPE_CHECKING:
    import btbe.datasets as datasets
    from btbe.fitting import Fit, fit, rank_families
    from btbe.monitoring import Monitor, monitor_status
    from btbe.report.report import Report
    from btbe.study import Study, run_study

__all__ = [
    "AdjustedModel",
    "BtbeError",
    "Chart",
    "Cusum",
    "Events",
    "Ewma",
    "Family",
    "Fit",
    "Mewma",
    "Model",
    "Monitor",
    "Pathway",
    "Report",
    "RunTimes",
    "Study",
    "builtin_families",
    "datasets",
    "fit",
    "load_family",
    "monitor_status",
    "rank_families",
    "run_study",
    "simulate",
]

# Loaded on first use, so that a program that only computes limits starts quickly.
_LAZY = {
    **dict.fromkeys(("Fit", "fit", "rank_families"), "fitting"),
    **dict.fromkeys(("Study", "run_study"), "study"),
    **dict.fromkeys(("Monitor", "monitor_status"), "monitoring"),
    "Report": "report.report",
    "datasets": "datasets",
}


def __dir__() -> list[str]:
    return __all__


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        if name not in _LAZY:
            raise AttributeError(f"module 'btbe' has no attribute {name!r}")
        module = importlib.import_module(f"btbe.{_LAZY[name]}")
        return module if name == _LAZY[name] else getattr(module, name)
