"""The live monitor: events in as they happen, judgements and overdue alarms out. See `engine.py` first."""

from btbe.monitoring.monitor import Monitor
from btbe.monitoring.status import monitor_status

__all__ = ["Monitor", "monitor_status"]
