"""Adjusted models made by hand, and units with covariates, so that charts are tested apart from fits."""

from dataclasses import replace

import numpy as np

import btbe
from btbe.families.regression import Effect
from btbe.judges.judge import law_of
from btbe.multistate.adjusted import AdjustedModel, Mix, Regression, term_for, values_of
from btbe.observing.covariates import Adjustment, Categories, Covariates
from btbe.observing.histories import Histories, Units
from btbe.observing.observation import Observation
from btbe.reading import Vectors

WARDS = ("east", "north", "west")


def covariates(count, seed=0, **more):
    rng = np.random.default_rng(seed)
    ward = Categories(rng.choice(3, count, p=[0.5, 0.3, 0.2]).astype(np.int32), WARDS)
    return Covariates({"age": rng.uniform(20, 90, count), "ward": ward}, **more)


def adjusted(typical, names=None, size=1.0, terms=("age", "ward"), baseline=None):
    """Each of these parameters, by default every other one, depends on each term in a way of its own."""
    baseline, rng = baseline or covariates(1000), np.random.default_rng(1)
    found = tuple(term_for(Adjustment(name), baseline) for name in terms)
    effects = [
        Effect(name, place, tuple(size * rng.uniform(-0.4, 0.4, term.width) / (30 if term.name == "age" else 1)))
        for name in names or [*typical.parameters][::2]
        for place, term in enumerate(found)
    ]
    return AdjustedModel(Regression(typical, found, tuple(effects), Mix.of(values_of(found, baseline))))


def unit_of(model, columns, row):
    """As `for_unit` takes it."""
    return {
        name: column.names[column.codes[row]] if isinstance(column, Categories) else float(column[row])
        for name, column in columns.columns.items()
        if name in model.terms
    }


def units_of(model, columns, seed=0, **watching):
    """Units of a plain model, whatever their covariates."""
    units = law_of(model, Observation(**watching)).draw(len(columns.columns["age"]), np.random.default_rng(seed))
    return replace(units, covariates=columns)


def pair(name):
    family = btbe.load_family(name)
    return family(**family.example)


def as_data(units):
    """As `read_vectors` would give them."""
    origins = {"rows": np.arange(len(units)) + 1, "_covariates": units.covariates}
    if isinstance(units, Histories):
        return Units(units, **origins)
    return Vectors(*units.ended().times, *units.observed, ("x1", "x2"), **origins)
