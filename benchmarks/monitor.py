"""The monitor's speed and memory, its delay in delivering an alarm, and its mean time to alarm.

Usage: python benchmarks/monitor.py [UNITS]
"""

import json
import subprocess
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

import btbe
from measure import print_table, run_process

BTBE = [sys.executable, "-m", "btbe_cli"]


def write_stream(path, x1, x2, in_flight):
    """Start `in_flight` units at once, and one more as each ends. Returns the lines' count and the units' waits."""
    lives = np.where(np.isfinite(x1 + x2), np.maximum(x1, x2), np.minimum(x1, x2)).reshape(-1, in_flight)
    starts = np.zeros(lives.shape)
    for generation in range(1, len(starts)):
        starts[generation] = starts[generation - 1] + lives[generation - 1]
    starts = starts.ravel()
    times = np.column_stack([starts, starts + x1, starts + x2]).ravel()
    with path.open("w") as file:
        order = np.argsort(times, kind="stable")[: np.isfinite(times).sum()]  # a time that never comes has no line
        for row, when in zip(order.tolist(), times[order].tolist(), strict=True):
            event = ('"start"', 1, 2)[row % 3]
            file.write(f'{{"unit": "pump-{row // 3}", "event": {event}, "time": {when!r}}}\n')
    return len(order), (starts + x1) - starts, (starts + x2) - starts


def replay(model, in_flight, generations=1, options=()):
    """The events; their rates, for the whole command, by the clock and by CPU time; peak memory; the state's size."""
    chart = btbe.Chart(model, ats0=50 * model.mean_tbe())
    with tempfile.TemporaryDirectory() as folder:
        saved, stream, state, output = (Path(folder, name) for name in ("chart.json", "in", "state", "out"))
        cusum = "--cusum" in options
        (btbe.Cusum(model, chart.ats0, clock="overdue") if cusum else chart).save(saved)
        lines, x1, x2 = write_stream(stream, *model.rvs(in_flight * generations, rng=1), in_flight)
        command = [*BTBE, "monitor", saved, "--input", stream, "--state", state]
        with stream.open("a") as file:  # so that nothing stays held back
            file.writelines(f'{{"event": "tick", "time": {when}}}\n' for when in (1e30, 2e30))
        cost = run_process([*command, *options], output)
        with output.open() as records:
            signals = Counter(json.loads(line)["signal"] for line in records)
        expected = Counter(chart.run(x1, x2).to_frame()["signal"])
        assert signals.total() - signals["overdue"] * cusum == expected.total()
        if not cusum:
            assert (signals["lower"], signals["upper"] + signals["overdue"]) == (expected["lower"], expected["upper"])
        return lines, lines / cost.seconds, lines / cost.cpu_seconds, cost.megabytes, state.stat().st_size / 1e6


def speed_rows(in_flight):
    plain = [(name, ()) for name in btbe.builtin_families()]
    others = [("gbe", ("--lateness", "1")), *((name, ("--cusum",)) for name in ("gbe", "mobw", "frank_weibull"))]
    for name, options in plain + others:
        family = btbe.load_family(name)
        _, rate, busy_rate, peak, _ = replay(family(**family.example), in_flight, options=options)
        yield " ".join([name, *options]), f"{rate:,.0f}", f"{busy_rate:,.0f}", f"{peak:.0f}"


