# Shortcuts for the `prepaid` command. Run `make` to list them.

# `prepaid init` notes here where the command is installed. Without the note, it must be on PATH.
-include .prepaid/location.mk
PREPAID ?= prepaid
READY ?= .prepaid/ready

# Only Homebrew's own Python finds Homebrew's libraries unaided.
ifeq ($(shell uname),Darwin)
LIBRARIES := DYLD_FALLBACK_LIBRARY_PATH="$$(brew --prefix 2>/dev/null)/lib:/usr/local/lib:/usr/lib"
endif
RUN = $(LIBRARIES) $(PREPAID)
VALUATION = $(if $(and $(PLAN),$(YEAR)),"$(PLAN)" "$(YEAR)",$(error Name the valuation: \
	make $@ PLAN=name YEAR=year. Those here: $(patsubst params/%/valuation.yaml,%,$(wildcard params/*/*/valuation.yaml))))

.DEFAULT_GOAL := help
.PHONY: help report reports lab preview

help:
	@echo 'Usage: make TARGET [PLAN=name YEAR=year] [OPTIONS="--docx --briefing"]'
	@echo
	@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "  %-9s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

report: $(READY) ## Build the report of one PLAN and YEAR
	@$(RUN) report $(VALUATION) $(OPTIONS)

reports: $(READY) ## Build every report
	@$(RUN) reports $(OPTIONS)

lab: $(READY) ## Edit the narrative of one PLAN and YEAR in JupyterLab
	@$(RUN) prepare
	@$(RUN) lab $(VALUATION) $(OPTIONS)

preview: $(READY) ## Show one PLAN and YEAR in the browser, refreshed on every save
	@$(RUN) preview $(VALUATION) $(OPTIONS)

.prepaid/ready:
	@command -v $(PREPAID) >/dev/null || { echo "Cannot find prepaid. Activate the environment \
	that has it, or run: make PREPAID=/path/to/prepaid ..." >&2; exit 1; }
	@$(RUN) prepare
	@mkdir -p $(@D) && touch $@
