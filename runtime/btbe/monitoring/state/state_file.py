"""The state file: an SQLite database that one monitor has locked, with a transaction for each batch of lines.

`Tables` knows the format and the migrations from earlier ones. `StateFile` adds the lock, the check of the chart, and
the output that is kept until it has been delivered.
"""

import contextlib
import json
import math
import os
import sqlite3
import sys
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, quoted
from btbe.monitoring.feed.intake import BufferedLine
from btbe.monitoring.feed.lines import ParsedLine
from btbe.monitoring.state.identity import Identity, difference, why_not_replaced, with_defaults
from btbe.monitoring.tracking.in_flight import OpenStay
from btbe.observing.stays import bit

VERSION = 4
KEPT_OUTPUT = 2**21  # bytes: more than a pipe and its reader's buffer hold
_SAVE_PATIENCE = 60_000  # milliseconds for which a save waits for a reader
_LOCK_PATIENCE = 0.5  # seconds
_APPLICATION_ID = int.from_bytes(b"btbe")
_HEADER = 100  # bytes. SQLite takes a one-byte file for an empty database.
_NOT_A_STATE = "is not a btbe monitor state. Name a new file, or one that the monitor made"
_IN_USE = "is in use by another process or monitor. Stop that one, or name another file"
_UNITS = """CREATE TABLE units (
    number INTEGER PRIMARY KEY, name, start, since, deadline, "order", state, had, stamp, earlier, held, alarmed,
    missed, missed_at
)"""  # the fields of an OpenStay
_HELD = "CREATE TABLE held (number INTEGER PRIMARY KEY, line, lines, checksum, unit, event, time, stamp, ahead)"
_SCHEMA = (
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
    "CREATE TABLE facts (name TEXT PRIMARY KEY, json TEXT NOT NULL)",
    _UNITS,
    _HELD,
    "CREATE TABLE recent (time REAL NOT NULL, digest BLOB NOT NULL)",
    "CREATE INDEX recent_by_time ON recent (time)",
    "CREATE TABLE output (position INTEGER PRIMARY KEY, lines TEXT NOT NULL)",
)
_TO_VERSION_3 = (
    "ALTER TABLE units ADD COLUMN missed DEFAULT 0",
    "CREATE TABLE held (number INTEGER PRIMARY KEY, line, lines, checksum, unit, event, time, stamp)",
)
_TO_VERSION_4 = (  # version 3 wrote the event of a line that was too far ahead as minus its bits
    "ALTER TABLE held ADD COLUMN ahead DEFAULT 0",
    "UPDATE held SET ahead = 1, event = CASE CAST(event AS TEXT) WHEN '-1' THEN 1 WHEN '-2' THEN 2 ELSE 'both' END "
    "WHERE CAST(event AS TEXT) IN ('-1', '-2', '-3')",
    "DROP TABLE units",
    _UNITS,
    f"PRAGMA user_version = {VERSION}",
)
_EARLIER = OpenStay._fields.index("earlier")


