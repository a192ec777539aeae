"""Models, and their vectors as a file would hold them."""

import numpy as np

import btbe


def example(name, **changes):
    family = btbe.load_family(name)
    return family(**family.example | changes)


def as_filed(model, count, rng, step=None, follow_up=None):
    """x1, x2 and their flags. Each vector is watched for a time that is uniform up to `follow_up`."""
    rng = np.random.default_rng(rng)
    times = np.array(model.rvs(count, rng))
    ends = rng.uniform(0, follow_up, count) if follow_up else np.full(count, np.inf)
    seen = (times <= ends) & (times < np.inf)
    if btbe.Chart(model, alpha=0.5).terminal:
        ends = np.where(times[0] < np.inf, ends, np.minimum(ends, times[1]))
    times = np.minimum(times, ends)
    return *(np.round(times / step) * step if step else times), *seen


def shares(events):
    """The share of first events that signal early and late, and then of second events."""
    frame = events.to_frame()
    sides = (["lower"], ["upper", "overdue"])
    return np.array([frame.signal[frame.order == order].isin(side).mean() for order in (1, 2) for side in sides])
