"""The studies in examples/studies: how long each takes, and how the charts compare. Name some to run only those."""

import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from measure import print_table, run_process

STUDIES = Path(__file__).parent.parent / "examples" / "studies"
MOST_SECONDS = {"paper_ats": 5, "paper_comparison": 120}
BANKS = ("bank, elapsed", "bank, overdue", "BTBE")


def cells_of(name: str, costs: list[list[object]]) -> pd.DataFrame:
    """From the whole command, with its LaTeX. Its cost is added to the list."""
    with tempfile.TemporaryDirectory() as folder:
        output, command = Path(folder) / "study.json", [sys.executable, "-m", "btbe_cli", "study"]
        cost = run_process([*command, STUDIES / f"{name}.toml", "--json", "--latex", Path(folder) / "t.tex"], output)
        cells = pd.DataFrame(json.loads(output.read_text())["cells"])
    assert cost.seconds < MOST_SECONDS.get(name, np.inf), (name, cost)
    costs.append([f"`{name}.toml`", len(cells), f"{cost.seconds:.1f}"])
    return cells


def shown(value: float, stderr: float | None) -> str:
    return (
        "too long to simulate" if pd.isna(value) else f"{value:.1f}" + ("" if pd.isna(stderr) else f" ± {stderr:.2f}")
    )


def print_cells(title: str, cells: pd.DataFrame) -> None:
    charts, models = [*cells.chart.unique()], cells.model.nunique() > 1
    texts = {(cell.model, cell.shift, cell.chart): shown(cell.value, cell.stderr) for cell in cells.itertuples()}
    rows = (
        [*[model] * models, shift, *(texts.get((model, shift, chart), "") for chart in charts)]
        for model, shift in dict.fromkeys(key[:2] for key in texts)
    )
    print_table(title, [*["model"] * models, "shift", *charts], rows)


def ratios(cells: pd.DataFrame, to: str) -> pd.DataFrame:
    """Of each chart's ATS to one chart's, with a row for each model and shift."""
    table = cells[cells["shift"] != "in control"].pivot_table("value", ["model", "shift"], "chart", sort=False)
    return table.div(table[to], axis=0)


def print_t_charts(cells: pd.DataFrame) -> None:
    table = ratios(cells, "two t charts")["BTBE"].unstack(sort=False)
    rows = ([model, *("" if pd.isna(ratio) else f"{ratio:.2f}" for ratio in row)] for model, row in table.iterrows())
    print_table("The BTBE chart's ATS over that of two t charts", ["model", *table.columns], rows)


def bank_rows(name: str, cells: pd.DataFrame) -> list[list[str]]:
    table = ratios(cells, "told the shift").reset_index()
    table["kind"] = np.where(table["shift"].str.startswith("means"), "stretches", "changes of shape")
    return [
        [model, f"{name.removeprefix('cusum_')}: {len(rows)} {kind}"]
        + [f"{np.exp(np.log(rows[chart]).mean()):.2f} ({rows[chart].max():.2f})" for chart in BANKS]
        for (model, kind), rows in table.groupby(["model", "kind"], sort=False)
    ]


def main() -> None:
    costs, banks = [], []
    for name in sys.argv[1:] or [*MOST_SECONDS, "t_charts", "memory", "cusum_tuned", "cusum_unseen"]:
        cells = cells_of(name, costs)
        in_control = cells[(cells["shift"] == "in control") & cells.stderr.notna()]
        assert all(abs(in_control.value - 200) < 0.02 * 200 + 3 * in_control.stderr), in_control
        if name == "t_charts":
            print_t_charts(cells)
        elif name == "memory":
            print_cells("Every chart's ATS: MOBW with eta = 2, no ties and means (5, 5)", cells)
        elif name.startswith("cusum"):
            banks += bank_rows(name, cells)
    if banks:
        title = "A pair's bank: geometric mean (and largest) of its ATS over that of a CUSUM that is told the shift"
        print_table(title, ["model", "shifts", *BANKS], banks)
    print_table("`btbe study`, the whole process", ["study", "cells", "seconds"], costs)


if __name__ == "__main__":
    main()
