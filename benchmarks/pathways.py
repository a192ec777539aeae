"""Phase I for a pathway: the time and memory of a fit, and how often its tests reject a right model."""

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import btbe
from btbe.reading import ReadOptions, read_vectors
from measure import peak_bytes, print_table, run_process

STAGES = ["sent", "arrived", "left", "delivered"]


def calls(count: int) -> pd.DataFrame:
    """Whole seconds to four stages. The first wait is a mixture, and the third depends on the second."""
    rng = np.random.default_rng(0)
    sent = np.where(rng.random(count) < 0.3, rng.exponential(30, count), rng.gamma(3, 100, count))
    drive = rng.lognormal(6.3, 0.5, count)
    waits = sent, drive, 800 * (drive / 550) ** 0.4 * rng.weibull(2.5, count), rng.gamma(5, 250, count)
    return pd.DataFrame(np.cumsum(waits, axis=0).T.round(), columns=STAGES)


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def growth() -> None:
    def tested(units: object) -> object:
        return btbe.fit("auto", units, resolution=1).warnings

    rows, options = [], ReadOptions(stages=STAGES, in_order=True)
    tested(read_vectors(calls(200), options))  # the imports
    for count in (1_000, 10_000, 100_000):
        units = read_vectors(calls(count), options)
        alone, whole = cpu_seconds(partial(btbe.fit, "auto", units, resolution=1)), cpu_seconds(partial(tested, units))
        rows.append((f"{count:,}", f"{alone:.1f}", f"{whole:.1f}", f"{peak_bytes(partial(tested, units)) / 1e6:.0f}"))
    print_table("`auto` on four stages", ("units", "the fit, CPU s", "with its tests, CPU s", "peak MB"), rows)


def command() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        calls(10_000).to_csv(path := Path(folder) / "calls.csv", index=False)
        words = [sys.executable, "-m", "btbe_cli", "fit", path, *(w for name in STAGES for w in ("--stage", name))]
        for design in (["--json"], ["--alpha", "0.0027"], ["--ats0", "300000"]):
            cost = run_process([*words, "--in-order", "--resolution", 1, *design])
            rows.append((f"`{' '.join(design)}`", f"{cost.cpu_seconds:.1f}", f"{cost.megabytes:.0f}"))
    print_table("`btbe fit` on four stages of 10,000 units", ("options", "CPU s", "peak MB"), rows)


def levels(samples: int = 30) -> None:
    """Two rivals follow the first stage, and each unit is watched for a random time."""
    shapes = {(None, "a"): (2, 1.5), ("a", "b"): (3, 2.5), ("a", "c"): (6, 1), ("b", "c"): (2, 1.2)}
    waits = {edge: ("weibull", {"scale": scale, "shape": shape}) for edge, (scale, shape) in shapes.items()}
    truth, rows = btbe.Pathway(waits, terminal=["c"]), []
    columns = {"event": "event", "time": "time", "id": "unit", "start": "start", "until": "until"}
    options = ReadOptions(stages=truth.stages, terminal=["c"], **columns)
    for count, step in ((100, None), (1000, None), (1000, 0.5)):
        p_values: list[float] = []
        for seed in range(samples):
            rng = np.random.default_rng(seed + 1)
            log = truth.rvs(count, rng, rng.uniform(0, 20, count)).to_frame()
            if step:
                log["time"] = (log.time / step).round() * step
                log["until"] = np.maximum(log.until, log.groupby("unit").time.transform("max"))
            units = read_vectors(log, options)
            p_values += [test["p_value"] for test in btbe.fit("weibull", units, resolution=step).tests]
        shares = (f"{np.mean(np.less(p_values, level)):.1%}" for level in (0.1, 0.01))
        rows.append((f"{count:,}", step or "exact", len(p_values), *shares))
    print_table("Tests of a right model", ("units", "resolution", "tests", "below 0.1", "below 0.01"), rows)


if __name__ == "__main__":
    growth()
    command()
    levels()
