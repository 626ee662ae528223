PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: demo test lint generated benchmark

demo: .venv/installed
	mkdir -p build
	$(BIN)/lodnames heading "Guillermo del Toro" -c es-MX --explain
	$(BIN)/lodnames convert examples/authors.csv -o build/authors.ttl \
		--licence https://creativecommons.org/publicdomain/zero/1.0/
	$(BIN)/lodnames query rules-used --data build/authors.ttl
	$(BIN)/lodnames publish examples/authorities.xml -o build/site --all-kinds \
		--licence https://creativecommons.org/publicdomain/zero/1.0/
	@echo "The list's records are in build/authors.ttl."
	@echo "To see the authority file as a site, open build/site/index.html."

test: .venv/installed-dev
	$(BIN)/pytest --numprocesses auto

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache

# After a change to the ontology. Tests fail if one of these files is out of date.
generated: .venv/installed
	$(BIN)/python scripts/heading_shapes.py
	$(BIN)/python scripts/rules_table.py > docs/rules.md
	$(BIN)/python scripts/crosswalk_table.py

benchmark: .venv/installed-dask .venv/installed-benchmarks .venv-morph-kgc/installed
	$(BIN)/python benchmarks/speed.py

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lodnames needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --editable '.[serve]'
	touch $@

.venv/installed-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) --editable '.[$*]'
	touch $@

# It pins an older rdflib than ours.
.venv-morph-kgc/installed:
	$(PYTHON) -m venv .venv-morph-kgc
	.venv-morph-kgc/bin/pip install --quiet 'morph-kgc==2.10.*'
	touch $@
