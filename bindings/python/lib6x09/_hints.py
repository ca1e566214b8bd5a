"""Info files, which steer the disassembler."""
from __future__ import annotations

from typing import Iterable, SupportsBytes, Union

from . import _declarations as c, _files
from ._callbacks import READER, Callback, Guard
from ._library import lib
from ._resource import Handle
from .errors import in_range

Info = Union[_files.FilePath, _files.Data, SupportsBytes]


def new_hints(info: Info | list[Info] | tuple[Info, ...], entries: Iterable[int]) -> Handle:
    hints = Handle(lib.hints_new(), lib.hints_free)
    reader = Callback(Guard(), _files.read_include)
    for each in info if isinstance(info, (list, tuple)) else [info]:
        name, data = _files.read(each)  # type: ignore[arg-type]
        reader.guard.call(lib.hints_read, hints, name, data, len(data), READER, reader)
    for entry in entries:
        lib.hints_mark(hints, c.HINT_ENTRY, in_range(entry, 0xFFFF, "an entry address"), entry)
    return hints
