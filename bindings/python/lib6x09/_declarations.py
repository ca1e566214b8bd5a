"""The C API as ctypes sees it. tests/test_declarations.py checks all of it against the headers."""
from __future__ import annotations

from ctypes import (CFUNCTYPE, POINTER, Structure, c_bool, c_char, c_char_p, c_double, c_int,
                    c_int32, c_int64, c_size_t, c_uint, c_uint8, c_uint16, c_uint32, c_uint64,
                    c_void_p, py_object, sizeof)
from typing import Any

VERSION = "1.1.0"
NO_ADDRESS = UNWIRED = NO_PIN = -1
HINT_ENTRY = 7
CELL_CYCLES = 0xFF
NEVER = (1 << 64) - 1
MOS6532_RAM_SIZE = 128
SESSION_RUNNING = 1
WAV_MAX_BYTES, WAV_MIN_RATE, WAV_MAX_RATE = 1 << 27, 4000, 768000

u8, u16, u32, u64, size, text, pointer = (c_uint8, c_uint16, c_uint32, c_uint64, c_size_t,
                                          c_char_p, c_void_p)
enum = c_int


class status(c_int):
    """A result that is raised as an exception unless it is 0."""


class Sized(Structure):
    def __init__(self, **fields: Any) -> None:
        super().__init__(sizeof(self), **fields)


class Error(Sized):
    _fields_ = [("size", size), ("status", enum), ("line", c_uint), ("file", c_char * 256),
                ("message", c_char * 256)]


class Event(Sized):
    _fields_ = [("size", size), ("kind", enum), ("interrupt", enum), ("address", u16),
                ("return_address", u16), ("value", u8)]


class Operand(Sized):
    _fields_ = [("size", size), ("kind", enum), ("value", u32), ("reg", c_int32),
                ("index", c_int32), ("offset", c_int32), ("step", c_int32), ("bytes", u32),
                ("indirect", c_bool)]


class Instruction(Sized):
    _fields_ = [("size", size), ("address", u32), ("length", u32), ("opcode", u32),
                ("validity", enum), ("flow", enum), ("target", c_int32), ("reference", c_int32),
                ("operand_count", u32), ("operands", Operand * 4), ("bytes", u8 * 16),
                ("exact", c_bool), ("mnemonic", c_char * 8), ("text", c_char * 160)]


class Breakpoint(Sized):
    _fields_ = [("size", size), ("id", c_uint), ("kind", enum), ("interrupt", enum),
                ("first", u16), ("last", u16), ("enabled", c_bool), ("hits", u64),
                ("ignore", u64), ("condition", text), ("first_location", u32),
                ("last_location", u32), ("temporary", c_bool)]


class Report(Sized):
    _fields_ = [("size", size), ("reason", enum), ("id", c_uint), ("interrupt", enum),
                ("access", c_uint), ("instruction", u16), ("address", u16), ("value", c_int),
                ("old_value", c_int), ("message", c_char * 256)]


class Frame(Sized):
    _fields_ = [("size", size), ("interrupt", enum), ("entry", u16), ("call_address", u16),
                ("return_address", u16), ("stack", u16), ("caller_stack", u16),
                ("entry_location", u32), ("call_location", u32), ("return_high_at", u16),
                ("return_low_at", u16)]


class Program(Sized):
    _fields_ = [("size", size), ("name", text), ("data", text), ("length", size), ("format", enum),
                ("flags", c_uint), ("region", c_uint), ("address", c_int32),
                ("assembler", pointer), ("image", pointer), ("symbols", pointer)]


error = POINTER(Error)

# The `user` of a callback in Python is a Python object.
user = py_object
read_fn = CFUNCTYPE(u8, user, u16)
write_fn = CFUNCTYPE(None, user, u16, u8)
peek_fn = CFUNCTYPE(c_int, user, u16)
poke_fn = CFUNCTYPE(c_bool, user, u16, u8)
hook_fn = CFUNCTYPE(None, user, POINTER(Event))
sink_fn = CFUNCTYPE(c_bool, user, pointer, size)
archive_fn = CFUNCTYPE(None, user, pointer)
pin_fn = CFUNCTYPE(None, user, enum, enum, u64)
alarm_fn = CFUNCTYPE(None, user, u64)
write_file_fn = CFUNCTYPE(enum, user, text, pointer, size)
reader_fn = CFUNCTYPE(enum, user, text, CFUNCTYPE(c_bool, pointer, pointer, size), pointer)
show_fn = CFUNCTYPE(None, user, text, u32, c_uint)
chip_show_fn = CFUNCTYPE(None, pointer, u64, show_fn, user)
disk_read_fn = disk_write_fn = CFUNCTYPE(c_bool, user, u64, pointer, size)
copy_fn = CFUNCTYPE(pointer, user)
release_fn = CFUNCTYPE(None, user)


