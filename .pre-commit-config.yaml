# Once in each clone: python scripts/run.py pre-commit install
# The hooks use the versions in requirements.lock, as CI does. The tests take minutes, and are left to CI.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: python scripts/run.py ruff check --fix --force-exclude
        language: system
        types: [python]
        require_serial: true
      - id: ruff-format
        name: ruff format
        entry: python scripts/run.py ruff format --force-exclude
        language: system
        types: [python]
        require_serial: true
      - id: mypy
        name: mypy
        entry: python scripts/run.py mypy
        language: system
        types: [python]
        pass_filenames: false
      - id: lint-imports
        name: lint-imports
        entry: python scripts/run.py lint-imports
        language: system
        types: [python]
        pass_filenames: false
