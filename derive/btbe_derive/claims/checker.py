"""Check every claim of a file, or of the paper."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from btbe.errors import BtbeError, quoted
from btbe_derive.claims.claim import Claim
from btbe_derive.claims.files import read_claims
from btbe_derive.claims.judging.compare import judge
from btbe_derive.claims.judging.simulated import judge_simulated
from btbe_derive.claims.result import ClaimResult
from btbe_derive.threads import in_turn

PAPER_FILES = sorted((Path(__file__).parent / "paper").glob("*.toml"))


@in_turn
def verify(
    path: str | PathLike[str] | None = None, *, progress: Callable[[int, int], object] = lambda done, total: None
) -> list[ClaimResult]:
    """A result for each claim in a TOML file; with no file, for those of Zwetsloot et al. (2021).

    `progress` is called with the number of claims done and their total.
    """
    if not isinstance(path, str | PathLike | None):
        raise BtbeError(f"Give the path of a TOML file of claims, not a {type(path).__name__}.")
    claims = [claim for file in (PAPER_FILES if path is None else [Path(path)]) for claim in read_claims(file)]
    results = []
    for claim in claims:
        results.append(_check(claim))
        progress(len(results), len(claims))
    return results


def _check(claim: Claim) -> ClaimResult:
    try:
        return judge_simulated(claim) if claim.is_simulated else judge(claim)
    except BtbeError as error:
        raise BtbeError(f"The claim {quoted(claim.name, 100)} cannot be judged: {error}") from None
