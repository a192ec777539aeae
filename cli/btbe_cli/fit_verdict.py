"""What `btbe fit` says first: whether to trust the model, its rate of false alarms, and what to run next."""

import math
import shlex
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import btbe
from btbe.charts.base import design_of

if TYPE_CHECKING:
    from btbe.reading import Vectors


@dataclass(frozen=True)
class FitVerdict:
    fit: "btbe.Fit"
    chart: "btbe.Chart | btbe.Cusum | None"
    vectors: "Vectors"
    warnings: int
    saved: Path | None
    words: list[str]  # of the command, after its name

    def __str__(self) -> str:
        return f"{self._trust()} {self._false_alarms()}".rstrip() + f"\nNext: {self._next()}"

    @property
    def _fits(self) -> bool:
        from btbe.fitting.result import assessment_of

        return assessment_of(self.fit).fits_well

    def _trust(self) -> str:
        model = f"{self.fit.model.family.name} model"
        if not self.fit.converged:
            return f"The {model} cannot be trusted: its fit did not converge."
        if not self.fit.tests:
            return f"The {model} cannot be trusted: its fit could not be tested."
        if not self._fits:
            return f"The {model} cannot be trusted: it does not fit these data."
        if self.vectors.warnings:
            return f"The {model} cannot be trusted as it stands: how the data were read may bias it (see the warnings)."
        if self.warnings:
            below = "the warning" if self.warnings == 1 else f"the {self.warnings} warnings"
            return f"The {model} passes its tests of fit, but read {below} below before you trust it."
        return f"The {model} can be trusted: it passes every test of fit."

    def _false_alarms(self) -> str:
        if (chart := self.chart) is None:
            if not self._fits:
                return ""
            return "How often it raises a false alarm is for you to choose, with --alpha or --ats0."
        doubtful = not self._fits or self.vectors.warnings
        watching = f"{chart.time_unit or 'units of time'} of watching one unit at a time"
        if isinstance(chart, btbe.Cusum):
            rate = f"once in {_round(chart.ats0 or 0)} {watching}"
        else:
            judge = design_of(chart).judge
            about = "no more than" if judge.observation.is_coarse else "about"
            rate = f"at {about} 1 event in {_round(1 / chart.alpha)}"
            if not doubtful and judge.law.has_ats and math.isfinite(ats := chart.ats(clock="elapsed")):
                rate += f", or once in {_round(ats)} {watching}"
        if doubtful:
            return f"Its chart is meant to raise a false alarm {rate}, but may do so far more often."
        return f"Its chart will raise a false alarm {rate}."

    def _next(self) -> str:
        if not self._fits and self.fit.model.family.name != "flexible":
            return self._again(("--family", "--fix", "--method"), "--family", "flexible")
        if not self._fits:
            plot = self._again(("--plot",), "--plot", "fit.png")
            return f"look for a change or a mix of processes in these data, with {plot}"
        if self.saved:
            return f"btbe chart NEW_DATA --chart {shlex.quote(str(self.saved))} --report report.html"
        return self._again((), *(() if self.chart else ("--alpha", "0.01")), "--out", "chart.json")

    def _again(self, without: tuple[str, ...], *more: str) -> str:
        """The same command, without some options and their values, and with more words."""
        kept, dropped = [], ""  # the option whose values are being left out
        for word in self.words:
            if word.partition("=")[0] in without:
                dropped = "" if "=" in word else word
            elif dropped == "--fix" and "=" in word and not word.startswith("-"):
                continue  # it takes any number of NAME=VALUE
            elif dropped in ("", "--fix"):
                dropped = ""
                kept.append(word)
            else:
                dropped = ""  # the word is its one value
        return shlex.join(["btbe", "fit", *kept, *more])


def _round(value: float) -> str:
    return f"{float(f'{value:.3g}'):,.15g}"
