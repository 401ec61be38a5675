"""``python -m kgrammar`` is the ``kgrammar`` command."""

from kgrammar.cli import main

if __name__ == "__main__":
    main()
