"""Modules for TOML specs: derived on first use, and kept under a digest of the spec and the compiler.

The compiler runs in a process of its own, so SymPy never enters a process that only monitors.
"""

import contextlib
import functools
import hashlib
import importlib.metadata
import importlib.util
import os
import subprocess
import sys
from pathlib import Path

from btbe.errors import BtbeError
from btbe.files import write_atomically


def module_source(spec: str) -> str:
    digest = hashlib.sha256(_compiler_digest() + spec.encode(errors="replace")).hexdigest()
    path = _folder() / f"{digest}.py"
    with contextlib.suppress(OSError, UnicodeError):
        return path.read_text(encoding="utf-8")
    done = subprocess.run(
        [sys.executable, "-P", "-m", "btbe_derive"],
        input=spec.encode(errors="replace"),
        capture_output=True,
        check=False,
    )
    if done.returncode:
        lines = done.stderr.decode(errors="replace").strip().splitlines()
        raise BtbeError(lines[-1] if lines else f"the compiler stopped with status {done.returncode}.")
    with contextlib.suppress(BtbeError):  # without a cache, the next use is only slower
        write_atomically(path, done.stdout)
    return done.stdout.decode()


def _folder() -> Path:
    if chosen := os.environ.get("BTBE_CACHE_DIR"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "btbe"


@functools.cache
def _compiler_digest() -> bytes:
    digest = hashlib.sha256(" ".join(map(importlib.metadata.version, ("sympy", "mpmath", "jinja2"))).encode())
    for package in ("btbe_derive", "btbe_templates", "btbe.arithmetic"):
        found = importlib.util.find_spec(package)
        for folder in (found and found.submodule_search_locations) or ():
            for path in sorted(Path(folder).rglob("*")):
                if path.suffix in (".py", ".jinja"):
                    digest.update(path.read_bytes())
    return digest.digest()
