"""Exact times for a censored or rounded sample with S an integral or with a cure: the first event, then the second."""

import numpy as np

from btbe.arithmetic.checked import Array
from btbe.cases import CASE_NAMES, TIE, UNKNOWN, Codes
from btbe.laws.cells import NO_WIDTH, Piece, piece_density, pieces
from btbe.laws.evaluator import Evaluator
from btbe.laws.laws import Laws
from btbe.observing.pairs import cases_of
from btbe.observing.sample import Sample

_NODES = 32
_CROWDING = 3  # the power by which nodes crowd to both ends of a span
NARROW = 1e-4  # a cell's or a span's width as a share of its time, below which the density is level across it
_LOG_P = (-40, -1e-17)  # beyond these, every score is the same


def completed_in_turn(laws: Laws, sample: Sample, rng: np.random.Generator) -> Array:
    """A time that never comes is inf."""
    (low, high), case, t = sample.cells(), cases_of(sample), sample.times.min(axis=0)
    unsure = (case == UNKNOWN) | (sample.resolution is not None)
    case[unsure], t[unsure] = _first_events(laws, low[:, unsure], high[:, unsure], rng)
    y = np.where(case == TIE, t, np.inf)
    for paired in laws.paired:
        rows, other = np.flatnonzero(case == paired), 2 - paired
        y[rows] = np.maximum(low[other, rows], np.nextafter(t[rows], np.inf))
        if (rows := rows[y[rows] < high[other, rows]]).size:
            law = laws.second(paired)
            before, after = (law.log_sf(t[rows], end[other, rows], 1e-8) for end in (low, high))
            log_p = _between(before, np.where(high[other, rows] < np.inf, after, -np.inf), rng.random(rows.size))
            y[rows] = np.clip(law.draw(t[rows], log_p), y[rows], high[other, rows])
    return np.where(case == 2, (y, t), (t, y))


def _first_events(laws: Laws, low: Array, high: Array, rng: np.random.Generator) -> tuple[Codes, Array]:
    """Each piece of a cell offers a time and its own probability. With Gumbel's noise added, the likeliest is drawn."""
    best, case, t = np.full(low.shape[1], -np.inf), np.full(low.shape[1], TIE, np.int8), low.min(axis=0)
    if laws.no_event:
        best = np.where((high == np.inf).all(axis=0), np.log(laws.no_event) + rng.gumbel(size=best.size), best)
        t = np.where(best > -np.inf, np.inf, t)
    for piece in pieces(laws.formulas, low, high):
        if piece.rows.size and piece.case in laws.cases:
            log_mass, times = (_by_nodes if piece.second else _by_law)(laws, piece, rng)
            score = log_mass + rng.gumbel(size=piece.rows.size)
            wins = score > best[piece.rows]
            rows = piece.rows[wins]
            best[rows], case[rows], t[rows] = score[wins], CASE_NAMES.index(piece.case), times[wins]
    return case, t


def _by_law(laws: Laws, piece: Piece, rng: np.random.Generator) -> tuple[Array, Array]:
    law, start, end, shares = laws.first(piece.case), piece.start, piece.end, rng.random(piece.rows.size)
    log_mass, t = np.empty(start.shape), start + shares * (end - start)
    if (narrow := end <= start * (1 + NARROW)).any():
        log_mass[narrow] = (
            laws.first_density(piece.case).rough(t[narrow]) + np.log(np.maximum(end - start, NO_WIDTH))[narrow]
        )
    if (wide := ~narrow).any():
        before, after = law.log_sf(start[wide]), law.log_sf(end[wide])
        log_mass[wide] = law.log_probability + before + np.log(-np.expm1(np.fmin(after - before, 0)))
        t[wide] = np.clip(law.draw(_between(before, after, shares[wide])), start[wide], end[wide])
    return log_mass, t


def _by_nodes(laws: Laws, piece: Piece, rng: np.random.Generator) -> tuple[Array, Array]:
    """A node of a trapezoid rule with a random offset, drawn by its weight.

    The rule's sum hardly depends on the offset, so the node that is drawn has all but exactly the piece's density.
    """
    width, count = piece.end - piece.start, piece.rows.size
    u = np.clip((np.arange(_NODES)[:, None] + rng.random(count)) / _NODES, 1e-9, 1 - 1e-9)
    odds = (u / (1 - u)) ** _CROWDING
    done, left = width / (1 + 1 / odds), width / (1 + odds)
    density = piece_density(laws.formulas, Evaluator(np.array([laws.parameters])), piece)
    logs = density(done.ravel(), left.ravel(), np.tile(np.arange(count), _NODES))[0, 0].reshape(u.shape)
    logs = np.fmax(logs + np.log(_CROWDING * done / (1 + odds) / (u * (1 - u) * _NODES)), -np.inf)
    chosen = np.argmax(logs + rng.gumbel(size=logs.shape), axis=0)
    return np.logaddexp.reduce(logs), piece.start + done[chosen, np.arange(count)]


def log_tail_between(before: Array, after: Array, shares: Array) -> Array:
    """The log of the tail at each share of the way from one log of a tail to another."""
    return np.asarray(before + np.log1p(shares * np.expm1(np.fmin(after - before, 0))))


def _between(before: Array, after: Array, shares: Array) -> Array:
    return np.asarray(np.clip(log_tail_between(before, after, shares), *_LOG_P))
