"""Cycle-exact 6809, 6309 and 6805 CPUs, MCUs and boards, with a harness for testing firmware."""
from ._declarations import VERSION as __version__
from ._library import lib as _lib
from .assembler import assemble
from .board import BOARDS, Board, Picture
from .chips import MC6821, MC6840, MC6850, MOS6522, MOS6532, Chip
from .cpu import CPU
from .debugger import Breakpoint, Debugger, Frame, Report
from .device import Device
from .disassembler import Instruction, disassemble
from .enums import Cycle, Engine, Fallback, Flow, Interrupt, Reason, Signal, State, Stop, Validity
from .errors import (ArgumentError, AssemblyError, CallError, ClosedError, CycleLimitError, Error,
                     FormatError, OutOfMemoryError, RangeError, StateError, SymbolError,
                     UnsupportedError)
from .harness import Harness
from .machine import Hook, Machine
from .mcu import MCU, PARTS
from .places import Location
from .profiling import Profile, Recording, Trace
from .program import Program
from .registers import MODELS
from .result import Cell, Result
from .sweep import Sweep
from .symbols import Symbols

library_path: str = _lib.path
library_version: str = _lib.found_version

__all__ = [
    "CPU", "MCU", "Board", "Machine", "Hook", "Location", "Picture", "MODELS", "PARTS", "BOARDS",
    "Chip", "MC6821", "MC6840", "MC6850", "MOS6522", "MOS6532", "Device",
    "Harness", "Result", "Sweep", "Cell",
    "assemble", "disassemble", "Instruction", "Program", "Recording", "Symbols",
    "Debugger", "Breakpoint", "Frame", "Report", "Profile", "Trace",
    "Cycle", "Engine", "Fallback", "Flow", "Interrupt", "Reason", "Signal", "State", "Stop",
    "Validity",
    "Error", "ArgumentError", "AssemblyError", "CallError", "ClosedError", "CycleLimitError",
    "FormatError", "OutOfMemoryError", "RangeError", "StateError", "SymbolError",
    "UnsupportedError",
    "__version__", "library_path", "library_version",
]
