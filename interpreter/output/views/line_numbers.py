"""Some of a witness's lines, named as its edition numbers them."""

from __future__ import annotations

from collections.abc import Sequence

from dsl.diagnostics import listed
from interpreter.witnesses.lines import Transcript


def line_list(transcript: Transcript, numbers: Sequence[int]) -> str:
    return f"line{'s' * (len(numbers) != 1)} {listed(transcript.labels(numbers))}"


def conflicting(transcript: Transcript, numbers: list[int]) -> str:
    return f"{line_list(transcript, numbers)} cannot {('', 'both ', 'all ')[min(len(numbers), 3) - 1]}be right"
