"""A judge's run over a whole sample: the stays, the judgement on each, and what was unusual in them."""

import functools
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from btbe.arithmetic.checked import Array
from btbe.inputs import Flags
from btbe.judges.judge import OVERDUE, SIGNAL_NAMES, Judge, Judgements
from btbe.judges.memory.calendar import Bunching
from btbe.observing.given import Watched
from btbe.observing.stays import Stays

AnyJudge = TypeVar("AnyJudge", bound=Judge)


@dataclass(frozen=True)
class Run(Generic[AnyJudge]):
    judge: AnyJudge
    sample: Any  # a Sample or Histories, as it was watched
    stays: Stays
    judgements: Judgements
    remarks: dict[str, Flags]  # the units whose records could not be taken as they were, under a phrase that says why

    def __len__(self) -> int:
        return self.stays.size

    @property
    def in_calendar_time(self) -> bool:
        """Then the rows are in order of time, and an overdue signal has a row of its own."""
        return "time" in self.judgements.measures

    @property
    def has_limits(self) -> bool:
        """Whether each stay was judged against limits of its own, and not by a statistic with memory."""
        return "ucl" in self.judgements.measures

    def limits_of(self, rows: Any) -> tuple[Array, Array]:
        """The lower and upper limits of some stays, as ages."""
        return self.judgements.measures["lcl"][rows], self.judgements.measures["ucl"][rows]

    @property
    def signals(self) -> int:
        return int(np.count_nonzero(self.judgements.signal))

    def columns(self, wanted: Any = slice(None)) -> dict[str, NDArray[Any]]:
        """Of some stays, as `to_frame` and JSON have them. `note` is there only if a stay of the run has one."""
        stays, found = self.stays.select(wanted), self.judgements
        columns = {
            "vector": stays.unit,
            "order": stays.order.astype(int),
            **self.judge.law.columns(stays),
            "value": stays.ended,
            **{name: column[wanted] for name, column in found.measures.items()},
            "signal": np.array(SIGNAL_NAMES, object)[found.signal[wanted]],
            **{name: column[wanted] for name, column in found.causes.items()},
        }
        if self._has_notes:
            between = (found.signal[wanted] == OVERDUE) & self.in_calendar_time
            columns["note"] = notes_on(self.judge, stays, ~stays.observed & ~between)
        return columns

    @functools.cached_property
    def _has_notes(self) -> bool:
        return not self.stays.observed.all() or any(rows.any() for rows in self.judge.law.notes(self.stays).values())

    def warnings(self, file_rows: NDArray[np.int64] | None = None, judged: Flags | None = None) -> list[str]:
        """A sentence for each kind of unusual unit. It names them by position, or by their rows in a file.

        If only some units are `judged`, it is their mix that is held against the baseline's.
        """
        kinds = {what: np.unique(self.stays.unit[rows]) for what, rows in self.judge.unusual(self.stays).items()}
        kinds |= {what: np.flatnonzero(units) + 1 for what, units in self.remarks.items()}
        sentences = []
        for what, units in kinds.items():
            if units.size:
                prefix, shown = ("", units[:5]) if file_rows is None else ("row ", file_rows[units[:5] - 1])
                more = ", ..." if units.size > 5 else ""
                listed = f"{prefix}{', '.join(map(str, shown))}{more}"
                sentences.append(f"{units.size} {self.sample.noun}(s) ({listed}): {what}.")
        if self.in_calendar_time and not self.sample.observation.resolution:
            bunches = Bunching()
            bunches.add(self.judgements.measures["time"][self.stays.observed])
            if bunches.is_evident:
                sentences.append(Bunching.WARNING)
        stays = self.stays if judged is None else self.stays.select(judged[self.stays.unit - 1])
        return sentences + self.judge.law.warnings(stays)


def notes_on(judge: Judge, stays: Stays, censored: Flags) -> NDArray[np.object_]:
    """For each stay None, or a few words on each thing that is unusual in it."""
    kinds, codes = [""], np.zeros(stays.size, np.intp)  # each stay's place among the kinds
    for note, rows in (judge.law.notes(stays) | {"censored": censored}).items():
        earlier, places = np.unique(codes[rows], return_inverse=True)
        codes[rows] = len(kinds) + places
        kinds += [f"{kinds[code]}; {note}" if code else note for code in earlier.tolist()]
    return np.array([None, *kinds[1:]], object)[codes]


def run_over(judge: AnyJudge, sample: Watched, starts: Array | None = None) -> Run[AnyJudge]:
    judge = judge.on_grid_of(sample.observation)
    given = judge.law.accepted(sample)
    watched = given.watched()
    rounded = f"a time was rounded to the chart's resolution of {judge.observation.step:g}"
    remarks = watched.remarks() | {rounded: given.has_off_grid}
    return Run(judge, watched, *judge.run(judge.law.stays_of(watched), starts), remarks)
