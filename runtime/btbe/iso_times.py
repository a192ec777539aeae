"""The one parser of ISO 8601 times, for files and for the monitor, and their count of microseconds."""

import re
from datetime import UTC, datetime, timedelta

PER_SECOND = 1_000_000
_MICROSECOND = timedelta(microseconds=1)
_EPOCH = datetime(1970, 1, 1)
_EPOCH_UTC = _EPOCH.replace(tzinfo=UTC)
# Narrower than fromisoformat, which reads 10:30.5 as half a second past, a date's zone as a time of day, and
# the offset +00:99 as +01:39.
_ISO = re.compile(r"\d{4}-?\d\d-?\d\d([T ]\d\d(:?\d\d(:?\d\d([.,]\d+)?)?)?(Z|[+-]\d\d(:?[0-5]\d)?)?)?")


def iso_time(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(plain) if _ISO.fullmatch(plain := text.strip().upper()) else None
    except ValueError:
        return None


def microseconds_of(moment: datetime) -> int:
    """From 1970: in UTC if it has a zone, and otherwise on its own clock."""
    return (moment - (_EPOCH_UTC if moment.tzinfo else _EPOCH)) // _MICROSECOND


def moment_at(microseconds: float, zoned: bool) -> datetime:
    return (_EPOCH_UTC if zoned else _EPOCH) + microseconds * _MICROSECOND
