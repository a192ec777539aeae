"""Tests of fit: do the events come when, and in the order that, the model expects?

An event's score is the model's probability that it would have come sooner. By Theorems 1 and 2, scores are independent
and uniform if the model is right. A censored or rounded time has no one score, so it is first replaced by a draw from
the model, given all that is known of its vector. That keeps the scores exactly uniform.

Each statistic is a weighted sum of squares of sums of features that have mean zero under the model. For the
scores, the features are the Legendre components of the Anderson-Darling statistic (Durbin and Knott). Estimation
takes from each sum its regression on the slope of the log-likelihood. What is left is nearly normal, with a
covariance that one large simulated sample gives, so the statistic is a weighted sum of chi-squares.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander

from btbe.arithmetic.checked import Array
from btbe.cases import CASES, TIE, UNTIED, Codes
from btbe.families.family import Model, definition_of, laws_of
from btbe.fitting.estimate import Estimate
from btbe.fitting.likelihood import Terms
from btbe.fitting.search import Objective
from btbe.laws.evaluator import Evaluator
from btbe.observing.pairs import cases_of
from btbe.observing.sample import Sample, simulated
from btbe.scoring.completion import completed
from btbe.scoring.recording import PairRecording

LEVEL = 0.01  # the chance that a right model is said to fit badly, by any of the tests
_SIMULATED = 3000
_DRAWS = 4  # completions of a censored or rounded sample, whose features are averaged
_SLACK = 0.1  # a flexible family follows the data, but only roughly: this share of the whole variance is allowed it
_BLOCK = 50_000
_DEGREES = np.arange(1, 9)
_NAMES = (
    "First events come when the model expects",
    "Second events come when the model expects",
    "Second events depend on first events as the model says",
    "Each order comes as often as the model expects",
)


@dataclass(frozen=True, eq=False)
class Scores:
    """For each vector, its case and the probability that each of its events would have come sooner."""

    case: Codes
    first: Array  # NaN if neither event ever comes
    second: Array  # NaN after a tie or a terminal event


def scores(model: Model, sample: Sample, rng: np.random.Generator) -> Scores:
    laws = laws_of(model)
    times = sample.cells()[0] if sample.complete else completed(laws, sample, rng)
    codes, t, y = cases_of(simulated(sample.observation, times)), times.min(axis=0), times.max(axis=0)
    log_tails = np.full(times.shape, np.nan)
    for code, case in enumerate(CASES, 1):
        if (rows := codes == code).any():
            log_tails[0, rows] = laws.first(case).log_sf(t[rows])
            if laws.has_second(case):
                log_tails[1, rows] = laws.second(code).log_sf(t[rows], y[rows], 1e-8, floor=1)
    if laws.formulas.cure:  # a second event that never comes may lie anywhere in what is left of its law
        log_tails[1, y == np.inf] -= rng.standard_exponential(np.count_nonzero(y == np.inf))
    return Scores(codes, *np.clip(-np.expm1(log_tails), 0, 1))


@dataclass(frozen=True)
class Test:
    """A test of fit. Its name is the claim that a small p-value speaks against."""

    name: str
    statistic: float
    p_value: float


def run_tests(estimate: Estimate) -> list[Test]:
    model, sample, rng = estimate.model, estimate.sample, np.random.default_rng(0)
    simulated = PairRecording(sample).simulate(model, _SIMULATED, rng)
    if (
        estimate.is_flexible
    ):  # a flexible family has too many directions for differences, and is not quite at the maximum
        sample = sample[np.sort(rng.permutation(len(sample))[:_SIMULATED])]
        slope, slopes = np.nansum(_vector_slopes(estimate, sample), axis=1), _vector_slopes(estimate, simulated)
    else:
        slope, slopes = _slopes(estimate, simulated)
    count = len(sample)
    usable = np.isfinite(slopes).all(axis=0)
    slopes, simulated = slopes[:, usable], simulated[usable]
    blocks = (_features(model, sample[start : start + _BLOCK], count, rng) for start in range(0, count, _BLOCK))
    sums = zip(*([rows.sum(axis=1) for rows in block] for block in blocks), strict=True)
    tests = []
    # The simulation may miss a rare order, so that keeps the whole of its variance.
    shares, sizes = _order_sizes(model, count)
    floors: tuple[float | Array, ...] = (0, 0, 0, np.diag(shares / sizes**2 * np.exp(-shares * _SIMULATED / 10)))
    for name, parts, features, floor in zip(_NAMES, sums, _features(model, simulated, count, rng), floors, strict=True):
        regression = np.linalg.lstsq(slopes.T, features.T)[0].T
        statistic = float(np.sum((sum(parts) - regression @ slope) ** 2)) / count
        # Where estimation leaves next to nothing, terms of the next order in 1/n are all that there is.
        covariance = (
            np.cov(features - regression @ slopes)
            + np.cov(features) * (_SLACK if estimate.is_flexible else 1 / count)
            + floor
        )
        if covariance.trace() > 1e-12:  # and not, say, the second events of a model that has only ties
            tests.append(
                Test(name, statistic, chi_squares_tail(statistic, np.linalg.eigvalsh(covariance).astype(float)))
            )
    return [*tests, _ties_test(sample, simulated)] if sample.resolution else tests


def failed(tests: list[Test]) -> list[Test]:
    """The tests that reject the model, with Bonferroni's allowance for their number."""
    return [test for test in tests if test.p_value < LEVEL / len(tests)]