def pathway_rows(in_flight):
    """A chain of four stages, each with a Weibull's wait."""
    stages = ["sent", "arrived", "left", "back"]
    edges = zip([None, *stages], stages, strict=False)
    pathway = btbe.Pathway(dict.fromkeys(edges, ("weibull", {"scale": 5, "shape": 1.5})))
    chart, units = btbe.Chart(pathway, alpha=0.01), pathway.rvs(in_flight, rng=1)
    log = units.to_frame().sort_values("time", kind="stable")[["unit", "event", "time"]]
    with tempfile.TemporaryDirectory() as folder:
        saved, stream, state, output = (Path(folder, name) for name in ("chart.json", "in", "state", "out"))
        stream.write_text("".join(json.dumps(line) + "\n" for line in log.to_dict("records")))
        for name, watched in (("four stages", chart), ("four stages --cusum", btbe.Cusum(pathway, threshold=8))):
            watched.save(saved)
            state.unlink(missing_ok=True)
            command = [*BTBE, "monitor", saved, "--input", stream, "--state", state]
            cost = run_process(command, output)
            with output.open() as records:
                signals = sum(bool(json.loads(line)["signal"]) for line in records)
            assert watched is not chart or signals == chart.run(units).to_frame()["signal"].notna().sum()
            yield (
                name,
                f"{len(log) / cost.seconds:,.0f}",
                f"{len(log) / cost.cpu_seconds:,.0f}",
                f"{cost.megabytes:.0f}",
            )


def adjusted_rows(in_flight):
    """A chain of three Weibull stages, fitted with an amount and a category, so that no two units share limits."""
    rng, stages = np.random.default_rng(1), ["seen", "treated", "home"]
    age, ward = rng.uniform(20, 90, in_flight), rng.integers(5, size=in_flight)
    waits = rng.weibull(1.5, (in_flight, 3)) * np.exp(age / 100 + ward / 10)[:, None]
    units = pd.DataFrame(np.cumsum(waits, axis=1), columns=stages).assign(
        start=0.0, age=age, ward=[f"w{k}" for k in ward]
    )
    log = units.reset_index(names="unit").melt(["unit", "age", "ward"], var_name="event", value_name="time")
    log = log.sort_values("time", kind="stable")
    layout = ["--id=unit", "--event=event", "--time=time", "--start=start", *(f"--stage={name}" for name in stages)]
    with tempfile.TemporaryDirectory() as folder:
        saved, state, output = (Path(folder, name) for name in ("chart.json", "state", "out"))
        log[log.unit < 1000].to_csv(baseline := Path(folder, "baseline.csv"), index=False)
        log.to_csv(as_log := Path(folder, "log.csv"), index=False)
        log.to_json(as_lines := Path(folder, "log.jsonl"), orient="records", lines=True, double_precision=15)
        for terms, inputs in (([], [as_log]), (["--adjust=age", "--adjust=ward"], [as_lines, as_log])):
            run_process(
                [*BTBE, "fit", baseline, *layout, *terms, "--family=weibull", "--alpha=0.01", "--out", saved], output
            )
            run_process([*BTBE, "chart", as_log, "--chart", saved, "--json"], output)
            early = sum(row["signal"] == "lower" for row in json.loads(output.read_text())["events"])
            for source in inputs:
                state.unlink(missing_ok=True)
                cost = run_process([*BTBE, "monitor", saved, "--input", source, "--state", state], output)
                assert output.read_text().count('"signal": "lower"') == early
                name = f"three stages{', adjusted' * bool(terms)}{', CSV' * (source == as_log)}"
                yield (
                    name,
                    f"{len(log) / cost.seconds:,.0f}",
                    f"{len(log) / cost.cpu_seconds:,.0f}",
                    f"{cost.megabytes:.0f}",
                )


def delivery_rows(model, in_flight, alarms=20):
    """From the writing of a line to the end of the command that takes its alarm. Then the page of the same state."""
    with tempfile.TemporaryDirectory() as folder:
        saved, stream, state, inbox = (Path(folder, name) for name in ("chart.json", "in", "state", "inbox"))
        btbe.Chart(model, alpha=0.01).save(saved)
        stream.write_text("".join(f'{{"unit": {unit}, "event": "start", "time": 0}}\n' for unit in range(in_flight)))
        inbox.touch()
        options = ["--input", stream, "--follow", "--state", state, "--notify", f"tee -a '{inbox}'"]
        delays = []
        with subprocess.Popen([*BTBE, "monitor", saved, *options], stdout=subprocess.DEVNULL) as process:
            for unit in range(alarms + 1):  # the first waits for the start-up. Every other one is provisional.
                with stream.open("a") as file:
                    print(json.dumps({"unit": unit, "event": 1 if unit % 2 else "both", "time": 1e-6}), file=file)
                written = time.perf_counter()
                while inbox.read_text().count("\n") <= unit and process.poll() is None:
                    time.sleep(0.002)
                delays.append(time.perf_counter() - written)
                time.sleep(0.1 * unit / alarms)
            page = run_process([*BTBE, "status", state, "--report", Path(folder, "page.html")], Path(folder, "out"))
            process.terminate()
        assert inbox.read_text().count("Early: ") == alarms + 1
    yield f"{np.median(delays[1:]):.2f}", f"{max(delays[1:]):.2f}", f"{page.seconds:.1f}", f"{page.cpu_seconds:.1f}"


