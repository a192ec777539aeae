"""The one reader of users' data: CSV, TSV, xlsx, standard input and data frames."""

from btbe.observing.histories import Units
from btbe.reading.options import ReadOptions
from btbe.reading.vectors import Vectors, read_vectors

__all__ = ["ReadOptions", "Units", "Vectors", "read_vectors"]
