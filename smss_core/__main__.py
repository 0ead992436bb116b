"""`python -m smss_core` is the `smss` command."""

from smss_core.cli import main

if __name__ == "__main__":
    main()