class Range(Sized):
    _fields_ = [("size", size), ("kind", enum), ("first", u16), ("last", u16), ("buffer", pointer),
                ("offset", size), ("number", u32), ("copy", copy_fn), ("read", read_fn),
                ("write", write_fn), ("peek", peek_fn), ("location", u32), ("release", release_fn),
                ("user", user)]


class DeviceType(Sized):
    _fields_ = [("size", size), ("name", text), ("registers", c_uint),
                ("reset", CFUNCTYPE(None, user, u64)),
                ("read", CFUNCTYPE(u8, user, c_uint, u64)),
                ("peek", CFUNCTYPE(c_int, user, c_uint, u64)),
                ("write", CFUNCTYPE(None, user, c_uint, u8, u64)),
                ("next_event", CFUNCTYPE(u64, user)),
                ("advance", CFUNCTYPE(None, user, u64)),
                ("outputs", CFUNCTYPE(c_uint, user)), ("output_names", pointer),
                ("archive", archive_fn),
                ("show", CFUNCTYPE(None, user, u64, CFUNCTYPE(None, pointer, text, u32, c_uint),
                                   pointer))]


class Disk(Sized):
    _fields_ = [("size", size), ("name", text), ("length", u64), ("read", disk_read_fn),
                ("write", disk_write_fn), ("user", user), ("scratch", c_bool)]


