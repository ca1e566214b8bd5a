"""The ctypes declarations and the constants agree with the C headers."""
import ctypes
import enum
import os
import re
import shlex
import subprocess
import sys

import pytest

from lib6x09 import _declarations as c, enums

SCALARS = {"void": None, "bool": ctypes.c_bool, "int": ctypes.c_int, "unsigned": ctypes.c_uint,
           "double": ctypes.c_double, "size_t": ctypes.c_size_t, "uint8_t": ctypes.c_uint8,
           "uint16_t": ctypes.c_uint16, "uint32_t": ctypes.c_uint32, "uint64_t": ctypes.c_uint64,
           "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64, "m6x09_location": ctypes.c_uint32,
           "m6x09_cell": ctypes.c_uint32}
STRUCTURES = {"m6x09" + re.sub("(?=[A-Z])", "_", kind.__name__).lower(): kind
              for kind in c.Sized.__subclasses__()}
PREFIXES = {"Status": "ERROR_", "Access": "", "Motion": "", "Level": "", "SymbolKind": "SYMBOL_",
            "Style": "DISASM_", "TraceKind": "TRACE_", "Kind": "MACHINE_",
            "RangeKind": "RANGE_"}


class Headers:
    def __init__(self, folder):
        self.folder = folder
        text = "".join(path.read_text() for path in folder.glob("6x09/*.h"))
        self.text = re.sub(r"/\*.*?\*/|^#.*?$", "", text, flags=re.S | re.M)
        self.enums = dict(re.findall(r"typedef enum (\w+) \{(.*?)\}", self.text, re.S))

    def prototype(self, name):
        """The result and the parameters, as C types without their names."""
        result, parameters = re.search(
            rf"(?:M6X09_API|typedef) ([\w *]+?)\b{name}\(([^)]*)\);", self.text).groups()
        types = [re.sub(r"\w+$", "", each) for each in parameters.split(",") if each != "void"]
        return [re.sub(r"\bconst\b|\s", "", each) for each in (result, *types)]

    def agree(self, name, declared):
        wanted = self.prototype(name)
        return len(wanted) == len(declared) and all(map(self.matches, wanted, declared))

    def matches(self, wanted, declared):
        if not wanted.endswith("*"):
            if declared is c.status:
                return wanted == "m6x09_status"
            return declared is (ctypes.c_int if wanted in self.enums else
                                {**SCALARS, **STRUCTURES}[wanted])
        target = wanted[:-1]
        if target.endswith("_fn"):
            return self.agree(target, (declared._restype_, *declared._argtypes_))
        if issubclass(declared, ctypes._Pointer):
            return self.matches(target, declared._type_)
        if declared is c.pointer:
            is_opaque = f"typedef struct {target} {target};" in self.text
            return is_opaque or target in ("void", "uint8_t", "char")
        return (declared, target) in ((c.text, "char"), (c.user, "void"))

    def compile(self, *conditions):
        includes = "".join(f"#include <6x09/{path.name}>\n" for path in
                           self.folder.glob("6x09/*.h") if path.name != "core.h")
        checks = "".join(f'_Static_assert({each}, "{each}");\n' for each in conditions)
        done = subprocess.run([*shlex.split(os.environ.get("CC", "cc")), "-std=c11", "-xc", "-",
                               "-fsyntax-only", f"-I{self.folder}"], input=includes + checks,
                              text=True, capture_output=True)
        assert done.returncode == 0, done.stderr


@pytest.fixture(scope="module")
def headers(source_tree):
    return Headers(source_tree / "include")


def test_prototypes(headers):
    assert not [name for name, declared in {**c.CORE, **c.BOARDS}.items()
                if not headers.agree(f"m6x09_{name}", declared)]


def test_a_wrong_prototype_is_noticed(headers):
    assert not headers.agree("m6x09_cpu_run", (c.enum, c.pointer, c.u32))
    assert not headers.agree("m6x09_cpu_run", (c.enum, c.pointer))
    assert not headers.agree("m6x09_cpu_set_bus", (None, c.pointer, c.peek_fn, c.write_fn, c.user))


def test_structures(headers):
    conditions = []
    for name, kind in STRUCTURES.items():
        conditions.append(f"sizeof({name}) == {ctypes.sizeof(kind)}")
        for member, _ in kind._fields_:
            field = getattr(kind, member)
            conditions += [f"offsetof({name}, {member}) == {field.offset}",
                           f"sizeof((({name} *)0)->{member}) == {field.size}"]
    headers.compile(*conditions)


def test_constants(headers):
    values = {f"M6X09_{name}": getattr(c, name) for name in vars(c)
              if name.isupper() and isinstance(getattr(c, name), int)}
    for kind in vars(enums).values():
        if isinstance(kind, enum.EnumMeta) and kind.__members__:
            prefix = PREFIXES.get(kind.__name__, kind.__name__.upper() + "_")
            members = {f"M6X09_{prefix}{name}".replace("ERROR_OK", "OK"): int(value)
                       for name, value in kind.__members__.items()}
            for body in headers.enums.values():
                names = set(re.findall(r"M6X09_\w+", body))
                assert names.isdisjoint(members) or names == set(members)
            values.update(members)
    headers.compile(*(f"{name} == {value}" for name, value in values.items()))


def test_version(source_tree):
    assert f'M6X09_VERSION "{c.VERSION}"' in (source_tree / "include/6x09/base.h").read_text()


def import_from(folder):
    return subprocess.run([sys.executable, "-c", "import lib6x09"], text=True, capture_output=True,
                          env={**os.environ, "M6X09_LIBRARY_PATH": str(folder)}).stderr


@pytest.mark.skipif(sys.platform != "linux", reason="makes an ELF library")
@pytest.mark.parametrize("version", ["0.9.0", "2.0.0"])
def test_a_library_of_another_version_is_refused(tmp_path, version):
    subprocess.run(["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "lib6x09.so.1"],
                   input=f'const char *m6x09_version(void) {{ return "{version}"; }}', text=True,
                   check=True)
    assert re.search(f"ImportError: .* is version {version}, but", import_from(tmp_path))


def test_a_missing_library_is_named(tmp_path):
    assert "ImportError: cannot load lib6x09" in import_from(tmp_path)
