# The quick checks of tools/lint, on the files of a commit. Run `pre-commit install` once.
repos:
  - repo: local
    hooks:
      - id: lint
        name: format and lint
        entry: tools/lint
        language: system
        types_or: [c++, python, pyi, jupyter, shell]
        require_serial: true
