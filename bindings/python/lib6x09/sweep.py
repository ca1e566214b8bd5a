"""What a routine did on many inputs."""
from __future__ import annotations

from array import array
from collections.abc import Sized
from contextlib import suppress
from typing import Any, Iterable, Mapping, Union, cast

from . import _declarations as c
from ._attachment import Attachment
from ._library import address_of, lib
from .errors import ArgumentError, OutOfMemoryError, RangeError, in_range
from .machine import Address, Machine
from .places import Location
from .registers import Model
from .result import Cell, as_cell

_MAX_RESULT_BYTES = 1 << 30

Key = Union[int, str, Cell]


class Sweep:
    """The results of Harness.sweep(). Each register and flag, and `cycles`, is an `array` with an
    item for each call, which numpy.asarray() takes without a copy. `memory` has one for each cell
    that was read. `share` is the numbers of these calls among all the combinations."""

    def __init__(self, model: Model, routine: Address, inputs: dict[str | Cell, Any],
                 parallel: bool) -> None:
        self._model, self._routine, self._inputs, self._parallel = model, routine, inputs, parallel
        self._results: dict[str, array[int]] = {}
        self.memory: dict[Key, array[int]] = {}
        self.share = range(0)

    def __len__(self) -> int:
        return len(self.share)

    def __getattr__(self, name: str) -> array[int]:
        results = vars(self).get("_results", {})
        if name not in results and "cc" in results and name in self._model.flags:
            is_set = bytes(cc & self._model.flags[name] != 0 for cc in range(256))
            results[name] = array("B", results["cc"].tobytes().translate(is_set))
        if name not in results:
            raise AttributeError(f"the sweep has no {name!r}; it has: {', '.join(results)}")
        result: array[int] = results[name]
        return result

    def inputs(self, index: int) -> dict[str | Cell, int]:
        """The inputs that varied, as one of these calls had them."""
        return {name: value for name, value in self._combination(self.share[index]).items()
                if isinstance(self._inputs[name], Sized)}

    def __repr__(self) -> str:
        return f"<Sweep of {self._routine}, {len(self)} calls>"

    def _combination(self, number: int) -> dict[str | Cell, int]:
        chosen = []
        for name, values in reversed(self._inputs.items()):
            values = values if isinstance(values, Sized) else [values]
            chosen.append((name, int(values[number % len(values)])))
            number //= 1 if self._parallel else len(values)
        return dict(reversed(chosen))

    def _run(self, caller: Attachment, error: Any, limit: int, share: range,
             keep: Iterable[str] | None, read: Iterable[Key]) -> tuple[int, int]:
        """Returns the outcome, and the number of the call at which it ended."""
        machine, harness = caller.machine, caller._handle
        # Not a Handle, since a traceback would keep that, and so leave the last call undone.
        if not (sweep := lib.sweep_new(harness)):
            raise OutOfMemoryError("out of memory")
        try:
            caller._buffers = {}
            pinned = self._add_inputs(machine, sweep)
            self.share = _clip(share, lib.sweep_size(sweep))
            self._add_outputs(machine, sweep, limit, keep, read)
            lib.sweep_start(sweep, machine._address(self._routine), limit, self.share.start,
                            len(self))
            outcome = machine._run(None, lambda size: int(lib.sweep_run(sweep, size, error)))
            del pinned
            return outcome, lib.sweep_position(sweep)
        finally:
            lib.sweep_free(sweep)
            caller._buffers = None

    def _add_inputs(self, machine: Machine, sweep: int) -> list[memoryview]:
        pinned = []
        lengths = (len(each) for each in self._inputs.values() if isinstance(each, Sized))
        repeats = next(lengths, 1) if self._parallel else 1
        for position, (name, values) in enumerate(self._inputs.items()):
            cell, most = _find_cell(machine, name)
            if not isinstance(values, Sized):
                lib.sweep_add_range(sweep, cell, in_range(values, most, str(name)), 0, repeats)
            elif isinstance(values, range):
                for each in (*values[:1], *values[-1:]):
                    in_range(each, most, str(name))
                lib.sweep_add_range(sweep, cell, values.start if values else 0,
                                    values.step if values[1:] else 0, len(values))
            else:
                pinned.append(view := memoryview(cast(bytes, values)))
                lib.sweep_add_values(sweep, cell, address_of(view) if view else None, view.itemsize,
                                     len(view))
            if self._parallel and position:
                lib.sweep_pair_inputs(sweep)
        return pinned

    def _add_outputs(self, machine: Machine, sweep: int, limit: int, keep: Iterable[str] | None,
                     read: Iterable[Key]) -> None:
        names = [*self._model.registers, "cycles"] if keep is None else _several(keep)
        cycles = c.CELL_CYCLES, max(limit, 1 << 16)
        wanted: list[tuple[Any, Key, int, int]] = [
            *((self._results, name, *(cycles if name == "cycles" else
                                      _find_cell(machine, str(name)))) for name in names),
            *((self.memory, key, *_find_cell(machine, as_cell(key))) for key in _several(read))]
        zeros = [next(item for item in (array(code, [0]) for code in "BHIQ")
                      if not most >> 8 * item.itemsize) for *_, most in wanted]
        count = self.share.stop - self.share.start
        if count * max(1, sum(item.itemsize for item in zeros)) > _MAX_RESULT_BYTES:
            raise RangeError(f"the results of {count} calls would take more than "
                             f"{_MAX_RESULT_BYTES >> 20} MB; use sweep_chunks(), share= or keep=")
        for (results, key, cell, _), item in zip(wanted, zeros):
            results[key] = items = item * count
            lib.sweep_add_output(sweep, cell, items.buffer_info()[0], items.itemsize)


