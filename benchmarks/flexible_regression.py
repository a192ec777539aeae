"""The flexible family with covariates: its speed, and how evenly it signals on real flights."""

import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

import btbe
from btbe.reading import ReadOptions, read_vectors
from measure import print_table

FLIGHTS = Path(__file__).parent.parent / "examples" / "flights.csv"
SHARE, LARGE, DEALS = 0.05, 600, 8
OPTIONS = ReadOptions(stages=["departed", "arrived"], time_unit="minutes", adjust=["dest", "hour"])
TERMS = {"arrived": "dest", "departed": "hour"}  # by which each stage's signals are counted


def flights(frame: pd.DataFrame, adjusted: bool = True) -> Any:
    return read_vectors(frame, OPTIONS if adjusted else replace(OPTIONS, adjust=[]))


def signals(baseline: pd.DataFrame, run: pd.DataFrame, adjusted: bool) -> dict[str, pd.DataFrame]:
    """For each stage, whether each flight of the run signalled on each side."""
    chart = btbe.fit("auto", flights(baseline, adjusted)).chart(alpha=2 * SHARE, sides="two")
    events = chart.run(flights(run, adjusted)).to_frame()
    found = {stage: events[events.stage == stage].sort_values("vector").signal.to_numpy() for stage in TERMS}
    return {stage: pd.DataFrame({"early": x == "lower", "late": x == "upper"}, run.index) for stage, x in found.items()}


def by_quantiles(baseline: pd.DataFrame, run: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The same with no model: each category's limits are the quantiles of its own waits in the baseline."""
    found = {}
    for stage, term in TERMS.items():
        old, new = (each[stage] - (each.departed if stage == "arrived" else 0) for each in (baseline, run))
        lower, upper = (run[term].map(old.groupby(baseline[term]).quantile(q)) for q in (SHARE, 1 - SHARE))
        found[stage] = pd.DataFrame({"early": new < lower, "late": new > upper})
    return found


def evenness() -> Iterator[list[object]]:
    frame = pd.read_csv(FLIGHTS, parse_dates=["scheduled"])
    week = (frame.scheduled - pd.Timestamp("2013-01-01")).dt.days // 7
    frame = frame.assign(hour=frame.scheduled.dt.strftime("%Hh")).drop(columns="scheduled")
    deals = [week.isin(np.random.default_rng(seed).permutation(53)[:26]) for seed in range(DEALS // 2)]
    deals += [~each for each in deals]  # so that every week is in as many runs as baselines
    methods = {
        "adjusted": lambda *halves: signals(*halves, adjusted=True),
        "not adjusted": lambda *halves: signals(*halves, adjusted=False),
        "own quantiles": by_quantiles,
    }
    for name, method in methods.items():
        found = [method(frame[each], frame[~each]) for each in deals]
        for stage, term in TERMS.items():
            large = [level for level, count in frame[term].value_counts().items() if count > LARGE]
            ratios = np.array([each[stage].groupby(frame[term]).mean().loc[large] / SHARE for each in found])
            least, most, mean = ratios.min(axis=(1, 2)), ratios.max(axis=(1, 2)), ratios.mean(axis=0)
            yield [
                f"`{stage}` by `{term}`",
                name,
                f"{mean.min():.2f} to {mean.max():.2f}",
                f"{np.median(least):.2f} to {np.median(most):.2f}",
                f"{np.count_nonzero((least >= 0.5) & (most <= 1.6))} of {DEALS}",
            ]


def units(count: int, rng: np.random.Generator, plain: bool) -> Any:
    """Ten amounts stretch the waits. If not `plain` Weibulls, they have two modes, a bend and a spread."""
    x = rng.standard_normal((count, 10))
    modes = np.where(rng.random(count) < 0.3, rng.normal(1, 0.3, count), rng.normal(-0.5, 0.5, count))
    own = np.log(rng.weibull(1.5, count)) if plain else 0.2 * np.sin(2 * x[:, 0]) + np.exp(0.2 * x[:, 1]) * modes
    waits, ends = np.exp(x @ np.linspace(-0.4, 0.4, 10) + own), rng.exponential(3, count)
    amounts = {f"v{number}": column for number, column in enumerate(x.T)}
    frame = pd.DataFrame({"time": np.minimum(waits, ends), "event": 1 * (waits < ends), **amounts})
    return read_vectors(frame, ReadOptions(stages=["time"], observed=["event"], adjust=[*amounts]))


def speed() -> Iterator[list[object]]:
    for name, plain in (("Weibull waits", True), ("two modes, a bend and a spread", False)):
        given, start = units(100_000, np.random.default_rng(0), plain), time.process_time()
        btbe.fit("flexible", given)
        yield [f"`flexible`, 100,000 censored units, ten amounts: {name}", f"{time.process_time() - start:.1f}"]
    options = replace(OPTIONS, dated="scheduled", where=["scheduled<2013-04-01"])
    given, start = read_vectors(FLIGHTS, options), time.process_time()
    btbe.fit("auto", given).chart(alpha=0.0027, sides="two")
    yield ["`auto`, three months of flights, with its tests and its chart", f"{time.process_time() - start:.1f}"]


def main() -> None:
    print_table("Seconds of CPU", ("fit", "seconds"), speed())
    headers = "signals", "limits", "over all deals", "in the median deal", "deals with all from 0.5 to 1.6"
    print_table("Each side's signals over its share, in categories of over 600 flights", headers, evenness())


if __name__ == "__main__":
    main()