# Each function, less its prefix: the result, then the parameters.
CORE: dict[str, tuple[Any, ...]] = {
    "version": (text,),
    "status_message": (text, enum),
    "model_name": (text, enum),
    "reg_name": (text, enum),
    "model_reg_at": (c_bool, enum, size, POINTER(enum)),
    "model_reg_bits": (c_uint, enum, enum),
    "model_flag_names": (text, enum),

    "cpu_model": (enum, pointer),
    "cpu_set_option": (status, pointer, enum, c_uint),
    "cpu_get_option": (c_uint, pointer, enum),
    "cpu_set_wait_states": (status, pointer, u32, u32, c_uint, c_uint),
    "cpu_cycle_kind": (enum, pointer),
    "cpu_signals": (c_uint, pointer),
    "cpu_wait": (status, pointer, u32),
    "cpu_steal": (None, pointer, u32),
    "cpu_peek": (c_int, pointer, u16),
    "cpu_reset": (None, pointer),
    "cpu_step": (enum, pointer),
    "cpu_step_cycles": (u32, pointer),
    "cpu_tick": (enum, pointer),
    "cpu_run": (enum, pointer, u64),
    "cpu_stop": (None, pointer),
    "cpu_cycles": (u64, pointer),
    "cpu_engine_cycles": (u64, pointer, enum),
    "cpu_fallback_cycles": (u64, pointer, enum),
    "fallback_message": (text, enum),
    "cpu_state": (enum, pointer),
    "cpu_instruction_address": (u16, pointer),
    "cpu_get_reg": (u32, pointer, enum),
    "cpu_set_reg": (status, pointer, enum, u32),
    "cpu_set_line": (status, pointer, enum, c_bool),
    "cpu_set_line_at": (status, pointer, enum, c_bool, u64),
    "cpu_get_line": (c_bool, pointer, enum),
    "cpu_remove_hook": (None, pointer, pointer),

    "location_at": (u32, c_uint, u32),
    "location_region": (c_uint, u32),
    "location_offset": (u32, u32),
    "cpu_add_region": (status, pointer, text, pointer, size, POINTER(c_uint)),
    "cpu_region_name": (text, pointer, c_uint),
    "cpu_region_size": (u32, pointer, c_uint),
    "cpu_region_memory": (pointer, pointer, c_uint),
    "cpu_locate": (u32, pointer, u16, c_uint),
    "cpu_address_of": (c_int32, pointer, u32, c_uint),
    "cpu_hooks_muted": (c_bool, pointer),
    "cpu_add_hook_at": (status, pointer, c_uint, u32, u32, hook_fn, user, POINTER(pointer)),
    "cpu_set_task": (None, pointer, c_uint),
    "cpu_get_task": (c_uint, pointer),

    "snapshot_save": (size, text, archive_fn, user, pointer, size),
    "snapshot_restore": (status, text, archive_fn, user, pointer, size, error),
    "archive_bytes": (None, pointer, text, pointer, size),
    "archive_number": (u64, pointer, text, u64, u64),

    "format_find": (status, text, POINTER(enum)),
    "format_detect": (enum, pointer, size),
    "image_new": (pointer,),
    "image_free": (None, pointer),
    "image_put": (status, pointer, u32, pointer, size),
    "image_segment": (pointer, pointer, u32, POINTER(u32), POINTER(u32)),
    "image_entry": (c_int32, pointer),
    "image_set_entry": (status, pointer, c_int32),
    "image_write": (status, pointer, enum, pointer, sink_fn, user, error),
    "cpu_load": (status, pointer, pointer, error),

    "symbols_new": (pointer,),
    "symbols_free": (None, pointer),
    "symbols_add": (status, pointer, text, u32, enum),
    "symbols_add_line": (status, pointer, u16, u32, text, c_uint),
    "symbols_mark_data": (status, pointer, u16, u32),
    "symbols_merge": (status, pointer, pointer),
    "symbols_merge_at": (status, pointer, pointer, u16, u16, u32),
    "symbols_read": (status, pointer, text, pointer, size, error),
    "symbols_save": (status, pointer, sink_fn, user, error),
    "symbols_write": (status, pointer, sink_fn, user, error),
    "symbols_find": (c_bool, pointer, text, POINTER(u32)),
    "symbols_nearest": (text, pointer, u16, POINTER(u16)),
    "symbols_at": (text, pointer, size, POINTER(u32), POINTER(enum)),
    "symbols_line": (text, pointer, u16, POINTER(c_uint)),
    "symbols_find_line": (c_bool, pointer, text, c_uint, POINTER(u16)),

    "dialect_name": (text, enum),
    "asm_new": (pointer, enum),
    "asm_free": (None, pointer),
    "asm_set_dialect": (status, pointer, enum),
    "asm_set_origin": (None, pointer, u16),
    "asm_set_pragma": (status, pointer, text),
    "asm_set_symbols": (None, pointer, pointer),
    "asm_set_reader": (None, pointer, reader_fn, user),
    "asm_add_folder": (status, pointer, text),
    "asm_add_source": (status, pointer, text, pointer, size),
    "asm_run": (status, pointer, text, pointer, size, error),
    "asm_message_at": (c_bool, pointer, size, error),
    "asm_get": (status, pointer, pointer, pointer, error),
    "asm_write_listing": (status, pointer, sink_fn, user, error),

    "disasm": (status, enum, pointer, size, u16, pointer, POINTER(Instruction)),
    "disasm_at": (status, pointer, u16, pointer, POINTER(Instruction)),
    "disasm_image_with_hints": (status, enum, pointer, pointer, pointer, enum, sink_fn, user,
                                error),
    "hints_new": (pointer,),
    "hints_free": (None, pointer),
    "hints_mark": (status, pointer, enum, u16, u16),
    "hints_read": (status, pointer, text, pointer, size, reader_fn, user, error),
    "hints_watch": (status, pointer, pointer),
    "hints_write_run": (status, pointer, sink_fn, user, error),

    "evaluate": (status, pointer, text, pointer, POINTER(c_int64), error),
    "session_new": (pointer, pointer, pointer, sink_fn, user),
    "session_free": (None, pointer),
    "session_set_files": (None, pointer, reader_fn, write_file_fn, user),
    "session_get_state": (enum, pointer),
    "session_execute": (status, pointer, text, error),
    "session_run": (c_bool, pointer, u64),
    "session_stop": (status, pointer, text, error),
    "debugger_new": (pointer, pointer),
    "debugger_free": (None, pointer),
    "debugger_break_at": (status, pointer, u32, POINTER(c_uint)),
    "debugger_watch_at": (status, pointer, u32, u32, c_uint, POINTER(c_uint)),
    "debugger_catch": (status, pointer, enum, POINTER(c_uint)),
    "debugger_delete": (status, pointer, c_uint),
    "debugger_enable": (status, pointer, c_uint, c_bool),
    "debugger_ignore": (status, pointer, c_uint, u64),
    "debugger_condition": (status, pointer, c_uint, text, pointer, error),
    "debugger_breakpoint_at": (c_bool, pointer, size, POINTER(Breakpoint)),
    "debugger_find_breakpoint": (c_bool, pointer, c_uint, POINTER(Breakpoint)),
    "debugger_set_temporary": (status, pointer, c_uint, c_bool),
    "debugger_start_steps": (status, pointer, enum, u64, pointer, error),
    "evaluate_location": (status, pointer, text, pointer, POINTER(u32), error),
    "debugger_start_back_to_write_at": (status, pointer, u32, u32, error),
    "debugger_run": (enum, pointer, u64),
    "debugger_report": (c_bool, pointer, POINTER(Report)),
    "debugger_track_calls": (status, pointer, c_bool),
    "debugger_frame_at": (c_bool, pointer, size, POINTER(Frame)),
    "debugger_expect_change": (None, pointer),
    "debugger_set_changes_announced": (None, pointer, c_bool),
    "cpu_expect_change": (None, pointer),
    "debugger_history_cycles": (u64, pointer),

    "harness_find_stack": (c_int32, pointer, pointer, pointer),
    "harness_new": (pointer, pointer, u16, error),
    "harness_free": (None, pointer),
    "harness_keep_registers": (None, pointer),
    "harness_prepare": (status, pointer, error),
    "harness_push": (status, pointer, pointer, size, error),
    "harness_start": (status, pointer, u16, u64, error),
    "harness_run": (enum, pointer, u64, error),
    "harness_return": (status, pointer, u32),
    "harness_cycles": (u64, pointer),
    "harness_recent_address_at": (c_int32, pointer, size),
    "harness_track_writes": (status, pointer, u16),
    "harness_written_at": (c_int32, pointer, size, POINTER(u8)),
    "harness_push_c": (status, pointer, text, pointer, size, error),
    "harness_c_value": (c_int64, pointer),
    "cell_of_flag": (u32, u8),
    "cell_of_memory": (u32, u16, u8),
    "sweep_new": (pointer, pointer),
    "sweep_free": (None, pointer),
    "sweep_add_range": (status, pointer, u32, u32, c_int64, u64, error),
    "sweep_add_values": (status, pointer, u32, pointer, size, u64, error),
    "sweep_pair_inputs": (status, pointer, error),
    "sweep_size": (u64, pointer),
    "sweep_add_output": (status, pointer, u32, pointer, size, error),
    "sweep_start": (status, pointer, u16, u64, u64, u64, error),
    "sweep_run": (enum, pointer, u64, error),
    "sweep_position": (u64, pointer),

    "profile_new": (pointer, pointer),
    "profile_free": (None, pointer),
    "profile_count_at": (u64, pointer, u32),
    "profile_cycles_at": (u64, pointer, u32),
    "profile_write_callgrind": (status, pointer, pointer, sink_fn, user, error),
    "profile_write_lcov": (status, pointer, pointer, sink_fn, user, error),
    "trace_new_at": (pointer, pointer, enum, u32, u32, pointer, sink_fn, user, error),
    "trace_free": (None, pointer),
}

