"""Work that joblib shares among processes."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from btbe.errors import BtbeError, quoted

_Result = TypeVar("_Result")


def as_workers(workers: object) -> int | None:
    """A number of processes, -1 for every core, or None for joblib's own setting."""
    if workers is None or (type(workers) is int and (workers == -1 or 1 <= workers <= 256)):
        return workers
    raise BtbeError(f"workers must be a whole number from 1 to 256, or -1 for every core, not {quoted(workers)}.")


def in_parallel(function: Callable[[Any], _Result], items: Iterable[Any], workers: int | None) -> Iterable[_Result]:
    """The function's result for each item in turn, each as soon as it is ready."""
    from joblib import Parallel, delayed

    try:
        parallel = Parallel(n_jobs=workers, return_as="generator")
    except ValueError:  # some backends, such as multiprocessing, can only return all the results at the end
        parallel = Parallel(n_jobs=workers)
    results: Iterable[_Result] = parallel(map(delayed(function), items))
    return results
