# Run `make` to list the targets. Each one sets up .venv first, if it needs to.

# A lock file is installed again whenever it or pyproject.toml changes, or this folder moves.
installed = .venv/installed-$(1)-$(firstword \
	$(shell { pwd; cat pyproject.toml requirements/$(1).txt; } | cksum))

PREPAID := .venv/bin/prepaid
READY := $(call installed,report)
DEV := $(call installed,dev)
BENCH := $(call installed,bench)

# The targets that every workspace has: help, report, reports, lab and preview.
include valuation_core/cycle/start/files/Makefile

.PHONY: test lint bench

test: $(DEV) ## Run the tests
	$(LIBRARIES) .venv/bin/python -m pytest -n 2 --dist loadfile --no-loadscope-reorder $(OPTIONS)

lint: $(DEV) ## Check style, types, imports, and that notebooks are stripped
	.venv/bin/ruff check .
	.venv/bin/ruff format --check .
	.venv/bin/python -m valuation_core.scaffold.stripping --verify notebooks
	.venv/bin/lint-imports --no-cache --no-logo
	.venv/bin/python -m mypy

bench: $(BENCH) ## Measure speed against the alternatives
	$(LIBRARIES) .venv/bin/python -m benchmarks $(OPTIONS)

$(READY):
	@PYTHON="$(PYTHON)" sh scripts/install.sh report
	@$(RUN) prepare
	@rm -f .venv/installed-report-* && touch $@

$(DEV) $(BENCH): | $(READY)
	@sh scripts/install.sh $(word 2,$(subst -, ,$@))
	@rm -f .venv/installed-$(word 2,$(subst -, ,$@))-* && touch $@
