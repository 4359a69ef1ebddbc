"""What the `interpret` program runs."""

from __future__ import annotations

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 500_000


def start() -> int:
    """Nearly all that a command makes lives until it ends, so Python's usual search for garbage would be wasted."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    from interpreter.cli.main import main

    status = main()
    gc.freeze()  # or all would be searched once more on the way out
    return status