class Tables:
    """The tables of a state, and their errors in a user's words."""

    def __init__(self, path: Path) -> None:
        self._name = quoted(path, 200)
        with self.explained():
            if path.exists() and (not path.is_file() or 0 < path.stat().st_size < _HEADER):
                raise self.refusal(_NOT_A_STATE)

    def connect(self, path: Path, patience: float) -> None:
        self.db = sqlite3.connect(path.absolute(), timeout=patience, isolation_level=None, check_same_thread=False)

    def create(self) -> None:
        for statement in _SCHEMA:
            self.db.execute(statement)

    def version(self) -> int:
        if self.value("PRAGMA application_id") != _APPLICATION_ID:
            raise self.refusal(_NOT_A_STATE)
        version: int = self.value("PRAGMA user_version")
        if version > VERSION:
            raise self.refusal(f"has format version {version}, and this btbe reads up to {VERSION}. Upgrade btbe")
        return version

    def upgrade(self) -> None:
        """Bring an earlier format up to today's. Formats 1 to 3 knew only pairs."""
        if (version := self.version()) == VERSION:
            return
        for statement in _TO_VERSION_3 if version < 3 else ():
            self.db.execute(statement)
        pairs = [*self._rows("SELECT number, name, start, ucl, alarmed, first, time, stamp, missed FROM units")]
        for statement in _TO_VERSION_4:
            self.db.execute(statement)
        # Format 3 held the first events of the units numbered above "settled", and 1 and 2 those at the clock's time.
        progress = self.fact("progress") or {}
        unheld = (number for number, *_, first, time, _, _ in pairs if first and time != progress.get("clock"))
        settled = progress.get("settled", max(unheld, default=0))
        self.change({row[0]: _stay_of_pair(row, settled) for row in pairs}, {})
        if jump := self.fact("leap"):
            self.set_facts(jump=jump | {"gone": [_stay_of_pair(row, math.inf) for row in jump["gone"]]})
        self.db.execute("DELETE FROM facts WHERE name = 'leap'")

    def fact(self, name: str) -> Any:
        return json.loads(self.value("SELECT coalesce(max(json), 'null') FROM facts WHERE name = ?", name))

    def set_facts(self, **facts: Any) -> None:
        self.db.executemany("REPLACE INTO facts VALUES (?, ?)", [(name, json.dumps(v)) for name, v in facts.items()])

    def stays(self) -> list[OpenStay]:
        return [*map(OpenStay.restored, self._rows("SELECT * FROM units ORDER BY number"))]

    def held(self, kind: str) -> list[BufferedLine]:
        """The lines that are held back, whose times are of this kind."""
        return [
            BufferedLine(time, number, line, (lines, checksum), ParsedLine(unit, what, time, stamp, kind, ahead == 1))
            for number, line, lines, checksum, unit, what, time, stamp, ahead in self._rows("SELECT * FROM held")
        ]

    def change(self, stays: dict[int, OpenStay | None], held: dict[int, BufferedLine | None]) -> None:
        """Write these rows by their numbers, and delete those that are None."""
        for table, changes in (("units", stays), ("held", held)):
            last = self.value(f"SELECT coalesce(max(number), 0) FROM {table}")  # a later row was never saved
            gone = sorted(number for number, row in changes.items() if not row and number <= last)
            self.db.executemany(f"DELETE FROM {table} WHERE number = ?", zip(gone))
        self._put("units", [_cells_of(stay) for stay in stays.values() if stay])
        lines = filter(None, held.values())
        self._put("held", [(row.number, row.line, *row.place, *row.parsed[:4], row.parsed.ahead + 0) for row in lines])

    def value(self, query: str, *arguments: object) -> Any:
        return self.db.execute(query, arguments).fetchone()[0]

    @contextlib.contextmanager
    def explained(self) -> Iterator[None]:
        """Turn whatever goes wrong in here into an error that names the file and the likely cause."""
        try:
            yield
        except BtbeError:
            raise
        except BlockingIOError:
            raise self.refusal(_IN_USE) from None
        except OSError as error:
            raise self.refusal(f"cannot be opened: {error.strerror}") from None
        except (sqlite3.Error, ValueError, LookupError, TypeError, AttributeError) as error:
            raise self.refusal(_cause(error)) from None

    def refusal(self, cause: str) -> BtbeError:
        return BtbeError(f"The state file {self._name} {cause}.")

    def _rows(self, query: str) -> Iterator[list[Any]]:
        return ([json.loads(cell) if type(cell) is bytes else cell for cell in row] for row in self.db.execute(query))

    def _put(self, table: str, rows: Sequence[tuple[Any, ...]]) -> None:
        if not rows:
            return
        statement = f"REPLACE INTO {table} VALUES ({', '.join('?' * len(rows[0]))})"
        try:
            self.db.executemany(statement, rows)
        except (OverflowError, UnicodeError):  # an integer beyond 64 bits, or a lone surrogate, goes in as JSON
            self.db.executemany(statement, ([row[0], *map(_as_blob, row[1:])] for row in rows))


