"""A change in words. {0} and {1} stand for the names of the two times."""

import contextlib

import numpy as np

from btbe.errors import BtbeError
from btbe.laws.laws import Laws
from btbe.observing.stays import Stays
from btbe.verdict.scan import Stretch
from btbe.verdict.size import FARTHEST, Size, size_of

WIDER = "wider"  # a direction: events are too many in both tails
_NAMES = {"x1": "{0}", "x2": "{1}"}
_TELLING = 9  # a deviance above which a stretch of the times is worth naming
_EXPLAINED = 0.6  # the share of the evidence against one time's rate that it must explain
_LEAST = 0.03  # share by which it must move them


def change_in_words(laws: Laws, events: Stays, stretch: Stretch) -> str:
    if stretch.direction.endswith("first"):
        kind = stretch.direction.split()[0]
        what = f"{_NAMES[kind]} has come first" if kind in _NAMES else "the events have tied"
        return f"{what} {stretch.ratio:,.0f} time(s), which the model rules out"
    if stretch.direction == WIDER:
        return "the times vary more than the model expects, with too many that are early and too many that are late"
    others = {
        "spread": f"the times vary {'more' if stretch.ratio < 1 else 'less'} than the model expects",
        "tie": f"the two events come together {_often(stretch.ratio)}",
    }
    with contextlib.suppress(BtbeError):
        size = size_of(laws, events)
        # Where an event comes in more vectors or in fewer, no stretch explains it, and the best may point either way.
        explains = size.deviance > (_TELLING if stretch.direction in others else _EXPLAINED * stretch.deviance)
        if explains and abs(size.factor - 1) > _LEAST and not laws.endless:
            moved = _stretched(laws, size)
            return f"{moved}, and {others['tie']}" if stretch.direction == "tie" else moved
    return others.get(stretch.direction, f"{_NAMES.get(stretch.direction, 'each event')} comes {_often(stretch.ratio)}")


def chance_in_words(chance: float) -> str:
    return "less than 0.1%" if chance < 0.001 else "over half" if chance > 0.5 else f"{100 * chance:.2g}%"


def _stretched(laws: Laws, size: Size) -> str:
    subject = "both times are" if size.which == "both" else f"{_NAMES[size.which]} is"
    if size.of_waits and size.which != "both" and 3 - int(size.which[1]) in laws.paired:
        subject = f"the wait for {subject}"
    if size.factor < 1.5 / FARTHEST:
        return f"{subject} next to nothing"
    if size.factor > FARTHEST / 1.5:
        return f"{subject} far longer than normal"
    if size.factor < 0.1:
        return f"{subject} about 1/{_roughly(1 / size.factor)} of normal"
    if size.factor >= 2:
        return f"{subject} about {_roughly(size.factor)} times as long as normal"
    share = abs(size.factor - 1)
    percent = round(100 * share) if share < 0.1 else 5 * round(20 * share)
    return f"{subject} about {percent}% {'shorter' if size.factor < 1 else 'longer'} than normal"


def _often(ratio: float) -> str:
    if ratio < 0.01:
        return "hardly ever, against what the model expects"
    return f"about {_roughly(min(ratio, 1e9))} times as often as the model expects"


def _roughly(value: float) -> str:
    return str(np.format_float_positional(value, 2, fractional=False, trim="-"))
