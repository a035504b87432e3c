# For developers: run `make lint` once, then `.venv/bin/pre-commit install`.
repos:
  - repo: local
    hooks:
      - id: strip-notebooks
        name: Strip outputs and evaluated values from notebooks
        entry: .venv/bin/python -m valuation_core.scaffold.stripping
        language: system
        types: [jupyter]
        require_serial: true
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types_or: [python, jupyter]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types_or: [python, jupyter]