@contextlib.contextmanager
def snapshot(path: Path) -> Iterator[Tables]:
    """A copy of a state in memory, in today's format. A running monitor waits only while it is made."""
    tables = Tables(path)
    with tables.explained():
        if not path.stat().st_size:
            raise tables.refusal(_NOT_A_STATE)
        tables.connect(path, 10)
        with contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
            with contextlib.closing(tables.db) as source:
                source.execute("BEGIN")
                tables.version()
                source.backup(copy)
            tables.db = copy
            tables.upgrade()
            yield tables


def _stay_of_pair(row: Sequence[Any], settled: float) -> OpenStay:
    """From a unit as formats 1 to 3 kept it."""
    number, name, start, deadline, alarmed, first, time, stamp, missed = row
    stay = OpenStay(number, name, start, start, deadline, alarmed=alarmed, missed=missed)
    held = int(number > settled and alarmed < 2)
    return stay._replace(since=time, order=2, state=first, had=bit(first), stamp=stamp, held=held) if first else stay


def _cells_of(stay: OpenStay) -> tuple[Any, ...]:
    """A cell that is bytes holds JSON."""
    return (*stay[:_EARLIER], json.dumps(stay.earlier).encode() if stay.earlier else 0, *stay[_EARLIER + 1 :])


def _as_blob(cell: object) -> object:
    return json.dumps(cell).encode() if isinstance(cell, int | str) else cell


def _cause(error: Exception) -> str:
    match getattr(error, "sqlite_errorcode", 0) & 0xFF:
        case sqlite3.SQLITE_BUSY:
            return _IN_USE
        case sqlite3.SQLITE_NOTADB:
            return _NOT_A_STATE
        case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
            return f"cannot be written ({error}), as on a full disk. It is whole: make room, and feed the input again"
        case sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM:
            return f"cannot be written ({error}). Check the permissions of the file and its folder"
    return f"is damaged ({quoted(error)}). Name a new state file, and feed the input again from the top"


