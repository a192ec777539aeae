"""Whether a chart keeps its false-alarm rate on real and rounded data, and whether its verdict keeps its level.

python benchmarks/real_data.py [PART ...]     PART is sides, grids, verdicts or choosing (default: all)
"""

import sys
from functools import cache, partial
from pathlib import Path

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import btbe
from measure import best_time, print_table

EXAMPLES = Path(__file__).parents[1] / "examples"
SIDES = ("first, early", "first, late", "second, early", "second, late")


def example(name, **changes):
    family = btbe.load_family(name)
    return family(**family.example | changes)


def columns(name, *headers, where=None):
    frame = pd.read_csv(EXAMPLES / name)
    return (frame.query(where) if where else frame)[list(headers)].to_numpy(float).T


def filed(model, count, rng, step=None, follow_up=None):
    """As a file would hold them. Each vector is watched for a time that is uniform up to `follow_up`."""
    times = np.array(model.rvs(count, rng))
    ends = rng.uniform(0, follow_up, count) if follow_up else np.inf
    recorded = np.minimum(times, ends)
    return *(np.round(recorded / step) * step if step else recorded), *(times <= ends)


def two_kinds(count, rng):
    """A mixture of two lognormal first times, a gap that is very short or gamma, either order, and ties."""
    t = rng.lognormal(np.where(rng.random(count) < 0.3, 0, 2.5), 0.4)
    y = t + np.where(rng.random(count) < 0.25, rng.exponential(0.05, count), rng.gamma(6, t**0.5))
    kind = rng.choice(3, count, p=[0.6, 0.3, 0.1])
    return np.array([np.where(kind == 1, y, t), np.where(kind == 0, y, t)])


def bathtubs(count, rng):
    """Two parts that share a frailty, and of which one in ten fails young."""
    lives = np.where(rng.random((2, count)) < 0.1, rng.weibull(0.7, (2, count)), 20 * rng.weibull(5, (2, count)))
    return lives * rng.lognormal(0, 0.2, count)


def real_sets():
    """Each with its resolution and its terminal event."""
    yield "aids, adults", columns("aids.csv", "infection_months", "diagnosis_months", where="group == 'adult'"), 3, None
    yield "colon", columns("colon.csv", "recurrence_days", "death_days", "recurred", "died"), 1, 2
    yield "mgus2", columns("mgus2.csv", "progression_months", "death_months", "progressed", "died"), 1, 2
    eyes = "treated_months", "untreated_months", "treated_observed", "untreated_observed"
    yield "retinopathy", columns("retinopathy.csv", *eyes), 0.01, None
    yield "burn", columns("burn.csv", "T1", "T3", "D1", "D3"), 1, None


def tally(events):
    """For each side, its signals and the events that it judged."""
    frame, names = events.to_frame(), (["lower"], ["upper", "overdue"])
    groups = [frame.signal[frame.order == order] for order in (1, 2)]
    return np.array([(group.isin(side).sum(), len(group)) for group in groups for side in names]).T


