"""The `cadnav` command, which is also `python -m cadnav`."""

from cadnav.cli.exits import faults_reported


def main() -> None:
    """Load the commands and run one. A library that fails to load is reported like any other fault."""
    with faults_reported():
        from cadnav.cli import commands

    commands.main()


if __name__ == "__main__":
    main()
