"""From rows of the event table to the monitor's records."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from btbe.cases import CASE_NAMES
from btbe.errors import BtbeError
from btbe.judges.judge import OVERDUE, SIGNAL_NAMES, Judge, State, Verdicts
from btbe.observing.table import Row, table_of_rows

Record = dict[str, Any]


def records_of(judge: Judge, state: State, rows: Sequence[Row]) -> tuple[list[Record | None], State]:
    """For each row its verdict, an error, or None if the judge passes over it; and the state after them all."""
    records: list[Record | None] = [None] * len(rows)
    if not rows:
        return records, state
    events = table_of_rows(rows)
    judged = judge.judged(events)
    try:
        verdicts, after = judge.step(state, events.select(judged))
    except BtbeError as error:
        if len(rows) == 1:
            return [{"error": f"An event of unit {rows[0][0]} was left out: {error}"}], state
        earlier, state = records_of(judge, state, rows[: len(rows) // 2])
        later, state = records_of(judge, state, rows[len(rows) // 2 :])
        return earlier + later, state
    places = np.arange(len(rows))[judged].tolist()
    for place, record in zip(places, _verdicts(judge, [rows[place] for place in places], verdicts), strict=True):
        records[place] = record
    return records, after


def _verdicts(judge: Judge, rows: list[Row], verdicts: Verdicts) -> list[Record]:
    """Every record has limits. A judge that sets none has its own measures and causes after them."""
    columns = {name: column.tolist() for name, column in (verdicts.measures | verdicts.causes).items()}
    lcls, ucls = columns.pop("lcl", [0.0] * len(rows)), columns.pop("ucl", [math.inf] * len(rows))
    records = []
    for row, lcl, ucl, signal in zip(rows, lcls, ucls, verdicts.signal.tolist(), strict=True):
        (unit, time), order, case, _, value, observed = row
        record = {
            "unit": unit,
            "order": order,
            "first": CASE_NAMES[case],
            "value": value,
            "lcl": lcl if lcl < math.inf else None,
            "ucl": ucl if ucl < math.inf else None,
            "signal": SIGNAL_NAMES[signal],
            "time": time,
        }
        if note := judge.unexpected.get(case) if observed or signal == OVERDUE else "censored":
            record["note"] = note
        records.append(record)
    if "since" in columns:
        origins = [origin or (None, None) for origin in columns["since"]]
        columns |= {"since": [unit for unit, _ in origins], "since_time": [time for _, time in origins]}
    for name, column in columns.items():
        for record, cell in zip(records, column, strict=True):
            record[name] = cell
    return records
