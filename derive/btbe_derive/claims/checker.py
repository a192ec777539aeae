"""Check every claim of a file, or of the paper."""

from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, nearest, quoted
from btbe_derive.claims.claim import Claim
from btbe_derive.claims.files import claims_from, read_claims
from btbe_derive.claims.judging.compare import judge
from btbe_derive.claims.judging.simulated import judge_simulated
from btbe_derive.claims.result import ClaimResult
from btbe_derive.threads import in_turn

SHIPPED = {name: sorted((Path(__file__).parent / name).glob("*.toml")) for name in ("paper", "catalogue")}


@in_turn
def verify(
    path: str | PathLike[str] | Mapping[str, Any] | Iterable[Mapping[str, Any]] | None = None,
    *,
    progress: Callable[[int, int], object] = lambda done, total: None,
) -> list[ClaimResult]:
    """A result for each claim in a TOML file, or in one of the sets that btbe has by name.

    Those are "paper", which is Zwetsloot et al. (2021) and the default, and "catalogue", from other sources.
    In place of a path, it takes a claim as a dict with the keys of a file's, or a list of them.
    `progress` is called with the number of claims done and their total.
    """
    if isinstance(path, str | PathLike | None):
        claims = [claim for file in _files(path) for claim in read_claims(file)]
    elif isinstance(path, Iterable):
        claims = claims_from(path)
    else:
        raise BtbeError(f"Give the path of a TOML file of claims, or claims as dicts, not a {type(path).__name__}.")
    results = []
    for claim in claims:
        results.append(check_claim(claim))
        progress(len(results), len(claims))
    return results


def _files(path: str | PathLike[str] | None) -> list[Path]:
    """A file of the user's own takes its name from a shipped set."""
    if path is None:
        return SHIPPED["paper"]
    if Path(path).exists() and not Path(path).is_dir():
        return [Path(path)]
    if str(path) not in SHIPPED and not Path(path).suffix and (hint := nearest(str(path), SHIPPED)):
        raise BtbeError(f"There is no claim file {quoted(path, 200)}.{hint}")
    return SHIPPED.get(str(path), [Path(path)])


def check_claim(claim: Claim) -> ClaimResult:
    try:
        return judge_simulated(claim) if claim.is_simulated else judge(claim)
    except BtbeError as error:
        raise BtbeError(f"The claim {quoted(claim.name, 100)} cannot be judged: {error}") from None
