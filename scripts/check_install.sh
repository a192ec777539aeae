#!/usr/bin/env bash
# Install btbe from a wheel, an sdist or git into an empty venv outside the checkout, and use it there.
# Usage: check_install.sh PYTHON wheel|sdist|git, where PYTHON has the `build` package.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if [ "$2" = git ]; then
    source="git+file://$root"
else
    "$1" -m build "--$2" --outdir "$work/dist" "$root" >/dev/null
    source=$(echo "$work"/dist/*)
fi
"$1" -m venv "$work/venv"
cd "$work"
export PATH="$work/venv/bin:$PATH" BTBE_CACHE_DIR="$work/cache"
pip install --quiet "$source"

python - <<'END'
import importlib.resources

import btbe

for package in ("btbe", "btbe_cli", "btbe_derive", "btbe_generated", "btbe_templates"):
    assert (importlib.resources.files(package) / "py.typed").is_file(), package
btbe.datasets.aids().to_csv("aids.csv", index=False)
END
cp "$root/examples/families/inverse_gaussian_frailty.toml" own.toml
columns=(aids.csv --x1 infection_months --x2 diagnosis_months)
{
    btbe derive own.toml --out .
    btbe verify
    btbe fit "${columns[@]}" --where group=adult --resolution 3 --family mobw --ats0 2500 --resamples 20 --out chart.json
    btbe chart "${columns[@]}" --where group=child --chart chart.json --report report.html
    btbe chart "${columns[@]}" own.toml scale1=60 scale2=90 shape=4 variance=1 --alpha 0.01
} >log 2>&1 || { cat log; exit 1; }
grep -q "6 of 74 events signalled" report.html
echo "The $2 installs and works."
