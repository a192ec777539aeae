"""The state file: SQLite, with one transaction for each batch of lines and the records that it gave."""

import contextlib
import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, quoted
from btbe.monitoring.identity import Identity, difference
from btbe.monitoring.in_flight import Unit
from btbe.observing.observation import Observation

VERSION = 2
APPLICATION_ID = int.from_bytes(b"btbe")
KEPT_OUTPUT = 2**21  # bytes: more than a pipe and its reader's buffer hold
_HEADER = 100  # bytes. SQLite takes a one-byte file for an empty database.
_NOT_A_STATE = "is not a btbe monitor state. Name a new file, or one that the monitor made"
_UNIT = "number, name, start, ucl, alarmed, first, time, stamp"  # the columns for a Unit's fields
_SCHEMA = (
    f"PRAGMA application_id = {APPLICATION_ID}",
    f"PRAGMA user_version = {VERSION}",
    "CREATE TABLE facts (name TEXT PRIMARY KEY, json TEXT NOT NULL)",
    "CREATE TABLE units (number INTEGER PRIMARY KEY, name, start, ucl, alarmed, first, time, stamp)",
    "CREATE TABLE recent (time REAL NOT NULL, digest BLOB NOT NULL)",
    "CREATE INDEX recent_by_time ON recent (time)",
    "CREATE TABLE output (position INTEGER PRIMARY KEY, lines TEXT NOT NULL)",
)


