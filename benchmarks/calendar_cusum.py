"""The CUSUM in calendar time: how soon it finds a shift, and its false alarms when units overlap."""

import itertools
import time

import numpy as np

import btbe
from btbe.families.flexible import Knots, flexible_wait
from measure import print_table

UNITS = 200_000
ALPHA, PATHWAY_UNITS = 1 / 370, 50_000


def false_alarm_row(name, **watching):
    family = btbe.load_family(name)
    model = family(**family.example)
    x1, x2 = (np.round(x) if watching else x for x in model.rvs(UNITS, rng=1))
    lives = np.where(np.isfinite(x1 + x2), np.maximum(x1, x2), np.minimum(x1, x2))
    cusum, step = btbe.Cusum(model, 30 * lives.mean(), clock="overdue", **watching), round(lives.mean() * 20)
    steady = np.random.default_rng(2).uniform(0, UNITS * lives.mean() / 20, UNITS)
    row = [name + ", rounded to 1" * bool(watching)]
    for starts in (
        None,
        np.round(steady) if watching else steady,
        *(np.arange(UNITS) // size * step for size in (20, 100)),
    ):
        signals = cusum.run(x1, x2, starts=starts).to_frame().signal.count()
        row.append(f"{signals * cusum.ats0 / lives.sum():.2f}")
    return row


def four_stages(third=1.0):
    """Flexible waits, each with four knots. `third` stretches the third."""
    stages, waits = [None, "a", "b", "c", "d"], []
    for scale in (1, 3, 5 * third, 8):
        wait = flexible_wait(Knots(scale, (0.5, 0.5, 0.5)))
        waits.append((wait, wait.example))
    return btbe.Pathway(dict(zip(itertools.pairwise(stages), waits, strict=True)))


def twelve_transitions(fifth=1.0):
    """Competing Weibull waits among six states. `fifth` stretches that of a -> c."""
    exits = {None: "abrd", "a": "crd", "b": "crd", "c": "rd"}
    edges = [(state, event) for state, events in exits.items() for event in events]
    waits = [("weibull", {"scale": (3 + 2 * k) * fifth ** (k == 4), "shape": 0.7 + 0.15 * k}) for k in range(12)]
    return btbe.Pathway(dict(zip(edges, waits, strict=True)), terminal=["r", "d"])


def on_stays_row(name, model, resolution=None):
    began = time.process_time()
    cusum = btbe.Cusum(model, alpha=ALPHA, resolution=resolution)
    row, units = [name, f"{time.process_time() - began:.1f}"], model.rvs(PATHWAY_UNITS, rng=1)
    life, order = cusum.run(model.rvs(2000, rng=2)).to_frame().time.max() / 2000, np.arange(PATHWAY_UNITS)
    for starts in (None, order * life / 20, order // 200 * life * 20):
        on_grid = starts if starts is None or not resolution else np.round(starts / resolution) * resolution
        signal = cusum.run(units, starts=on_grid).to_frame().signal
        row.append(f"{signal.count() / (signal != 'overdue').sum() / ALPHA:.2f}")
    return row


def stretch_rows(name, pathway):
    chart = btbe.Chart(pathway(), alpha=ALPHA, clock="overdue")
    cusum = btbe.Cusum(pathway(), chart.ats())
    for stretch in (1, 0.5, 0.75, 1.5, 2, 4):
        times, limits = cusum.ats(pathway(stretch), runs=2000, rng=2), chart.ats(pathway(stretch))
        yield [name, stretch, f"{times.value:.0f} ± {times.stderr:.0f}", f"{limits:.0f}", f"{times.value / limits:.2f}"]


def on_stays_tables():
    print_table(
        f"On stays: calibration at 1 in 370, and false alarms over the design in {PATHWAY_UNITS:,} units",
        ["pathway", "CPU seconds to calibrate", "back to back", "20 in flight, steadily", "batches of 200"],
        (
            on_stays_row(f"{name}{f', rounded to {step}' * bool(step)}", pathway(), step)
            for name, pathway in (("four stages", four_stages), ("twelve transitions", twelve_transitions))
            for step in (None, 0.5)
        ),
    )
    print_table(
        "On stays: time to signal when one wait is stretched, at the ATS0 of limits with alpha = 1/370",
        ["pathway", "stretch", "CUSUM on stays", "chart with limits", "ratio"],
        [*stretch_rows("four stages", four_stages), *stretch_rows("twelve transitions", twelve_transitions)],
    )


def main():
    on_stays_tables()
    names = ("mobw", "gbe", "clayton_weibull", "gap_lognormal", "illness_death")
    print_table(
        f"False alarms over the design, in {UNITS:,} units, with ATS0 at 30 units' time",
        ["family", "back to back", "20 in flight, steadily", "batches of 20", "batches of 100"],
        [*(false_alarm_row(name) for name in names), false_alarm_row("mobw", resolution=1)],
    )


if __name__ == "__main__":
    main()