def one_half(seed, data, step, terminal):
    halves = np.array_split(data[:, np.random.default_rng(seed // 2).permutation(data.shape[1])], 2, axis=1)
    chart = btbe.fit("auto", *halves[seed % 2], resolution=step, terminal=terminal).chart(alpha=0.1)
    lost = " ".join(warning for warning in chart.warnings if warning.startswith("Out of reach"))
    named = [side.replace(", ", " event's ") in lost for side in SIDES]
    return np.vstack([tally(chart.run(*halves[1 - seed % 2])), named])


def sides():
    rng, rows = np.random.default_rng(0), []
    made = [(f"{make.__name__}, simulated", make(1000, rng), None, None) for make in (two_kinds, bathtubs)]
    for name, data, step, terminal in (*real_sets(), *made):
        found = Parallel(n_jobs=-1)(delayed(one_half)(seed, data, step, terminal) for seed in range(10))
        signals, events, named = np.sum(found, axis=0)
        ratios = signals / events / 0.05
        assert ratios.max() < 1.35, (name, ratios)
        cells = (f"{ratio:.2f}{' *' * bool(count >= 5)}" for ratio, count in zip(ratios, named, strict=True))
        rows.append((name, f"{data.shape[1]:,}", *cells))
    print_table("Each side's signals over its share", ("data", "vectors", *SIDES), rows)


def grids():
    rows = []
    for name in ("mobe", "illness_death"):
        model = example(name)
        times = np.array(model.rvs(400_000, rng=0))
        for steps in (3, 30, 300, 3000):
            step = np.median(times.min(axis=0)) / steps
            chart = btbe.Chart(model, alpha=0.05, resolution=step)
            ratios = np.divide(*tally(chart.run(*np.round(times / step) * step))) / 0.025
            exact, simulated = chart.ats(clock="elapsed"), btbe.simulate(chart, runs=200_000, rng=1)
            assert ratios.max() < 1.04, ratios
            assert abs(simulated.value - exact) < 4 * simulated.stderr
            cells = (
                *(f"{ratio:.2f}" for ratio in ratios),
                f"{exact:.1f}",
                f"{simulated.value:.1f} ± {simulated.stderr:.1f}",
            )
            rows.append((name, f"{steps:,}", *cells))
    print_table("Rounded times", ("family", "steps to the median", *SIDES, "stated ATS", "simulated"), rows)


def pumps(seal=400):
    return btbe.load_family("clayton_weibull")(scale1=seal, shape1=2.5, scale2=650, shape2=2, theta=1)


def unchanged(rng, step=None, follow_up=None, family=None):
    model = pumps()
    chart = btbe.Chart(model, alpha=0.01, resolution=step)
    if family:
        chart = btbe.fit(family, *filed(model, 150, rng, step, follow_up), step).chart(alpha=0.01)
    return chart.run(*filed(model, 200, rng, step, follow_up))


def last_ten(rng):
    times = np.array(pumps().rvs(2000, rng))
    times[:, -10:] = rng.uniform(1, 10, (2, 10))
    return btbe.fit("clayton_weibull", *pumps().rvs(150, rng)).chart(alpha=0.01).run(*times)


def seals(rng):
    return btbe.fit("clayton_weibull", *pumps().rvs(150, rng)).chart(alpha=0.01).run(*pumps(220).rvs(40, rng))


def doubled(rng):
    model = example("mobe")
    faster = model.family(**{name: 2 * rate for name, rate in model.parameters.items()})
    return btbe.Chart(model, alpha=0.01).run(*filed(faster, 1000, rng, follow_up=1))


def emergency(antibiotics=2.0):
    """After triage, fluids and antibiotics come in either order, unless the patient leaves first."""
    waits = {
        (None, "triage"): (1, 1.2),
        ("triage", "fluids"): (5, 0.9),
        ("triage", "antibiotics"): (7, 2),
        ("triage", "left"): (20, 1.5),
        ("fluids", "antibiotics"): (antibiotics, 1.3),
        ("antibiotics", "fluids"): (3, 3),
    }
    named = {edge: ("weibull", {"scale": scale, "shape": shape}) for edge, (scale, shape) in waits.items()}
    return btbe.Pathway(named, terminal=["left"])


@cache
def emergency_chart(step):
    return btbe.Chart(emergency(), alpha=0.01, resolution=step)


def patients(rng, step=None, fitted=False, antibiotics=2.0, count=None):
    """Each is watched for 5 to 40 units of time."""

    def drawn(model, size):
        return model.rvs(size, rng, rng.uniform(5, 40, size))

    chart = btbe.fit("weibull", drawn(emergency(), 200)).chart(alpha=0.05) if fitted else emergency_chart(step)
    return chart.run(drawn(emergency(antibiotics), count or int(rng.choice([50, 300, 1500]))))


def called_changed(run, seed):
    return run(np.random.default_rng(seed)).verdict.changed


def verdicts():
    rows = []
    for name, run, files, low, high in (
        ("unchanged, exact", unchanged, 300, 0.02, 0.06),
        ("unchanged, half of the times censored", partial(unchanged, follow_up=900), 300, 0.02, 0.06),
        ("unchanged, rounded to 100 days", partial(unchanged, step=100), 300, 0.02, 0.06),
        ("unchanged, its family fitted to 150 vectors", partial(unchanged, family="clayton_weibull"), 200, 0.02, 0.06),
        ("unchanged, a flexible fit to 150 vectors", partial(unchanged, family="flexible"), 100, 0.02, 0.06),
        ("an unchanged pathway of 6 transitions, censored", patients, 100, 0.02, 0.06),
        ("the same, rounded to 1, about its first wait's length", partial(patients, step=1), 100, 0.02, 0.06),
        ("the same, exact, fitted to 200 units", partial(patients, fitted=True), 100, 0.02, 0.06),
        ("the last 10 of 2,000 pumps fail at once", last_ten, 40, 0.95, 1),
        ("the seals of 40 pumps lose 45% of their life", seals, 100, 0.95, 1),
        ("every rate doubles, with over 85% of times censored", doubled, 100, 0.95, 1),
    ):
        share = np.mean(Parallel(n_jobs=-1)(delayed(called_changed)(run, seed) for seed in range(files)))
        slack = 2 * np.sqrt(0.05 * 0.95 / files)
        assert low - slack <= share <= high + slack, (name, share)
        rows.append((name, files, f"{share:.1%}"))
    runs = (patients(np.random.default_rng(seed), antibiotics=2.6, count=1000) for seed in range(50))
    places = [[(each.after, each.stage) for each in run.verdict.findings] for run in runs]
    named = np.mean([found == [("fluids", "antibiotics")] for found in places])
    assert named >= 0.9
    rows.append(("one wait of that pathway is 30% longer in 1,000 units; it alone is named", 50, f"{named:.1%}"))
    print_table("The verdict", ("process", "files", "called changed"), rows)


def beside_surpyval():
    from surpyval import Weibull
    from surpyval.multivariate import Clayton

    x1, x2, *seen = filed(pumps(), 1000, np.random.default_rng(0), follow_up=1500)
    ours = partial(btbe.fit, "clayton_weibull", x1, x2, *seen)
    data = np.column_stack([x1, x2]), 1 - np.column_stack(seen)
    theirs = partial(Clayton.fit, *data, margins=[Weibull, Weibull], how="MLE", rotation=180)
    assert abs(ours().loglik + theirs().neg_ll()) < 0.01
    mine, other = best_time(ours, 3), best_time(theirs, 3)
    row = f"{ours().loglik:.2f}", f"{mine:.3f} s", f"{other:.3f} s", f"{other / mine:.1f}"
    headers = "log-likelihood of both", "btbe", "surpyval", "times faster"
    print_table("A Clayton copula with Weibull margins, fitted to 1,000 censored vectors", headers, [row])


def choosing():
    rng = np.random.default_rng(0)
    sets = [*real_sets()][1:3]
    for count in (1000, 100_000):
        sets.append(("frank_weibull", np.array(example("frank_weibull").rvs(count, rng)), None, None))
        sets.append(("mobw, in whole units", np.array(filed(example("mobw"), count, rng, 1)), 1, None))
        sets.append(("two_kinds", two_kinds(count, rng), None, None))
    rows = []
    for name, data, step, terminal in sets:
        found = []

        def work(data=data, step=step, terminal=terminal, found=found):
            found.append(btbe.fit("auto", *data, resolution=step, terminal=terminal))
            return found[0].warnings

        seconds = best_time(work, 1)
        rows.append((name, f"{data.shape[1]:,}", found[0].model.family.name, f"{seconds:.1f}"))
    print_table("`auto`, with its tests of fit", ("data", "vectors", "choice", "seconds"), rows)
    beside_surpyval()


if __name__ == "__main__":
    parts = {part.__name__: part for part in (sides, grids, verdicts, choosing)}
    for chosen in sys.argv[1:] or parts:
        parts[chosen]()
