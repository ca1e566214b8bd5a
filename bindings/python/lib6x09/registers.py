"""The CPU models, and registers and flags as attributes."""
from __future__ import annotations

from ctypes import c_int
from typing import Any, Generic, TypeVar, overload

from ._library import lib
from .errors import ArgumentError, choose

MODELS: tuple[str, ...] = lib.model_name.names()

T = TypeVar("T")

_FLAG_LETTERS = {"entire": "E", "firq_mask": "F", "half_carry": "H", "irq_mask": "I",
                 "negative": "N", "zero": "Z", "overflow": "V", "carry": "C"}


class Model:
    """What the library says about a model."""

    def __init__(self, number: int) -> None:
        self.number, self.name = number, MODELS[number]
        self.letters: str = lib.model_flag_names(number)
        self.flags = {name: 0x80 >> self.letters.index(letter)
                      for name, letter in _FLAG_LETTERS.items() if letter in self.letters}
        self.registers: dict[str, tuple[int, int]] = {}  # name: number and largest value
        reg = c_int()
        while lib.model_reg_at(number, len(self.registers), reg):
            most = (1 << lib.model_reg_bits(number, reg.value)) - 1
            self.registers[lib.reg_name(reg.value)] = (reg.value, most)
        self.is_6805 = "b" not in self.registers

    def __reduce__(self) -> tuple[Any, ...]:
        return find_model, (self.name,)

    def lacks(self, name: str) -> ArgumentError:
        return ArgumentError(f"the {self.name} has no register or flag {name!r}")

    def show(self, name: str, value: int) -> str:
        """A register's value in hex, at its width."""
        return f"${value:0{self.registers[name][1].bit_length() // 4}X}"


_MODELS = [Model(number) for number in range(len(MODELS))]


def find_model(name: str) -> Model:
    return _MODELS[choose(name, MODELS, "model")]


class Attribute(Generic[T]):
    """An attribute that a subclass reads and writes by its name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Attribute[T]: ...

    @overload
    def __get__(self, instance: object, owner: type) -> T: ...

    def __get__(self, instance: Any, owner: type) -> Attribute[T] | T:
        return self if instance is None else self.get(instance)

    def get(self, instance: Any) -> T:
        raise NotImplementedError


class _Register(Attribute[int]):
    def _check(self, model: Model) -> str:
        if self.name not in model.registers:
            raise AttributeError(f"the {model.name} has no register {self.name}")
        return self.name

    def get(self, instance: Registers) -> int:
        return instance._get(self._check(instance._model))

    def __set__(self, instance: Registers, value: int) -> None:
        instance._set(self._check(instance._model), value)


class _Flag(Attribute[bool]):
    def _bit(self, model: Model) -> int:
        if self.name not in model.flags:
            raise AttributeError(f"the {model.name} has no flag {self.name}")
        return model.flags[self.name]

    def get(self, instance: Registers) -> bool:
        return bool(instance.cc & self._bit(instance._model))

    def __set__(self, instance: Registers, value: bool) -> None:
        instance.cc = with_flag(instance.cc, self._bit(instance._model), value)


def with_flag(cc: int, bit: int, value: object) -> int:
    if value not in (0, 1):
        raise ValueError(f"a flag is True or False, not {value!r}")
    return cc | bit if value else cc & ~bit


class Registers:
    """Registers and flags by name. One that the model lacks is an AttributeError."""

    __slots__ = ()
    _model: Model

    a, b, d, e, f, w, q, v = (_Register() for _ in range(8))
    x, y, u, s, pc, dp, cc, md = (_Register() for _ in range(8))
    carry, overflow, zero, negative = (_Flag() for _ in range(4))
    irq_mask, half_carry, firq_mask, entire = (_Flag() for _ in range(4))

    def _get(self, name: str) -> int:
        raise NotImplementedError

    def _set(self, name: str, value: int) -> None:
        raise AttributeError(f"{name} cannot be changed here")

    @property
    def model(self) -> str:
        """The CPU, such as "mc6809"."""
        return self._model.name

    @property
    def registers(self) -> dict[str, int]:
        """A copy of the registers, without D, W and Q, which are made of others."""
        return {name: self._get(name) for name in self._model.registers if name not in "dwq"}

    @property
    def flags(self) -> str:
        """CC as letters, with a dot for each flag that is clear: "...I.Z.C"."""
        cc = self.cc
        return "".join(letter if cc & 0x80 >> i else "."
                       for i, letter in enumerate(self._model.letters) if letter != "1")

    def _show_registers(self) -> str:
        return " ".join(f"{name}={self.flags if name == 'cc' else self._model.show(name, value)}"
                        for name, value in self.registers.items())
