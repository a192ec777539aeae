"""What it costs to give each unit limits of its own: to chart units, and to design a chart over their mix."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import numpy as np

import btbe
from btbe.families.flexible import Knots, flexible_wait
from btbe.families.regression import Effect
from btbe.judges.judge import law_of
from btbe.multistate.adjusted import Mix, Regression, term_for, values_of
from btbe.observing.covariates import Adjustment, Categories, Covariates
from btbe.observing.histories import Histories, Units
from btbe.observing.observation import Observation
from btbe.reading import Vectors
from measure import peak_bytes, print_table

CURVE = flexible_wait(Knots(3.0, (0.4, 0.4, 0.4), centre=4.0))
WEIBULLS = [("weibull", {"scale": scale, "shape": shape}) for scale, shape in ((2, 1.5), (4, 0.9), (3, 2))]
PAIRS = {name: btbe.load_family(name) for name in ("illness_death", "gumbel_weibull")}
MODELS: dict[str, Any] = {
    "two Weibull stages": btbe.Pathway({(None, "a"): WEIBULLS[0], ("a", "b"): WEIBULLS[2]}),
    "two flexible stages": btbe.Pathway({(None, "a"): (CURVE, CURVE.example), ("a", "b"): (CURVE, CURVE.example)}),
    "competing risks": btbe.Pathway(dict(zip([(None, "a"), (None, "b"), ("a", "b")], WEIBULLS, strict=True))),
    **{name: family(**family.example) for name, family in PAIRS.items()},
}
STEP = 0.25


def covariates(count: int) -> Covariates:
    rng = np.random.default_rng(0)
    ward = Categories(rng.integers(20, size=count, dtype=np.int32), tuple("abcdefghijklmnopqrst"))
    return Covariates({"age": rng.uniform(-1, 1, count), "weight": rng.normal(0, 0.5, count), "ward": ward})


def adjusted(typical: Any, names: tuple[str, ...]) -> btbe.AdjustedModel:
    """Each scale or stretch depends on each term, and each spread on the first."""
    baseline, rng = covariates(2000), np.random.default_rng(1)
    terms = tuple(term_for(Adjustment(name), baseline) for name in names)
    effects = [
        Effect(name, place, tuple(rng.uniform(-0.4, 0.4, term.width)))
        for name in typical.parameters
        for place, term in enumerate(terms)
        if "scale" in name or "stretch" in name or ("spread" in name and not place)
    ]
    return btbe.AdjustedModel(Regression(typical, terms, tuple(effects), Mix.of(values_of(terms, baseline))))


def data(model: Any, count: int, step: float | None) -> Any:
    units = replace(
        law_of(model, Observation(step)).draw(count, np.random.default_rng(0)), covariates=covariates(count)
    )
    origins: dict[str, Any] = {"rows": np.arange(count), "_covariates": units.covariates}
    if isinstance(units, Histories):
        return Units(units, **origins)
    (x1, x2), (seen1, seen2) = units.ended().times, units.observed
    return Vectors(x1, x2, seen1, seen2, ("x1", "x2"), **origins)


def cpu(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def chart(model: Any, units: Any, step: float | None) -> object:
    return btbe.Chart(model, alpha=0.0027, resolution=step).run(units)


def a_million() -> Iterator[tuple[object, ...]]:
    for name, step in product([*MODELS][:2], (None, STEP / 25)):
        plain, units = MODELS[name], data(MODELS[name], 10**6, step)
        own = adjusted(plain, ("age", "weight", "ward"))
        usual, longer = (cpu(partial(chart, model, units, step)) for model in (plain, own))
        peak = peak_bytes(partial(chart, own, units, step))
        yield name, step or "exact", f"{usual:.2f}", f"{longer / usual:.1f}", f"{peak / 1e6:.0f}"


def rounded_pairs() -> Iterator[tuple[object, ...]]:
    for name in PAIRS:
        units, own = data(MODELS[name], 10**6, STEP), adjusted(MODELS[name], ("age",))
        usual, longer = (cpu(partial(chart, model, units, STEP)) for model in (MODELS[name], own))
        yield name, STEP, f"{usual:.2f}", f"{longer / usual:.1f}"


def costly() -> Iterator[tuple[object, ...]]:
    def seconds(work: Callable[[], object]) -> str:
        try:
            return f"{cpu(work):.2f}"
        except btbe.BtbeError:
            return "refused"

    for step, name in product((None, STEP), [*MODELS][2:]):
        model = adjusted(MODELS[name], ("age",))
        charting = [seconds(partial(chart, model, data(MODELS[name], count, step), step)) for count in (1000, 100_000)]
        yield name, step or "exact", *charting, seconds(partial(btbe.Chart, model, 2000, resolution=step))


def main() -> None:
    headers = "model", "resolution", "unadjusted, CPU s", "times as long", "peak MB"
    print_table("A chart's `run` on a million units with two amounts and twenty categories", headers, a_million())
    print_table("The same for rounded pairs with one amount", headers[:-1], rounded_pairs())
    headers = "model", "resolution", "1,000 units", "100,000 units", "alpha for an ATS0"
    print_table("CPU seconds with one amount, which differs for every unit", headers, costly())


if __name__ == "__main__":
    main()
