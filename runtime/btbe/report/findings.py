"""A run's signals and its verdict, in words."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from btbe.errors import printable
from btbe.judges.counts import Counts
from btbe.judges.limits import LimitsJudge
from btbe.judges.run import Run
from btbe.naming import dated_starts, in_names
from btbe.reading import Vectors

_ENOUGH = 20_000  # vectors, to show how a file was censored and rounded


@dataclass(frozen=True)
class Signal:
    row: int  # of the file
    label: str | None
    what: str
    why: str


def signals_of(run: Run[Any], vectors: Vectors, most: int) -> list[Signal]:
    names = [printable(name) for name in vectors.names]
    columns = {name: c.tolist() for name, c in run.columns(np.flatnonzero(run.judgements.signal)[:most]).items()}
    signals = []
    for event in (dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)):
        index = event["vector"] - 1
        label = vectors.labels[index] if vectors.labels else None
        why = _why_beyond(event, vectors) if "ucl" in event else _why_accumulated(event, vectors)
        signals.append(Signal(int(vectors.rows[index]), label, _what(event, names), why))
    return signals


def place_of(vectors: Vectors, vector: int) -> str:
    """As in "row 7 (pump P-12, 2024-03-25)". Vectors count from 1."""
    known = [f"{vectors.label_name} {vectors.labels[vector - 1]}"] if vectors.labels else []
    if (starts := dated_starts(vectors)) is not None:
        zoned = vectors.offsets is not None and not np.isnat(offset := vectors.offsets[vector - 1])
        known.append(str((starts[vector - 1] + (offset if zoned else 0)).astype("datetime64[D]")))
    return printable(f"row {vectors.rows[vector - 1]}" + (f" ({', '.join(known)})" if known else ""))


def tally_of(chart: Any, run: Run[Any]) -> str:
    """The count of signals, and what an unchanged process that was recorded in the same way would give."""
    count = run.signals
    tally = f"{count:,} of {len(run):,} events signalled" if count else f"None of the {len(run):,} events signalled"
    if not len(run):
        return f"{tally}."
    if isinstance(run.judge, LimitsJudge):
        some = run.sample.thinned(_ENOUGH)
        expected = Counts(run.judge, some.ended().finite().on_evident_grid()).expected_signals
        expected *= len(run.sample) / len(some)
    elif chart.ats0:
        expected = float(run.sample.ended().times.max(axis=0).sum()) / chart.ats0
    else:
        return f"{tally}."
    return f"{tally}, where an unchanged process would give about {_rounded(expected)}."


def _rounded(count: float) -> str:
    return f"{count:,.0f}" if count >= 10 else f"{count:.2g}"


def _what(event: dict[str, Any], names: list[str]) -> str:
    if event["first"] in (1, 2):
        name = names[event["first"] - 1 if event["order"] == 1 else 2 - event["first"]]
        return f"{name} ({'first' if event['order'] == 1 else 'second'} event)"
    return "both at once" if event["first"] else "the first event"


def _why_beyond(event: dict[str, Any], vectors: Vectors) -> str:
    limit = event["lcl" if event["signal"] == "lower" else "ucl"]
    # Enough digits to tell the time from its limit.
    digits = next((n for n in range(4, 17) if f"{limit:.{n}g}" != f"{event['value']:.{n}g}"), 17)
    value, bound = (np.format_float_positional(x, digits, fractional=False, trim="-") for x in (event["value"], limit))
    earlier = min(vectors.x1[event["vector"] - 1], vectors.x2[event["vector"] - 1])
    given = f" that follows a first event at {earlier:g}" if event["order"] == 2 else ""
    return {
        "lower": f"Too early: it came at {value}, before the lower limit of {bound}{given}.",
        "upper": f"Too late: it came at {value}, after the upper limit of {bound}{given}.",
        "overdue": f"Overdue: it had not come by {value}, past the upper limit of {bound}{given}.",
    }[event["signal"]]


def _why_accumulated(event: dict[str, Any], vectors: Vectors) -> str:
    if "member" not in event:
        return f"The statistic reached {event['statistic']:.3g}, beyond its threshold of {event['threshold']:.3g}."
    member = in_names(event["member"], vectors.names)
    evidence = f'The evidence for "{member}", building up since {place_of(vectors, event["since"])}, '
    if event["signal"] == "overdue":
        return (
            f"{evidence}passed the threshold of {event['threshold']:.3g} while events were awaited. This one had been "
            f"awaited longest, and had not come by {event['value']:.4g}."
        )
    return f"{evidence}reached {event['statistic']:.3g} and passed the threshold of {event['threshold']:.3g}."
