"""Phase I: estimate a family's parameters, and say how far the result can be trusted."""

from btbe.fitting.fit import fit
from btbe.fitting.ranking import rank_families
from btbe.fitting.result import Fit

__all__ = ["Fit", "fit", "rank_families"]
