"""Finds the C libraries, and makes their functions safe to call."""
from __future__ import annotations

import ctypes
import itertools
import os
import sys
from pathlib import Path
from typing import Any, Callable

from . import _declarations as c
from .errors import BY_STATUS, ArgumentError, Error, in_range

_FILE_NAME = {"darwin": "{}.1.dylib", "win32": "{}-1.dll"}.get(sys.platform, "{}.so.1")
_BUNDLE = Path(__file__).with_name(_FILE_NAME.format("lib6x09-bundle"))


def _open(name: str) -> ctypes.CDLL:
    folder = os.environ.get("M6X09_LIBRARY_PATH")
    if folder is None and _BUNDLE.exists():
        return ctypes.CDLL(str(_BUNDLE))
    try:
        return ctypes.CDLL(os.path.join(folder or "", _FILE_NAME.format(name)))
    except OSError as error:
        raise ImportError(f"cannot load {name} ({error}); install it, or set M6X09_LIBRARY_PATH "
                          "to the folder that holds it") from None


def _check_version(library: ctypes.CDLL) -> str:
    library.m6x09_version.restype = c.text
    version: str = library.m6x09_version().decode()
    found, needed = ([int(part) for part in each.split(".")[:2]] for each in (version, c.VERSION))
    if found[0] != needed[0] or found < needed:
        raise ImportError(f"{library._name} is version {version}, but this package needs "
                          f"{needed[0]}.{needed[1]} or a later {needed[0]}.x")
    return version


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def _encode(text: Any) -> bytes | None:
    encoded = None if text is None else os.fsencode(text)
    if encoded and b"\0" in encoded:
        raise ArgumentError(f"{text!r} holds a NUL character")
    return encoded


def _converter(kind: Any) -> Callable[[Any], Any]:
    if kind is c.text:
        return _encode
    if kind not in (c.u8, c.u16, c.u32, c.u64, c.size, c.enum):
        return lambda value: value
    count = 1 << 8 * ctypes.sizeof(kind)
    least = -count // 2 if kind(-1).value < 0 else 0
    return lambda value: in_range(value, least + count - 1, "the value", least)


def exception_of(error: c.Error) -> Error:
    kind = BY_STATUS.get(error.status, Error)
    return kind(decode(error.message), os.fsdecode(error.file) or None, error.line or None)


class Function:
    """A C function that checks its arguments, takes and gives `str`, and raises its failures."""

    def __init__(self, library: ctypes.CDLL, name: str, result: Any, *parameters: Any) -> None:
        self._symbol = ("m6x09_" + name, library)
        self._result, self._parameters = result, parameters
        self._converters = [_converter(kind) for kind in parameters]
        self._plain_result = c.enum if result is c.status else result
        self._function = ctypes.CFUNCTYPE(self._plain_result, *parameters)(self._symbol)

    def __call__(self, *arguments: Any, about: str = "") -> Any:
        """A last `m6x09_error *` may be left out. Without one, `about` starts the message."""
        values = [convert(each) for convert, each in zip(self._converters, arguments)]
        if len(values) < len(self._parameters):
            error = c.Error()
            result = self._function(*values, error)
            if error.status:
                raise exception_of(error)
        else:
            result = self._function(*values)
        if self._result is c.status and result:
            message = lib.status_message(result)
            raise BY_STATUS.get(result, Error)(f"{about}: {message}" if about else message)
        return os.fsdecode(result) if self._result is c.text and result is not None else result

    def unchecked(self) -> Callable[..., int]:
        """The fastest way in: it keeps the GIL, and takes only ctypes objects and C ints."""
        function = ctypes.PyDLL(self._symbol[1]._name, handle=self._symbol[1]._handle)[
            self._symbol[0]]
        function.restype = self._plain_result
        return function

    def names(self, *arguments: Any) -> tuple[str, ...]:
        """What it gives for 0, 1, 2 and so on as its last argument, until that is NULL."""
        return tuple(itertools.takewhile(bool, (self(*arguments, i) for i in itertools.count())))


class Library:
    """Has each declared function as an attribute."""

    def __init__(self) -> None:
        core = _open("lib6x09")
        self.found_version = _check_version(core)
        self.path: str = core._name
        for library, functions in (core, c.CORE), (_open("lib6x09-boards"), c.BOARDS):
            for name, prototype in functions.items():
                setattr(self, name, Function(library, name, *prototype))


lib: Any = Library()

quick_step: Callable[..., int] = lib.cpu_step.unchecked()
quick_step_cycles: Callable[..., int] = lib.cpu_step_cycles.unchecked()
quick_tick: Callable[..., int] = lib.cpu_tick.unchecked()
quick_cycles: Callable[..., int] = lib.cpu_cycles.unchecked()
quick_get: Callable[..., int] = lib.cpu_get_reg.unchecked()
quick_set: Callable[..., int] = lib.cpu_set_reg.unchecked()


def address_of(buffer: Any) -> int:
    """Where a contiguous buffer is, even a constant one. It stays there while a view lasts."""
    fields = (c.pointer * 12)()  # room for a Py_buffer, which starts with the address
    ctypes.pythonapi.PyObject_GetBuffer(c.user(buffer), fields, 0)
    address = int(fields[0] or 0)
    ctypes.pythonapi.PyBuffer_Release(fields)
    return address


def fetch(fill: Callable[[Any, int], int]) -> bytes:
    """The output of a function that takes a buffer and its capacity, and returns the size."""
    size = fill(None, 0)
    buffer = ctypes.create_string_buffer(size + 1)
    fill(buffer, size + 1)
    return buffer.raw[:size]
