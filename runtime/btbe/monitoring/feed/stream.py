"""Reading a stream in batches without waiting for one to fill, and writing whole lines."""

import contextlib
import functools
import io
import os
import queue
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, TextIO

from btbe.errors import BtbeError
from btbe.monitoring.feed.lines import Splitter

_BATCH = 2**20  # bytes from a file
_LINES = 25_000  # in a batch, however short they are
_CHUNK, _CHUNKS = 2**16, 16  # bytes from a pipe, and how many such reads may wait
_PAUSE = 0.05  # seconds of silence that make a pause
_PATIENCE = 1.0  # seconds after which any gap in a trickle is one
_ATOMIC = 4096  # bytes that a pipe takes whole or not at all


def batches(source: IO[bytes]) -> Iterator[list[bytes] | None]:
    """The lines that have come so far, or None for a pause."""
    if isinstance(source, io.TextIOBase):
        raise BtbeError('The input must be binary: open it with "rb", or pass sys.stdin.buffer.')
    splitter = Splitter()
    try:
        is_file = source.seekable() and not source.isatty()
        for chunk in iter(functools.partial(source.read, _BATCH), b"") if is_file else _live(source):
            if chunk is None:
                yield None
            else:
                lines = splitter.split(chunk)
                yield from (lines[start : start + _LINES] for start in range(0, len(lines), _LINES))
    except OSError as error:
        raise BtbeError(f"Cannot read the input: {error.strerror}.") from None
    if splitter.rest:
        yield [splitter.rest]


def write_lines(sink: TextIO, lines: list[str]) -> None:
    """In pieces that end with a line, so that a kill leaves no half line in a pipe."""
    text, start = "".join(line + "\n" for line in lines), 0
    while start < len(text):
        end = 1 + max(text.rfind("\n", start, start + _ATOMIC), text.index("\n", start))
        sink.write(text[start:end])
        sink.flush()
        start = end


def ends_mid_line(sink: TextIO) -> bool:
    """Whether the output is added to a file whose last line a kill or a full disk cut short."""
    with contextlib.suppress(OSError):
        path = Path(f"/dev/fd/{sink.fileno()}")
        if path.is_file():
            with path.open("rb") as file:
                file.seek(-1, os.SEEK_END)
                return file.read(1) != b"\n"
    return False


def _live(source: IO[bytes]) -> Iterator[bytes | None]:
    """A thread does the waiting, since not every system can poll a pipe."""
    chunks: queue.Queue[bytes | OSError] = queue.Queue(_CHUNKS)
    threading.Thread(target=_pump, args=(_reader(source), chunks), daemon=True).start()
    paused = time.monotonic()
    while True:
        try:
            ready = [chunks.get(timeout=_PAUSE if time.monotonic() < paused + _PATIENCE else 0.005)]
        except queue.Empty:
            yield None
            paused = time.monotonic()
            continue
        ready += [chunks.get() for _ in range(chunks.qsize())]
        yield b"".join(chunk for chunk in ready if isinstance(chunk, bytes))
        if isinstance(ready[-1], OSError):
            raise ready[-1]
        if not ready[-1]:
            return


def _reader(source: IO[bytes]) -> Callable[[int], bytes]:
    """Below Python's buffer where possible: a thread that waits inside one holds its lock, and blocks the exit."""
    if isinstance(getattr(source, "raw", None), io.FileIO):
        return functools.partial(os.read, source.fileno())
    return getattr(source, "read1", source.read)


def _pump(read: Callable[[int], bytes], chunks: "queue.Queue[bytes | OSError]") -> None:
    try:
        while chunk := read(_CHUNK):
            chunks.put(chunk)
        chunks.put(b"")
    except OSError as error:
        chunks.put(error)
