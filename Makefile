# Every target sets up .venv itself. It needs only Python 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
BENCH ?= speed deriving transitions claims fitting memory monitor
AIDS := examples/aids.csv --x1 infection_months --x2 diagnosis_months

.PHONY: demo test lint generate fresh examples wheel installs lowest bench

demo: $(READY)
	$(BIN)/btbe derive examples/families/mobw.toml --out build/demo
	$(BIN)/btbe fit $(AIDS) --where group=adult --resolution 3 --family build/demo/mobw.py --ats0 2500 --out build/demo/chart.json
	$(BIN)/btbe chart $(AIDS) --where group=child --chart build/demo/chart.json --plot build/demo/aids.png --report build/demo/report.html

test: $(READY)
	$(BIN)/pytest -q -n auto

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

generate: $(READY)
	$(BIN)/python scripts/generate.py

fresh: $(READY)
	$(BIN)/python scripts/generate.py --check

examples: $(READY)
	$(BIN)/python scripts/run_examples.py

wheel: $(READY)
	scripts/check_install.sh "$(CURDIR)/$(BIN)/python" wheel

installs: wheel
	scripts/check_install.sh "$(CURDIR)/$(BIN)/python" sdist
	scripts/check_install.sh "$(CURDIR)/$(BIN)/python" git

lowest: $(READY)
	$(BIN)/python -m venv --clear build/lowest
	build/lowest/bin/pip install --quiet --editable . $$($(BIN)/python scripts/lowest_versions.py)
	build/lowest/bin/pytest -q -n auto

bench: $(READY)
	$(BIN)/python -m pip install --quiet --editable '.[benchmark]'
	for name in $(BENCH); do $(BIN)/python benchmarks/$$name.py || exit; done

$(READY): pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[test,lint]'
	touch $@