class StateFile:
    """Holds the file's lock until it is closed.

    Output is counted in bytes: `_written` to the file, `_handed` to the caller, and `_sent` on by the caller.
    """

    def __init__(self, path: Path, design: Identity) -> None:
        self._name = quoted(path, 200)
        with self._explained():
            if path.exists() and (not path.is_file() or 0 < path.stat().st_size < _HEADER):
                raise self._refusal(_NOT_A_STATE)
            path.parent.mkdir(parents=True, exist_ok=True)
            self._db = sqlite3.connect(path.absolute(), timeout=0.5, isolation_level=None, check_same_thread=False)
        with self.reading():
            self._db.execute("PRAGMA locking_mode = EXCLUSIVE")
            with self._transaction():
                if not path.stat().st_size:
                    for statement in _SCHEMA:
                        self._db.execute(statement)
                    self._set(design=design, sent=0)
                self._check(design)
            self._sent = self._saved_sent = self._handed = int(self.fact("sent"))
            self._written: int = self._value("SELECT coalesce(max(position), 0) FROM output")
        self._earlier_sent, self._earlier_written = self._sent, self._written
        self._repeated_from = self._written

    @contextlib.contextmanager
    def reading(self) -> Iterator[None]:
        """Whatever goes wrong in here is put down to the file, and lets go of it."""
        try:
            with self._explained():
                yield
        except BaseException:
            self._db.close()
            raise

    def fact(self, name: str) -> Any:
        return json.loads(self._value("SELECT coalesce(max(json), 'null') FROM facts WHERE name = ?", name))

    def units(self) -> list[Unit]:
        rows = self._db.execute(f"SELECT {_UNIT} FROM units ORDER BY number")
        return [Unit._make([json.loads(cell) if type(cell) is bytes else cell for cell in row]) for row in rows]

    def recent(self) -> Iterator[bytes]:
        return (digest for (digest,) in self._db.execute("SELECT digest FROM recent"))

    def repeats(self, everything: bool) -> list[str]:
        """An earlier run's output that may not have arrived or, for an input fed again, all that is kept. Once."""
        start, end = 0 if everything else self._earlier_sent, self._earlier_written
        if start >= self._repeated_from:
            return []
        query = "SELECT lines FROM output WHERE position > ? AND position <= ? ORDER BY position"
        with self._explained():
            rows = self._db.execute(query, (start, end)).fetchall()
        self._repeated_from = start
        self._handed = self._written
        return [line for (lines,) in rows for line in lines.splitlines()]

    def save(
        self,
        progress: dict[str, Any],
        units: dict[int, Unit | None],
        recent: list[tuple[float, bytes]],
        output: list[str],
    ) -> None:
        lines = "".join(line + "\n" for line in output)
        with self._explained(), self._transaction():
            self._set(progress=progress, sent=self._sent)
            self._db.executemany("DELETE FROM units WHERE number = ?", zip(sorted(n for n in units if not units[n])))
            self._put([unit for unit in units.values() if unit])
            if progress["clock"] is not None:
                self._db.execute("DELETE FROM recent WHERE time < ?", (float(progress["clock"]),))
            self._db.executemany("INSERT INTO recent VALUES (?, ?)", recent)
            if lines:
                self._db.execute("DELETE FROM output WHERE position <= ?", (self._sent - KEPT_OUTPUT,))
                self._db.execute("INSERT INTO output VALUES (?, ?)", (self._written + len(lines), lines))
        self._written = self._handed = self._written + len(lines)
        self._saved_sent = self._sent

    def mark_delivered(self) -> None:
        self._sent = self._handed

    def mark_lost(self) -> None:
        """The reader has gone, and what it had not yet read has gone with it."""
        self._sent = 0

    def save_mark(self) -> None:
        if self._sent != self._saved_sent:
            with self._explained(), self._transaction():
                self._set(sent=self._sent)
            self._saved_sent = self._sent

    def close(self) -> None:
        with contextlib.suppress(BtbeError):  # a mark that is not saved costs only repeats
            self.save_mark()
        self._db.close()

    def _check(self, design: Identity) -> None:
        if self._value("PRAGMA application_id") != APPLICATION_ID:
            raise self._refusal(_NOT_A_STATE)
        if (version := self._value("PRAGMA user_version")) > VERSION:
            raise self._refusal(f"has format version {version}, and this btbe reads up to {VERSION}. Upgrade btbe")
        # A key that the state lacks has its default. Version 1 knew no resolution, and goes on with any.
        grid = {key: design[key] for key in ("resolution", "midpoints")} if version == 1 else {}
        saved = Observation().stored() | grid | self.fact("design")
        if key := difference(saved, design):
            was, now = (quoted(side[key], 150) for side in (saved, design))
            raise self._refusal(
                f"belongs to another chart or mode, with {key} {was} and not {now}. "
                "Run it as it was made, or name a new state file"
            )
        if version < VERSION:  # version 1 also has a column units.lcl, which is left unused
            self._set(design=design)
            self._db.execute(f"PRAGMA user_version = {VERSION}")

    def _put(self, units: list[Unit]) -> None:
        statement = f"REPLACE INTO units ({_UNIT}) VALUES (?, ?, ?, ?, ?, ?, ?, ?)"
        try:
            self._db.executemany(statement, map(tuple, units))
        except (OverflowError, UnicodeError):  # an integer beyond 64 bits, or a lone surrogate, goes in as JSON
            self._db.executemany(statement, ([unit[0], *map(_as_blob, unit[1:])] for unit in units))

    def _set(self, **facts: Any) -> None:
        self._db.executemany("REPLACE INTO facts VALUES (?, ?)", [(name, json.dumps(v)) for name, v in facts.items()])

    def _value(self, query: str, *arguments: object) -> Any:
        return self._db.execute(query, arguments).fetchone()[0]

    @contextlib.contextmanager
    def _transaction(self) -> Iterator[None]:
        with self._db:
            self._db.execute("BEGIN EXCLUSIVE")
            yield

    @contextlib.contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except BtbeError:
            raise
        except OSError as error:
            raise self._refusal(f"cannot be opened: {error.strerror}") from None
        except (sqlite3.Error, ValueError, LookupError, TypeError) as error:
            raise self._refusal(_cause(error)) from None

    def _refusal(self, cause: str) -> BtbeError:
        return BtbeError(f"The state file {self._name} {cause}.")


def _as_blob(cell: object) -> object:
    return json.dumps(cell).encode() if isinstance(cell, int | str) else cell


def _cause(error: Exception) -> str:
    match getattr(error, "sqlite_errorcode", 0) & 0xFF:
        case sqlite3.SQLITE_BUSY:
            return "is in use by another process or monitor. Stop that one, or name another file"
        case sqlite3.SQLITE_NOTADB:
            return _NOT_A_STATE
        case sqlite3.SQLITE_FULL | sqlite3.SQLITE_IOERR:
            return f"cannot be written ({error}), as on a full disk. It is whole: make room, and feed the input again"
        case sqlite3.SQLITE_CANTOPEN | sqlite3.SQLITE_READONLY | sqlite3.SQLITE_PERM:
            return f"cannot be written ({error}). Check the permissions of the file and its folder"
    return f"is damaged ({quoted(error)}). Name a new state file, and feed the input again from the top"
