"""A file or a buffer as a board's disk."""
from __future__ import annotations

import ctypes
import io
import os
from typing import Any, BinaryIO, Union

from . import _callbacks, _declarations as c, _files
from ._callbacks import Callback, Guard

DiskSource = Union[_files.FilePath, _files.Data, BinaryIO]


class DiskImage:
    def __init__(self, source: DiskSource, read_only: bool, discard_writes: bool) -> None:
        self.settings = source, read_only, discard_writes
        self.name: bytes | None = None
        self._file: BinaryIO | None = None
        self._opened = isinstance(source, (str, os.PathLike))
        if isinstance(source, (str, os.PathLike)):
            writable = not read_only and not discard_writes
            self.name = os.fsencode(source)
            self._file = io.FileIO(source, "r+" if writable else "r")
        elif isinstance(source, (bytes, bytearray, memoryview)):
            self._view = memoryview(source).cast("B")
            writable = not self._view.readonly
        else:
            self._file, writable = source, source.writable()
        self.length = self._file.seek(0, os.SEEK_END) if self._file else len(self._view)
        self.writable = writable and not read_only and not discard_writes

    def read(self, offset: int, data: int, size: int) -> bool:
        if self._file:
            self._file.seek(offset)
        block = self._file.read(size) if self._file else self._view[offset:offset + size].tobytes()
        ctypes.memmove(data, block, len(block))
        return len(block) == size

    def write(self, offset: int, data: int, size: int) -> bool:
        """A buffer cannot grow, so it fails to take a last sector that it holds only part of."""
        block = ctypes.string_at(data, size)
        if self._file:
            self._file.seek(offset)
            written = self._file.write(block)
            self._file.flush()
            return written == size
        if offset + size <= self.length:
            self._view[offset:offset + size] = block
        return offset + size <= self.length

    def describe(self, guard: Guard) -> c.Disk:
        """An m6x09_disk, which keeps this image for as long as it is kept itself."""
        write = {"write": _WRITE} if self.writable else {}
        return c.Disk(name=self.name, length=self.length, read=_READ, user=Callback(guard, self),
                      scratch=self.settings[2], **write)

    def close(self) -> None:
        if self._opened and self._file:
            self._file.close()

    def __del__(self) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        if self._file and self.writable:
            raise TypeError("cannot copy a board that writes to a file; use discard_writes")
        return DiskImage, self.settings


_READ = _callbacks.entry(c.disk_read_fn, DiskImage.read, False)
_WRITE = _callbacks.entry(c.disk_write_fn, DiskImage.write, False)