BOARDS: dict[str, tuple[Any, ...]] = {
    "machine_add_commands": (status, pointer, pointer),
    "machine_new": (pointer, enum, text, text, error),
    "machine_new_described": (pointer, text, pointer, size, text, error),
    "machine_free": (None, pointer),
    "machine_name": (text, pointer),
    "machine_add_names": (status, pointer, pointer),
    "machine_cpu": (pointer, pointer),
    "machine_mcu": (pointer, pointer),
    "machine_board": (pointer, pointer),
    "machine_load": (status, pointer, POINTER(Program), error),
    "machine_load_image": (status, pointer, pointer, c_uint, error),
    "machine_record": (status, pointer, pointer, size, error),
    "machine_reset": (status, pointer, error),
    "machine_clock_rate": (u32, pointer),
    "machine_silent": (c_bool, pointer),
    "machine_send": (status, pointer, pointer, size, error),
    "machine_pause": (status, pointer, u32, error),
    "machine_pending": (size, pointer),
    "machine_receive": (size, pointer, pointer, size),
    "machine_save": (size, pointer, pointer, size),
    "machine_restore": (status, pointer, pointer, size, error),
    "machine_move_memory": (status, pointer, pointer),
    "machine_map": (status, pointer, POINTER(Range), error),
    "machine_buffer_number": (u32, pointer, pointer),
    "program_read": (status, POINTER(Program), error),

    "mcu_name_at": (text, size),
    "mcu_cycle_power": (None, pointer),
    "mcu_option_name": (text, enum),
    "mcu_get_option": (u32, pointer, enum),
    "mcu_erase": (status, pointer),
    "mcu_set_bus": (status, pointer, read_fn, write_fn, peek_fn, poke_fn, user),
    "pin_name": (text, enum),
    "mcu_has_pin": (c_bool, pointer, enum),
    "mcu_find_pin": (status, pointer, text, POINTER(enum)),
    "mcu_set_pin": (status, pointer, enum, enum),
    "mcu_get_pin": (enum, pointer, enum),
    "mcu_set_port": (status, pointer, c_uint, u8),
    "mcu_get_port": (u8, pointer, c_uint),
    "mcu_set_voltage": (status, pointer, enum, c_double),
    "mcu_set_frequency": (status, pointer, u32),
    "mcu_connect_uart": (status, pointer, c_int, c_int, u32, error),
    "mcu_set_listener": (None, pointer, pin_fn, user),
    "mcu_set_alarm": (None, pointer, u64, alarm_fn, user),

    "board_name_at": (text, size),
    "board_type": (status, pointer, pointer, size, error),
    "board_tap": (status, pointer, text, error),
    "board_key_at": (text, pointer, size),
    "board_set_key": (status, pointer, text, c_bool),
    "board_text": (size, pointer, pointer, size),
    "board_width": (c_uint, pointer),
    "board_height": (c_uint, pointer),
    "board_pixels": (size, pointer, pointer, size),
    "board_connect": (status, pointer, enum, pointer, error),
    "board_add_device": (status, pointer, text, POINTER(DeviceType), pointer, u32, u32, c_int,
                         error),
    "board_device_at": (text, pointer, size),
    "board_device_type_name": (text, pointer, text),
    "board_device": (pointer, pointer, text),
    "board_show_device": (status, pointer, text, show_fn, user),
    "board_update_devices": (None, pointer),
    "board_set_disk": (status, pointer, c_uint, POINTER(Disk), error),
    "board_disk_error": (status, pointer, error),
    "device_type_find": (POINTER(DeviceType), text),

    "tape_new": (pointer, u32),
    "tape_free": (None, pointer),
    "tape_read_wav": (status, pointer, pointer, size, error),
    "tape_write_wav": (status, pointer, u32, c_uint, c_uint, sink_fn, user, error),
}

