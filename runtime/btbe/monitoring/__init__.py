"""The live monitor: events in as they happen, judgements and overdue alarms out. See `engine.py` first."""

from btbe.monitoring.monitor import Monitor

__all__ = ["Monitor"]
