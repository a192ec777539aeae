"""What 100,000 limits cost from a module alone, in a process that can import neither btbe nor mpmath."""

import runpy
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

SPECS = Path(__file__).parent.parent / "tests" / "data" / "specs"
COUNT = 100_000


def cpu_seconds(path, name, *variables, **changed):
    """In a module that has worked nothing out yet."""
    module = runpy.run_path(path)
    start = time.process_time()
    module[name](*variables, **module["EXAMPLE"] | changed)
    return f"{time.process_time() - start:.2g}" if name in module["NUMERIC"] else "closed"


def measure_alone(path):
    sys.modules.update(dict.fromkeys(("btbe", "btbe_generated", "mpmath")))
    module, rng = runpy.run_path(path), np.random.default_rng(0)
    log_p, other_log_p = np.log(rng.uniform(size=(2, COUNT)))
    t = module["first_limit_1"](log_p, **module["EXAMPLE"])
    print(cpu_seconds(path, "first_limit_1", log_p))
    print(cpu_seconds(path, "second_limit_1", t, np.log(0.01)))
    print(cpu_seconds(path, "second_limit_1", t, other_log_p))


def main():
    from btbe_derive import generate
    from measure import print_table

    def row(spec, folder):
        path = generate(spec, folder)
        done = subprocess.run([sys.executable, "-I", __file__, path], capture_output=True, text=True, check=True)
        return spec.stem, len(path.read_text().splitlines()), *done.stdout.split()

    specs = [SPECS / "gbe.toml", SPECS / "shock_weibull.toml", *sorted((SPECS / "forms").glob("*.toml"))]
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            "CPU seconds for 100,000 numeric limits",
            ["spec", "lines", "first, each at its own p", "second, each after its own t", "second, own t and own p"],
            (row(spec, folder) for spec in specs),
        )


if __name__ == "__main__":
    measure_alone(sys.argv[1]) if sys.argv[1:] else main()