def split_inputs(memory: Mapping[Any, Any], registers: Mapping[str, Any]
                 ) -> tuple[dict[Any, Any], dict[str | Cell, Any]]:
    """The memory that is stored once, and the inputs that each call is given."""
    stored = {key: value for key, value in memory.items()
              if not isinstance(value, Sized) or isinstance(value, (bytes, bytearray, memoryview))}
    inputs: dict[str | Cell, Any] = {as_cell(key): value for key, value in memory.items()
                                     if key not in stored}
    inputs.update(registers.items())
    return stored, {name: _values(each) if isinstance(each, Sized) else each
                    for name, each in inputs.items()}


def _values(values: Any) -> Any:
    """A range, or a buffer of unsigned items, which is the caller's own if that will do. Items of 8
    bytes may be signed, as NumPy's are, since a negative one then fits no input."""
    with suppress(TypeError):
        view = memoryview(values)
        if view.ndim == 1 and view.c_contiguous and view.format in (
                *"BHILQ?", *("lq" if view.itemsize == 8 else "")):
            return values
    return values if isinstance(values, range) else array(
        "I", (in_range(each, 0xFFFFFFFF, "an input") for each in values))


def _clip(share: range, size: int) -> range:
    if not isinstance(share, range) or share.step != 1 or share.start < 0:
        raise ArgumentError(f"a share is a range of call numbers without a step, not {share!r}")
    return range(min(share.start, size), min(max(share.start, share.stop), size))


def _several(names: Any) -> list[Any]:
    return [names] if isinstance(names, (int, str, Cell, Location)) else list(dict.fromkeys(names))


def _find_cell(machine: Machine, name: str | Cell) -> tuple[int, int]:
    """Its m6x09_cell, and its largest value."""
    model = machine._model
    if isinstance(name, Cell):
        return lib.cell_of_memory(machine._address(name.address), name.size), 256 ** name.size - 1
    if name in model.flags:
        return lib.cell_of_flag(model.flags[name]), 1
    if name not in model.registers:
        raise model.lacks(name)
    return model.registers[name]
