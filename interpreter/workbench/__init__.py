"""The page: `desk.py` answers it from within, `building.py` makes it, and `page/` has its own code."""
