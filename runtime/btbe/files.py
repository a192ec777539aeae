"""Reading a small text file of the user's and its TOML, and replacing a file atomically."""

import codecs
import contextlib
import os
import secrets
import shutil
import tomllib
from collections.abc import Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from btbe.errors import BtbeError, nearest, quoted

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the data open with its byte-order mark."""
    return next((encoding for mark, encoding in _WIDE_MARKS.items() if data.startswith(mark)), None)


def read_text(path: Path, most_bytes: int, kind: str) -> str:
    """The text of a UTF-8 file, or of one with a byte-order mark. `kind` names it in messages."""
    name = quoted(path, 200)
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise BtbeError(f"Cannot read the {kind} {name}: {getattr(error, 'strerror', error)}.") from None
    if len(data) > most_bytes:
        raise BtbeError(f"The {kind} {name} is larger than the limit of {most_bytes:,} bytes.")
    try:
        text = data.decode(wide_encoding(data) or "utf-8-sig")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise BtbeError(f"The {kind} {name} is not UTF-8 text. Save it as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parse_toml(text: str) -> dict[str, Any]:
    if any(line.split("=")[0].count(".") > 100 for line in text.splitlines() if "=" in line or "[" in line):
        raise BtbeError("a key is nested too deeply.")  # tomllib takes quadratic time over a dotted key
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise BtbeError("the file is nested too deeply.") from None
    except ValueError as error:
        raise BtbeError(f"this is not valid TOML: {quoted(error, 200)}.") from None


def check_keys(table: Mapping[str, Any], prefix: str, required: Collection[str], optional: Collection[str]) -> None:
    known = [*required, *optional]
    for key in table:
        if key not in known:
            hint = nearest(key, known) or f" The keys are {', '.join(known)}."
            raise BtbeError(f"unknown key {quoted(prefix + key)}.{hint}")
    for key in required:
        if key not in table:
            raise BtbeError(f"the key {quoted(prefix + key)} is missing.")


def write_atomically(path: Path, content: str | bytes | Iterable[str]) -> None:
    """Replace `path` in one step, so that a crash or a full disk leaves the old file whole."""
    target = path.resolve()
    draft = target.with_name(f".btbe-{secrets.token_hex(6)}.tmp")
    try:
        if target.exists() and not target.is_file() and not target.is_dir():
            raise BtbeError(f"Cannot write {quoted(path, 200)}: it is not a regular file.")
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                if target.is_file():  # before any content, which may be private
                    _copy_access(target, draft)
                for part in [content] if isinstance(content, str | bytes) else content:
                    file.write(part.encode() if isinstance(part, str) else part)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BtbeError(f"Cannot write {quoted(path, 200)}: {error.strerror}.") from None


def _copy_access(old: Path, new: Path) -> None:
    """Its group and owner as far as the system allows, and its mode."""
    status = old.stat()
    if hasattr(os, "chown"):
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(new, owner, group)
    shutil.copymode(old, new)
