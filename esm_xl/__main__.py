"""The `esm-xl` command, and `python -m esm_xl`."""


def main() -> None:
    from esm_xl.cli import main as run

    run()


if __name__ == "__main__":
    main()