# The chips, less their own prefixes too.
_CHIP = {
    "new": (pointer,),
    "free": (None, pointer),
    "read": (u8, pointer, c_uint, u64),
    "peek": (u8, pointer, c_uint, u64),
    "write": (None, pointer, c_uint, u8, u64),
    "next_event": (u64, pointer),
    "advance": (None, pointer, u64),
    "irq": (c_bool, pointer),
    "archive": (None, pointer, pointer, text),
}
_RESET = {"reset": (None, pointer, u64)}
_PORTS = {
    "set_port": (None, pointer, enum, u8, u64),
    "port": (u8, pointer, enum),
    "direction": (u8, pointer, enum),
}
_HANDSHAKES = {
    "set_c1": (None, pointer, enum, c_bool, u64),
    "set_c2": (None, pointer, enum, c_bool, u64),
    "c2": (c_bool, pointer, enum),
}
_CHIPS: dict[str, dict[str, Any]] = {
    "mc6821": {**_RESET, **_PORTS, **_HANDSHAKES, "irq": (c_bool, pointer, enum)},
    "mos6522": {**_RESET, **_PORTS, **_HANDSHAKES, "cb1": (c_bool, pointer)},
    "mos6532": {**_RESET, **_PORTS, "ram": (pointer, pointer)},
    "mc6840": {
        **_RESET,
        "set_gate": (None, pointer, c_uint, c_bool, u64),
        "set_clock": (None, pointer, c_uint, c_bool, u64),
        "output": (c_bool, pointer, c_uint),
    },
    "mc6850": {
        "new": (pointer, u32, u32, u32),
        "receive": (c_bool, pointer, c_uint, u64),
        "can_receive": (c_bool, pointer),
        "transmitted": (c_int, pointer),
        "transmitting": (c_bool, pointer),
        "set_cts": (None, pointer, c_bool, u64),
        "set_dcd": (None, pointer, c_bool, u64),
        "rts": (c_bool, pointer),
    },
}
BOARDS.update({f"{chip}_{name}": prototype for chip, own in _CHIPS.items()
               for name, prototype in {**_CHIP, **own}.items()})