def cusum_rows(model, most):
    """The same number of events, with more and more units in flight."""
    rates = {size: replay(model, size, 3 * most // size, ("--cusum",))[2] for size in (most // 1000, most // 30, most)}
    for size, rate in rates.items():
        yield f"{size:,}", f"{rate:,.0f}", f"{rates[most // 1000] / rate:.2f}"


def memory_rows(model, most):
    for in_flight, generations in ((most // 100, 50), (most // 100, 250), (most, 1), (most, 3)):
        lines, rate, _, peak, state = replay(model, in_flight, generations)
        yield f"{in_flight:,}", f"{lines:,}", f"{rate:,.0f}", f"{peak:.0f}", f"{state:.1f}"


def alarm_rows(model, vectors):
    """Each vector is a unit that starts at 0, so the time of a record is the time since its vector began."""
    chart, shifted = btbe.Chart(model, 200, sides="upper"), model.family(theta1=20, theta2=60, delta=0.5)
    x1, x2 = shifted.rvs(vectors, rng=2)
    events = [(0.0, unit, "start") for unit in range(vectors)]
    events += sorted((t, unit, which) for which, x in ((1, x1), (2, x2)) for unit, t in enumerate(x.tolist()))
    spent, signalled = np.maximum(x1, x2), np.zeros(vectors, bool)
    for record in btbe.Monitor(chart).feed(*({"unit": u, "event": e, "time": t} for t, u, e in events)):
        if record["signal"] and not signalled[record["unit"]]:
            spent[record["unit"]], signalled[record["unit"]] = record["time"], True
    runs = np.diff(np.cumsum(spent)[signalled], prepend=0)
    error, exact = runs.std() / np.sqrt(runs.size), chart.ats(shifted, "overdue")
    assert abs(runs.mean() - exact) < 4 * error
    yield f"{runs.mean():.2f} ± {error:.2f}", f"{exact:.2f}", f"{chart.ats(shifted, 'elapsed'):.2f}"


def main(in_flight=100_000):
    gbe = btbe.load_family("gbe")(theta1=5, theta2=15, delta=0.5)
    print_table(
        f"`btbe monitor --state`, from a file, with {in_flight:,} units in flight",
        ["family", "events a second", "events a CPU second", "peak MB"],
        [*speed_rows(in_flight), *pathway_rows(in_flight), *adjusted_rows(in_flight)],
    )
    print_table(
        f"`--follow --notify` and `btbe status --report`, with {in_flight:,} units in flight",
        ["median seconds from a line to its command", "longest of 20", "seconds for the page", "its CPU seconds"],
        delivery_rows(gbe, in_flight),
    )
    print_table(
        "The CUSUM's cost against the units in flight",
        ["units in flight", "events a CPU second", "cost of an event, over the first row's"],
        cusum_rows(gbe, in_flight),
    )
    print_table(
        "The monitor's memory against its history",
        ["units in flight, at most", "events", "events a second", "peak MB", "state MB"],
        memory_rows(gbe, in_flight),
    )
    print_table(
        "Mean time to alarm, back to back: GBE(5, 15, 0.5) shifted to (20, 60)",
        ["the monitor", "overdue clock", "elapsed clock"],
        alarm_rows(gbe, in_flight),
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