def p_text(p_value: float, equals: str = "") -> str:
    """The approximation behind a p-value says little about how far out a very small one is."""
    return "< 1e-6" if p_value < 1e-6 else f"{equals}{p_value:.2g}"


def _ties_test(sample: Sample, simulated: Sample) -> Test:
    """A test of the number of equal times in rounded data, which the scores cannot see because their draws part them.

    Given the total, the number that fall in the data and not in the simulation is about binomial.
    """
    from scipy.special import bdtr

    seen, made = int(sample.tied.sum()), int(simulated.tied.sum())
    share = len(sample) / (len(sample) + len(simulated))
    tail = min(bdtr(seen, seen + made, share), bdtr(made, seen + made, 1 - share))
    return Test("Equal times come as often as the model expects", seen, min(2 * float(tail), 1))


def _vector_slopes(estimate: Estimate, sample: Sample) -> Array:
    slopes, counts = Objective(estimate.coordinates, sample).vector_slopes(estimate.z)
    return np.repeat(slopes, counts.astype(int), axis=1)


def _slopes(estimate: Estimate, simulated: Sample) -> tuple[Array, Array]:
    """Slopes of the log-likelihood along each estimated direction: for the whole sample, and each simulated vector."""
    if estimate.at_maximum:
        variances, axes = np.linalg.eigh(estimate.diagnosis.covariance)
        decided = variances > 1e-14 * variances.max(initial=0)
        steps = 1e-2 * np.minimum(np.sqrt(variances[decided]), 0.1)[:, None] * axes.T[decided]
    else:
        steps = 1e-5 * np.eye(len(estimate.z))[estimate.diagnosis.regular]
    points = np.concatenate([estimate.z + steps, estimate.z - steps])
    terms = Terms(definition_of(estimate.model.family).formulas, simulated)(Evaluator(estimate.coordinates(points)))[0]
    slope = (
        np.zeros(len(steps)) if estimate.at_maximum else np.subtract(*estimate.objective.values(points).reshape(2, -1))
    )
    with np.errstate(invalid="ignore"):
        return slope, terms[: len(steps)] - terms[len(steps) :]


def _features(model: Model, sample: Sample, count: int, rng: np.random.Generator) -> list[Array]:
    """For each test, an array with a row for each of its features and a column for each vector."""
    draws = 1 if sample.complete or count > _BLOCK else _DRAWS
    each = [_weighted(model, scores(model, sample, rng), count) for _ in range(draws)]
    return [np.mean(group, axis=0) for group in zip(*each, strict=True)]


def _weighted(model: Model, found: Scores, count: int) -> list[Array]:
    weights = np.sqrt((2 * _DEGREES + 1) / (_DEGREES * (_DEGREES + 1)))[:, None]
    first, second = (
        np.nan_to_num(legvander(2 * u - 1, len(_DEGREES)).T[1:]) * weights for u in (found.first, found.second)
    )
    shares, sizes = _order_sizes(model, count)
    orders = ((found.case[:, None] == (*UNTIED, TIE)) - shares) / sizes
    return [np.asarray(rows) for rows in (first, second, (first[:3, None] * second[:3]).reshape(9, -1), orders.T)]


def _order_sizes(model: Model, count: int) -> tuple[Array, Array]:
    """Each case's probability, and its scale in Pearson's statistic, raised so that a rare one cannot swamp it."""
    shares = np.array([model.order_probability(case) for case in CASES])
    return shares, np.sqrt(shares + 5 / count)


def chi_squares_tail(x: float, weights: Array) -> float:
    """P[sum of weights times independent chi-squares of one degree > x], by Kuonen's saddlepoint."""
    x, weights = x / weights.max(), np.maximum(weights / weights.max(), 0)
    if x < 1e-9:
        return 1.0
    low, high = -len(weights) / x, 0.5
    for _ in range(100):
        root = (low + high) / 2
        low, high = (root, high) if np.sum(weights / (1 - 2 * root * weights)) < x else (low, root)
    if abs(root) < 1e-4:  # the formula is 0/0 at the mean
        return float(0.5 - np.sum(weights**3) / (3 * math.sqrt(math.pi) * np.sum(weights**2) ** 1.5))
    w = math.copysign(math.sqrt(2 * root * x + np.sum(np.log1p(-2 * root * weights))), root)
    v = root * math.sqrt(2 * np.sum((weights / (1 - 2 * root * weights)) ** 2))
    return math.erfc((w + math.log(v / w) / w) / math.sqrt(2)) / 2
