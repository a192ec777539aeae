"""Long arrays in blocks that stay in the processor's cache, on several cores."""

import os
from collections.abc import Callable

BLOCK = 65_536
_MOST_THREADS = 4


def in_blocks(work: Callable[[slice], object], count: int) -> None:
    """Call `work` on each block of so many rows, in threads.

    Each call must write to its own rows alone. The first runs by itself, and so builds whatever is lazy.
    """
    blocks = [slice(start, start + BLOCK) for start in range(0, count, BLOCK)]
    if blocks:
        work(blocks[0])
    if len(blocks) > 1:
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
            list(pool.map(work, blocks[1:]))