class StateFile:
    """An open state, which holds the file's lock until it is closed.

    `replaced` is the identity of the chart that it was made for, if that is not the one given.

    Output is counted in bytes: `_written` to the file, `_handed` to the caller, and `_sent` on by the caller.
    """

    def __init__(self, path: Path, design: Identity, any_design: bool) -> None:
        self.tables, self._open = Tables(path), contextlib.ExitStack()
        with self.reading():
            path.parent.mkdir(parents=True, exist_ok=True)
            self._open.callback(Lock(path).release)
            self.tables.connect(path, 2)
            self._db = self._open.enter_context(contextlib.closing(self.tables.db))
            with self._transaction():
                if not path.stat().st_size:
                    self.tables.create()
                    self.tables.set_facts(design=design, sent=0)
                self.replaced = self._check(design, any_design)
            self._db.execute(f"PRAGMA busy_timeout = {_SAVE_PATIENCE}")
            self._sent = self._saved_sent = self._handed = int(self.tables.fact("sent"))
            self._written: int = self.tables.value("SELECT coalesce(max(position), 0) FROM output")
        self._earlier_sent, self._earlier_written = self._sent, self._written
        self._repeated_from = self._written

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        """Whatever goes wrong in here is put down to the file, and lets go of it."""
        try:
            with self.tables.explained():
                yield
        except BaseException:
            self._open.close()
            raise

    def recent(self) -> Iterator[bytes]:
        return (digest for (digest,) in self._db.execute("SELECT digest FROM recent"))

    def repeats(self, everything: bool) -> list[str]:
        """The lines of an earlier run's output that may not have arrived, or `everything` kept. Each comes once."""
        start, end = 0 if everything else self._earlier_sent, self._earlier_written
        if start >= self._repeated_from:
            return []
        query = "SELECT lines FROM output WHERE position > ? AND position <= ? ORDER BY position"
        with self.tables.explained():
            rows = self._db.execute(query, (start, end)).fetchall()
        self._repeated_from = start
        self._handed = self._written
        return [line for (lines,) in rows for line in lines.splitlines()]

    @contextlib.contextmanager
    def saving(self, output: list[str]) -> Iterator[None]:
        """What is written to the tables in here is saved together with the output, or not at all."""
        lines = "".join(line + "\n" for line in output)
        with self.tables.explained(), self._transaction():
            yield
            self.tables.set_facts(sent=self._sent)
            if lines:
                self._db.execute("DELETE FROM output WHERE position <= ?", (self._sent - KEPT_OUTPUT,))
                self._db.execute("INSERT INTO output VALUES (?, ?)", (self._written + len(lines), lines))
        if lines:
            self._written = self._handed = self._written + len(lines)
        self._saved_sent = self._sent

    def add_recent(self, recent: list[tuple[float, bytes]], watermark: float) -> None:
        self._db.execute("DELETE FROM recent WHERE time < ?", (watermark,))
        self._db.executemany("INSERT INTO recent VALUES (?, ?)", recent)

    def forget_delivered(self) -> None:
        self._db.execute("UPDATE output SET lines = '' WHERE position <= ?", (self._sent,))

    def mark_delivered(self) -> None:
        self._sent = self._handed

    def mark_lost(self) -> None:
        """Count nothing as delivered, since the reader has gone, and with it what it had not yet read."""
        self._sent = 0

    def save_mark(self) -> None:
        if self._sent != self._saved_sent:
            with self.saving([]):
                pass

    def close(self) -> None:
        with self._open, contextlib.suppress(BtbeError):  # a mark that is not saved costs only repeats
            self.save_mark()

    def _check(self, design: Identity, any_design: bool) -> Identity | None:
        """Refuse a chart that the state cannot take, and otherwise upgrade the file."""
        version, saved = self.tables.version(), with_defaults(self.tables.fact("design"))
        if version == 1:  # it knew no resolution, and goes on with any
            saved |= {key: design[key] for key in ("resolution", "midpoints")}
        if (differing := difference(saved, design)) and (cause := why_not_replaced(saved, design)):
            raise self.tables.refusal(f"{cause}. Even --replace-chart cannot keep its units, so name a new state file")
        if differing and not any_design:
            key, was, now = differing
            raise self.tables.refusal(
                f"belongs to another chart or mode, with {key} {quoted(was, 150)} and not {quoted(now, 150)}. "
                "Run it as it was made, give --replace-chart to keep its units, or name a new state file"
            )
        if version < VERSION:
            self.tables.upgrade()
            self.tables.set_facts(design=saved if differing else design)
        return saved if differing else None

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield


class Lock:
    """Keeps a second monitor out of a state. It is on a file of its own, and belongs to one opening of that file.

    SQLite's locks belong to the process, which loses them whenever it closes the database by any other way, as a
    copy does.
    """

    def __init__(self, state: Path) -> None:
        self._path, give_up = _beside(state), time.monotonic() + _LOCK_PATIENCE
        while True:
            self._file = self._path.open("ab")
            with contextlib.suppress(FileNotFoundError):  # its last holder may have just removed it
                if _taken(self._file.fileno()) and os.path.samestat(os.fstat(self._file.fileno()), self._path.stat()):
                    return
            self._file.close()
            if time.monotonic() > give_up:
                raise BlockingIOError
            time.sleep(0.02)

    def release(self) -> None:
        if self._file.closed:
            return
        if sys.platform == "win32":  # where an open file cannot be removed
            self._file.close()
        with contextlib.suppress(OSError):
            self._path.unlink()
        self._file.close()


def is_locked(state: Path) -> bool:
    with contextlib.suppress(OSError), _beside(state).open("rb") as file:
        return not _taken(file.fileno())
    return False


def _beside(state: Path) -> Path:
    return Path(f"{state.resolve()}-lock")


def _taken(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
