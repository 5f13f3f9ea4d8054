"""The `esm-xl` command, and `python -m esm_xl`."""

from esm_xl.cli.commands import main

if __name__ == "__main__":
    main()
