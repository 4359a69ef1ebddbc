"""Write a file whole or not at all, and never over an input or a protected file."""

from __future__ import annotations

import os
import shutil
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from dsl.diagnostics import InputError


def _is_protected(path: Path) -> bool:
    """The system would let root write any file, and anyone put a new file in its place."""
    return not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(path, os.W_OK)


@contextmanager
def replacing(path: Path, inputs: Iterable[Path]) -> Iterator[BinaryIO]:
    draft = None
    try:
        if path.exists() and any(path.samefile(read) for read in inputs):
            raise InputError(f"{path}: This file is an input of the command, and is left alone. Choose another name.")
        if path.exists() and not path.is_file():
            with path.open("wb") as device:
                yield device
            return
        if path.exists() and _is_protected(path):
            raise InputError(f"{path}: This file is write-protected, and is left alone. Choose another name.")
        target = path.resolve()
        draft = target.with_name(f".tersitu-{os.urandom(6).hex()}.part")
        with draft.open("xb") as file:
            yield file
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        mend = "Check the folder's name." if isinstance(error, FileNotFoundError) else "Is it open in another program?"
        raise InputError(f"{path}: This cannot be written: {error.strerror}. {mend}") from None
    finally:
        if draft:
            with suppress(OSError):
                draft.unlink()
