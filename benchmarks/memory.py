"""What the charts with memory cost, and how well they are calibrated."""

import math
import time

import btbe
from measure import best_time, peak_bytes, print_table

ATS0 = 200
RUNS = 100_000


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
