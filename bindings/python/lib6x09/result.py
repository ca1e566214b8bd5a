"""What a routine did."""
from __future__ import annotations

from collections.abc import Sized
from typing import Any, Mapping, NamedTuple, SupportsIndex, Union

from . import _files
from .errors import RangeError, in_range
from .places import Address
from .registers import Model, Registers
from .symbols import Symbols


class Cell(NamedTuple):
    """A number of 1 to 4 bytes in memory, high byte first."""

    address: Address
    size: int = 1

    def __str__(self) -> str:
        return f"[{self.address if isinstance(self.address, str) else f'${self.address:04X}'}]"


Bytes = Mapping[Any, Union[int, _files.Data]]  # by an address, a name or a Cell

# A register that is part of another: the whole, and the bits below the part.
_PARTS = {"a": ("d", 8), "b": ("d", 0), "d": ("q", 16), "w": ("q", 0), "e": ("w", 8), "f": ("w", 0)}


def whole_registers(model: Model) -> tuple[str, ...]:
    """The fewest registers that hold all of a model's, PC first."""
    return ("pc", *(name for name in model.registers if name != "pc" and
                    (name not in _PARTS or _PARTS[name][0] not in model.registers)))


def as_cell(key: Address | Cell) -> Cell:
    cell = key if isinstance(key, Cell) else Cell(key)
    in_range(cell.size, 4, "the size of a cell", 1)
    return cell


def as_bytes(key: Address | Cell, value: int | _files.Data) -> tuple[Address, bytes]:
    """Where a value goes, and its bytes. A number fills a Cell, or else one byte."""
    address, size = as_cell(key)
    if not isinstance(value, Sized) and isinstance(value, SupportsIndex):
        return address, in_range(value, 256 ** size - 1, "a value in memory").to_bytes(size, "big")
    data = _files.to_bytes(value)
    if isinstance(key, Cell) and len(data) != size:
        raise RangeError(f"{key} has {size} bytes, not {len(data)}")
    return address, data


def show_call(model: Model, routine: Address, inputs: Mapping[Any, Any]) -> str:
    shown = (f"{name}={model.show(name, value) if name in model.registers else value}"
             for name, value in inputs.items())
    return f"{routine if isinstance(routine, str) else f'${routine:04X}'}({', '.join(shown)})"


def _show_writes(writes: Mapping[int, int]) -> str:
    runs: list[tuple[int, bytearray]] = []
    for address in sorted(writes):
        if address - 1 not in writes:
            runs.append((address, bytearray()))
        runs[-1][1].append(writes[address])
    shown = [f"${at:04X}: {data[:16].hex(' ').upper()}{' ...' * (len(data) > 16)}"
             for at, data in runs[:8]]
    return "{" + ", ".join(shown + ["..."] * (len(runs) > 8)) + "}"


class Result(Registers):
    """The registers and flags as a routine returned them, the `cycles` from its first instruction
    to the end of its return, and its `writes`: the last byte written to each address."""

    __slots__ = ("_setting", "_routine", "_inputs", "_values", "cycles", "writes")

    def __init__(self, setting: tuple[Model, tuple[str, ...], Symbols], routine: Address,
                 inputs: Mapping[str, Any], values: tuple[int, ...], cycles: int,
                 writes: dict[int, int]) -> None:
        self._setting, self._routine, self._inputs = setting, routine, inputs
        self._values, self.cycles, self.writes = values, cycles, writes

    @property
    def _model(self) -> Model:  # type: ignore[override]
        return self._setting[0]

    def _get(self, name: str) -> int:
        model, names, _ = self._setting
        if name in names:
            return self._values[names.index(name)]
        whole, shift = _PARTS[name]
        return self._get(whole) >> shift & model.registers[name][1]

    def __repr__(self) -> str:
        return (f"<{show_call(self._model, self._routine, self._inputs)} -> "
                f"{self._show_registers()} cycles={self.cycles} "
                f"writes={_show_writes(self.writes)}>")

    def check(self, *, writes: Bytes | None = None, **expected: int) -> Result:
        """Raises an AssertionError that lists each register, flag or `cycles` that differs.
        `writes` is all that may have been written: a number or bytes at each address or Cell."""
        __tracebackhide__ = True
        faults = [self._fault(name, value) for name, value in expected.items()
                  if self._actual(name) != value]
        if writes is not None and (wanted := self._spread(writes)) != self.writes:
            faults.append(f"it wrote {_show_writes(self.writes)}, expected {_show_writes(wanted)}")
        if faults:
            call = show_call(self._model, self._routine, self._inputs)
            raise AssertionError("\n  ".join([f"after {call}:", *faults, self._show_registers()]))
        return self

    def _actual(self, name: str) -> int:
        if name != "cycles" and name not in self._model.registers and name not in self._model.flags:
            raise self._model.lacks(name)
        value: int = getattr(self, name)
        return value

    def _fault(self, name: str, expected: int) -> str:
        def show(value: int) -> str:
            in_hex = name in self._model.registers and isinstance(value, int) and value >= 0
            return f"{self._model.show(name, value)} ({value})" if in_hex else repr(value)
        return f"{name} is {show(self._actual(name))}, expected {show(expected)}"

    def _spread(self, writes: Bytes) -> dict[int, int]:
        symbols = self._setting[2]
        return {address: byte for at, data in map(as_bytes, writes, writes.values())
                for address, byte in enumerate(data, symbols[at] if isinstance(at, str) else at)}
