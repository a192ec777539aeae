"""The compiler as a filter, for the runtime's cache: a TOML spec in, a module out."""

import sys

from btbe.errors import BtbeError
from btbe_derive.compiler import compile_spec
from btbe_derive.specs.files import parse_spec

if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(compile_spec(parse_spec(sys.stdin.buffer.read().decode())).source.encode())
    except BtbeError as error:
        sys.stderr.buffer.write(str(error).encode())
        sys.exit(2)
