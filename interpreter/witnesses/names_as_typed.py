"""What an editor may put round a name, or in its place."""

from __future__ import annotations

import re

from interpreter.witnesses.files.sheet import MERGED_DOWN

DITTO = ('"', MERGED_DOWN, "″", "”", "“", "''", "ditto", "id.")


def without_marks(text: str) -> str:
    """Where only the word matters, and not how much of it is preserved."""
    return re.sub(r"[\[\]()⸢⸣⌈⌉#?\u0323]", "", text)
