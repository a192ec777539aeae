"""How soon each chart finds a shift, and what the charts with memory cost."""

import contextlib
import math
import time

import btbe
from measure import best_time, peak_bytes, print_table

ATS0 = 200
RUNS = 100_000
TARGETS = {(2.5, 5): 30, (2.5, 2.5): 11, (7.5, 5): 60, (10, 10): 24}  # for the default CUSUM, to within 10%
LARGE_SHIFTS = [(20, 5), (20, 20)]


def weibull_pair(mean1: float, mean2: float) -> btbe.Model:
    """MOBW with eta = 2 and no ties."""
    rate1, rate2 = (math.pi / (2 * mean) ** 2 for mean in (mean1, mean2))
    return btbe.load_family("mobw")(lambda1=rate1, lambda2=rate2, lambda12=0, eta=2)


def cell(times: btbe.RunTimes) -> str:
    return f"{times.value:.1f} ± {times.stderr:.2f}"


def in_control(chart: btbe.Cusum | btbe.Ewma | btbe.Mewma, runs: int = RUNS) -> btbe.RunTimes:
    times = chart.ats(runs=runs, rng=1)  # not the seed that calibrated it
    assert abs(times.value / ATS0 - 1) < 0.02, (chart, times)
    return times


def after_shift(chart: btbe.Ewma | btbe.Mewma, shifted: btbe.Model) -> str:
    """A chart that is nearly blind to the shift gets fewer runs."""
    for runs in (RUNS, 300):
        with contextlib.suppress(btbe.BtbeError):
            return cell(chart.ats(shifted, runs=runs, rng=2))
    return "too long to simulate"


def time_to_signal() -> None:
    model = weibull_pair(5, 5)
    printed, true = (btbe.Chart(model, ATS0, clock=clock) for clock in ("formula", "elapsed"))
    bank = btbe.Cusum(model, ATS0)
    others = [btbe.Ewma(model, ATS0), btbe.Mewma(model, ATS0, r=0.1), btbe.Mewma(model, ATS0, r=1)]
    exact = [f"{chart.ats():.1f}" for chart in (printed, true)]
    rows = [["in control", *exact, cell(in_control(bank)), "", "", *(cell(in_control(chart)) for chart in others)]]
    for means in [*TARGETS, *LARGE_SHIFTS]:
        shifted = weibull_pair(*means)
        told = btbe.Cusum(model, ATS0, shifted=shifted)
        found = [chart.ats(shifted, runs=RUNS, rng=2) for chart in (bank, told)]
        assert found[0].value < 1.1 * TARGETS.get(means, math.inf), (means, found[0])
        cells = [*map(cell, found), cell(in_control(told)), *(after_shift(chart, shifted) for chart in others)]
        exact = [f"{chart.ats(shifted):.1f}" for chart in (printed, true)]
        rows.append([means, *exact, *cells])
    print_table(
        f"Time to signal: MOBW with eta = 2, no ties and means (5, 5); two-sided; ATS0 = {ATS0}",
        [
            "means shift to",
            "paper's chart, formula clock",
            "paper's chart, elapsed clock",
            "default CUSUM",
            "CUSUM told the shift",
            "(its in-control ATS)",
            "EWMA, r = 0.1",
            "MEWMA, r = 0.1",
            "MEWMA, r = 1",
        ],
        rows,
    )
    print("\nThe paper's chart is exact: each of its columns is designed and read on the clock that it names.")
    print(f"The rest are on the elapsed clock: the mean of {RUNS:,} runs (300 if very long) ± its standard error.")


def calibration_row(name: str) -> list[str]:
    family, row = btbe.load_family(name), [name]
    model = family(**family.example)
    for kind in (btbe.Cusum, btbe.Ewma, btbe.Mewma):
        if kind is btbe.Mewma and btbe.Chart(model, ATS0).terminal:  # it needs both times
            return [*row, "", ""]
        start = time.perf_counter()
        chart = kind(model, ATS0)
        row += [f"{time.perf_counter() - start:.1f}", cell(in_control(chart))]
    return row


def cost_row(kind: type[btbe.Cusum | btbe.Ewma | btbe.Mewma]) -> list[str]:
    model = weibull_pair(5, 5)
    chart, (x1, x2) = kind(model, ATS0), model.rvs(1_000_000, rng=0)
    return [
        kind.__name__,
        f"{best_time(lambda: chart.run(x1, x2), 1):.1f}",
        f"{best_time(chart.ats, 1):.2f}",
        f"{peak_bytes(lambda: kind(model, ATS0)) / 1e6:.0f}",
    ]


def main() -> None:
    time_to_signal()
    print_table(
        f"Calibration to ATS0 = {ATS0}, at each family's example",
        ["family", *(f"{kind}, {what}" for kind in ("CUSUM", "EWMA", "MEWMA") for what in ("seconds", "true ATS"))],
        map(calibration_row, btbe.builtin_families()),
    )
    print_table(
        "Cost, for the MOBW above",
        ["chart", "run on 1,000,000 vectors, seconds", "10,000 in-control runs, seconds", "calibration, peak MB"],
        map(cost_row, (btbe.Cusum, btbe.Ewma, btbe.Mewma)),
    )


if __name__ == "__main__":
    main()
