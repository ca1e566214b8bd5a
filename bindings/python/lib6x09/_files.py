"""Reading and writing whole files."""
from __future__ import annotations

import os
import shutil
from typing import Callable, Union

from .enums import Status
from .errors import RangeError

FilePath = Union[str, "os.PathLike[str]"]
Data = Union[bytes, bytearray, memoryview]

MAX_BYTES = 64 << 20


def to_bytes(data: Data) -> bytes:
    """Refuses a number, which bytes() would take for a count of zeros."""
    if isinstance(data, (int, str)):
        raise TypeError(f"bytes are needed, not {data!r}")
    return bytes(data)


def read(source: FilePath | Data, most: int = MAX_BYTES) -> tuple[str | None, bytes]:
    """The name and content of a file. Bytes stand for a file without a name."""
    if not isinstance(source, (str, os.PathLike)):
        return None, to_bytes(source)
    with open(source, "rb") as file:
        data = file.read(most + 1)
    if len(data) > most:
        raise RangeError(f"the file is larger than {most >> 20} MB", os.fspath(source))
    return os.fspath(source), data


def read_include(path: bytes, sink: Callable[[int, bytes, int], bool], user: int) -> Status:
    try:
        with open(path, "rb") as file:
            while (block := file.read(0x10000)) and sink(user, block, len(block)):
                pass
    except (FileNotFoundError, NotADirectoryError):
        return Status.ARGUMENT
    except OSError:
        return Status.IO
    return Status.OK


def write(path: FilePath, data: bytes) -> None:
    """Leaves any old file as it was unless all of the new one can be written."""
    exists = os.path.exists(path)
    if exists and not os.path.isfile(path):
        with open(path, "wb") as file:
            file.write(data)
        return
    target = os.path.realpath(path)
    draft = f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        with open(draft, "xb") as file:
            file.write(data)
        if exists:
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.exists(draft):
            os.remove(draft)
