"""A run's events in the user's own words, as columns for a table or a spreadsheet."""

from datetime import timezone
from typing import Any

import numpy as np
from numpy.typing import NDArray

from btbe.judges.run import Run
from btbe.naming import event_names, in_names, moments
from btbe.observing.pairs import first_times
from btbe.reading import Vectors

Columns = list[tuple[str, NDArray[Any]]]  # two may have one name, since an id's is the user's


def event_columns(run: Run[Any], vectors: Vectors, wanted: Any) -> Columns:
    """Of the `wanted` events. Text is of dtype object, and a number that does not apply is NaN."""
    events, verdicts, unit = run.stays.select(wanted), run.judgements, vectors.time_unit
    index = events.unit - 1
    columns: Columns = [("row", vectors.rows[index])]
    if vectors.labels:
        columns.append((str(vectors.label_name), _texts([vectors.labels[place] for place in index.tolist()])))
    if vectors.starts is not None:
        columns.append(("start", _with_zones(vectors.starts[index], vectors, index)))
    signal = _texts(run.judge.signal_words)[verdicts.signal[wanted]]
    change = []
    if "member" in verdicts.causes:
        members = verdicts.causes["member"][wanted].tolist()
        ways = {"shorter": "early", "longer": "late"}
        signal = _texts([ways.get(member.split()[-1], "shift") if member else "" for member in members])
        since = [_name(vectors, vector) if vector else "" for vector in verdicts.causes["since"][wanted].tolist()]
        words = [in_names(member, vectors.names) if member else "" for member in members]
        change = [("change", _texts(words)), (f"since {vectors.label_name or 'row'}", _texts(since))]
    columns += [
        ("event", _texts(event_names(vectors.names))[run.judge.law.stages(events)]),
        ("signal", signal),
        (f"time ({unit})" if unit else "time", events.ended),
        ("seen", _texts(["not yet", "yes"])[events.observed.view(np.int8)]),
        ("other event at", np.where(events.order == 2, first_times(events), np.nan)),
    ]
    measures = {name: column[wanted] for name, column in verdicts.measures.items()}
    if run.in_calendar_time:
        columns.append(("at", _with_zones(moments(measures.pop("time"), vectors), vectors, index)))
    if "lcl" in measures:
        lcl, ucl = measures["lcl"], measures["ucl"]
        measures = {"early before": np.where(lcl > 0, lcl, np.nan), "late after": np.where(ucl < np.inf, ucl, np.nan)}
    return [*columns, *measures.items(), *change]


def dates_as_text(dates: NDArray[np.datetime64]) -> list[str]:
    """With no more of the time of day than they have."""
    unit: Any = next(unit for unit in ("D", "s", "us") if (dates.astype(f"datetime64[{unit}]") == dates).all())
    return [text.replace("T", " ") for text in np.datetime_as_string(dates, unit).tolist()]


def _with_zones(dates: NDArray[Any], vectors: Vectors, index: NDArray[Any]) -> NDArray[Any]:
    """Dates in UTC as text, each in the zone of its vector's start, if the file had zones."""
    if vectors.offsets is None:
        return dates
    offsets = vectors.offsets[index]
    pairs = zip(dates.astype("datetime64[us]").tolist(), offsets.tolist(), strict=True)
    return _texts([str(at if zone is None else (at + zone).replace(tzinfo=timezone(zone))) for at, zone in pairs])


def _name(vectors: Vectors, vector: int) -> str:
    return vectors.labels[vector - 1] if vectors.labels else str(vectors.rows[vector - 1])


def _texts(texts: Any) -> NDArray[np.object_]:
    return np.array(texts, object)
