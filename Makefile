PYTHON ?= python3
BIN := .venv/bin
# uv installs several times faster, but reads none of pip's settings, such as a mirror.
install = $(BIN)/uv pip install --python $(BIN)/python --constraint constraints.txt $(2) --editable "$(1)" \
	|| $(BIN)/python -m pip install --constraint constraints.txt --editable "$(1)"
# Node comes from the site extra, and a notebook's kernel must be this environment's Python.
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: lab test lint browser notebooks site figures bench

lab: .venv/course.done
	$(BIN)/cg-teach lab

# Two test processes run side by side, so each keeps to one thread.
test: lint browser
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist loadfile --nbval tests notebooks

lint: .venv/test.done node_modules/.done
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/npm run --silent check

browser: .venv/test.done
	$(BIN)/python -m tools.get_browser

notebooks: .venv/test.done
	$(BIN)/python -m tools.refresh_notebooks

site: .venv/site.done node_modules/.done
	$(BIN)/python -m tools.build_site $(if $(PYODIDE),--pyodide "$(PYODIDE)")

figures: browser
	$(BIN)/python -m figures.draw

bench: browser node_modules/.done
	$(BIN)/python -m benchmarks

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("The course needs Python 3.11 or newer. Name one: make lab PYTHON=python3.12")'
	@echo "Making .venv, and installing the course into it. This is needed only once."
	@$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }
	-@$(BIN)/python -m pip install --quiet --only-binary uv --constraint constraints.txt uv

.venv/course.done: pyproject.toml constraints.txt | $(BIN)/python
	@$(call install,.)
	@touch $@

.venv/site.done .venv/test.done: .venv/%.done: pyproject.toml constraints.txt | $(BIN)/python
	@$(call install,.[$*],--compile-bytecode)
	@touch $@

node_modules/.done: package.json | .venv/site.done
	$(BIN)/npm install --silent --no-package-lock --no-audit --no-fund
	@touch $@
