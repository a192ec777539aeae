"""Fits with covariates: their speed and their answers beside lifelines, and how often their tests and hints err."""

import math
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import lifelines
import numpy as np
import pandas as pd

import btbe
from btbe.fitting.result import assessment_of
from btbe.reading import ReadOptions, read_vectors
from measure import print_table

EXAMPLES = Path(__file__).parent.parent / "examples"
PEERS = {
    "weibull": lifelines.WeibullAFTFitter,
    "lognormal": lifelines.LogNormalAFTFitter,
    "loglogistic": lifelines.LogLogisticAFTFitter,
}


def units(count: int, covariates: int, rng: np.random.Generator, effect: float = 0.3) -> pd.DataFrame:
    """Weibull waits of shape 1.5, of which about a third are censored. The first amount's coefficient is `effect`."""
    x = rng.standard_normal((count, covariates))
    waits = rng.weibull(1.5, count) * np.exp(x @ np.linspace(effect, -effect, covariates))
    ends = rng.uniform(0, 3, count)
    amounts = {f"v{number}": column for number, column in enumerate(x.T)}
    return pd.DataFrame({"time": np.minimum(waits, ends), "event": 1 * (waits < ends), **amounts})


def read(frame: pd.DataFrame, adjust: list[str], entry: str | None = None) -> Any:
    return read_vectors(frame, ReadOptions(stages=["time"], observed=["event"], adjust=adjust, entry=entry))


def timed(work: Callable[[], Any], repeats: int = 3) -> tuple[Any, float]:
    """The result, and the least time of the CPU that it took."""
    runs = [(time.process_time(), work(), time.process_time()) for _ in range(repeats)]
    return runs[0][1], min(end - start for start, _, end in runs)


def beside_lifelines(name: str, family: str, frame: pd.DataFrame, entry: str | None = None) -> list[object]:
    """Every other column is an amount. Each side's time runs from the DataFrame to the standard errors."""
    amounts = [column for column in frame if column not in ("time", "event", entry)]
    _, reading = timed(lambda: read(frame, [*map(str, amounts)], entry))

    def ours() -> tuple[float, list[dict[str, Any]]]:
        fit = btbe.fit(family, read(frame, [*map(str, amounts)], entry))
        return fit.loglik, fit.coefficients

    (loglik, rows), seconds = timed(ours)
    peer, peer_seconds = timed(lambda: PEERS[family]().fit(frame, "time", "event", entry_col=entry))
    values, errors = (table.droplevel(0)[amounts].to_numpy() for table in (peer.params_, peer.standard_errors_))
    apart = max(abs(np.array([row["value"] for row in rows]) - values) / errors)
    ratio = max(abs(np.array([row["stderr"] for row in rows]) / errors - 1))
    times = f"{seconds:.2f}", f"{peer_seconds:.2f}", f"{peer_seconds / seconds:.1f}", f"{reading:.2f}"
    return [name, family, *times, f"{loglik - peer.log_likelihood_:.4f}", f"{apart:.4f}", f"{ratio:.2%}"]


def comparisons() -> Iterator[list[object]]:
    rng = np.random.default_rng(0)
    yield beside_lifelines("100,000 units, 10 amounts", "weibull", units(100_000, 10, rng))
    late = units(20_000, 3, rng).assign(entry=rng.uniform(0, 0.5, 20_000)).query("time > entry")
    yield beside_lifelines(f"{len(late):,} units that entered late, 3 amounts", "weibull", late, "entry")
    colon = pd.read_csv(EXAMPLES / "colon_risks.csv").rename(columns={"t_death": "time", "death": "event"})
    for family in PEERS:
        yield beside_lifelines("deaths in `colon_risks.csv`", family, colon[["time", "event", "age", "node4"]])


def error_rates(count: int, covariates: int, late: bool, runs: int = 100) -> list[object]:
    rng, tallies = np.random.default_rng(1), []
    for _ in range(runs):
        frame = units(count, covariates, rng)
        if late:
            frame = frame.assign(entry=rng.uniform(0, 0.5, count)).query("time > entry")
        fit = btbe.fit("weibull", read(frame, [f"v{k}" for k in range(covariates)], "entry" if late else None))
        row, noise = fit.coefficients[0], btbe.fit("weibull", read(units(count, covariates, rng, effect=0), []))
        covered = abs(row["value"] - 0.3) < 1.96 * (row["stderr"] or math.inf)
        tallies.append([covered, fit.tests[0]["p_value"] < 0.05, bool(assessment_of(noise).suggestions)])
    return [count, covariates, "yes" if late else "no", *(f"{share:.1%}" for share in np.mean(tallies, axis=0))]


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # lifelines' own
    print_table(
        f"Beside lifelines {lifelines.__version__}, in seconds of CPU",
        [
            *(
                "data",
                "family",
                "btbe",
                "lifelines",
                "times faster",
                "of btbe's time, reading",
                "log-likelihood, less lifelines'",
            ),
            *("coefficients apart, in standard errors", "standard errors apart"),
        ],
        comparisons(),
    )
    print_table(
        "A right model, in 100 samples",
        ["units", "amounts", "late entry", "95% interval holds", "test of fit below 5%", "a column of noise is named"],
        [error_rates(100, 8, late=False)],
    )
