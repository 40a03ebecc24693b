"""Run the command as ``python -m flowshop``."""

from flowshop.cli import main

if __name__ == "__main__":
    main(prog_name="flowshop")
