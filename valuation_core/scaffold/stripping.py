"""Git filters run `python -m valuation_core.scaffold.stripping`, so this name is fixed."""

from valuation_core.editor.stripping import main

if __name__ == "__main__":
    main()
