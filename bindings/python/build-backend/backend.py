"""Builds the wheel and the sdist (PEP 517), with the standard library alone.

setuptools before 70.1 cannot make a wheel without a further package, which a fresh virtual
environment lacks and an offline one cannot fetch.
"""
from __future__ import annotations

import base64
import gzip
import hashlib
import io
import os
import re
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

import bundle

HERE = Path(__file__).resolve().parents[1]
C_FOLDER = "c"  # where an sdist keeps the C sources
ROOT = HERE / C_FOLDER if (HERE / C_FOLDER).is_dir() else HERE.parents[1]
VERSION = re.findall(r'^VERSION = "(.+)"', (HERE / "lib6x09/_declarations.py").read_text(), re.M)[0]
STEM = f"lib6x09-{VERSION}"
NEW_YEAR_2020 = 1577836800  # the date of every file, so that builds can be compared

METADATA = f"""\
Metadata-Version: 2.2
Name: lib6x09
Version: {VERSION}
Summary: Cycle-exact 6809, 6309 and 6805 emulation, with a harness for testing firmware
License: MIT
Classifier: Programming Language :: Python :: Implementation :: CPython
Classifier: Topic :: System :: Emulators
Classifier: Typing :: Typed
Requires-Python: >=3.9
Description-Content-Type: text/markdown

""".encode() + (HERE / "README.md").read_bytes()


def _read(base: Path, *patterns: str, prefix: str = "") -> dict[str, bytes]:
    return {prefix + path.relative_to(base).as_posix(): path.read_bytes()
            for pattern in patterns for path in sorted(base.glob(pattern))}


def _package() -> dict[str, bytes]:
    return _read(HERE, "lib6x09/*.py", "lib6x09/py.typed")


def _record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    folder = Path(metadata_directory, f"{STEM}.dist-info")
    folder.mkdir(exist_ok=True)
    (folder / "METADATA").write_bytes(METADATA)
    return folder.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    files, platform, info = _package(), "any", f"{STEM}.dist-info"
    if os.environ.get("M6X09_BUNDLE") != "0":
        platform = re.sub(r"[-.]", "_", sysconfig.get_platform())
        with tempfile.TemporaryDirectory() as work:
            files[f"lib6x09/{bundle.NAME}"] = bundle.build(ROOT, Path(work)).read_bytes()
    files.update(_read(ROOT, "COPYING", prefix=f"{info}/"))
    files[f"{info}/METADATA"] = METADATA
    files[f"{info}/WHEEL"] = (f"Wheel-Version: 1.0\nGenerator: lib6x09\n"
                              f"Root-Is-Purelib: {str(platform == 'any').lower()}\n"
                              f"Tag: py3-none-{platform}\n").encode()
    records = "".join(_record(*file) for file in files.items())
    files[f"{info}/RECORD"] = f"{records}{info}/RECORD,,\n".encode()

    name = f"{STEM}-py3-none-{platform}.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, data in files.items():
            member = zipfile.ZipInfo(path, (2020, 1, 1, 0, 0, 0))
            member.external_attr = 0o100644 << 16
            wheel.writestr(member, data, zipfile.ZIP_DEFLATED)
    return name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    sources = [item for name, items in bundle.read_lists(ROOT).items() if name != "firmware"
               for item in items]
    files = {"PKG-INFO": METADATA, **_package(),
             **_read(HERE, "README.md", "pyproject.toml", "build-backend/*.py"),
             **_read(ROOT, "COPYING", bundle.SOURCE_LIST, *sources, prefix=f"{C_FOLDER}/")}
    name, archive = f"{STEM}.tar.gz", io.BytesIO()
    with tarfile.open(fileobj=archive, mode="w", format=tarfile.PAX_FORMAT) as sdist:
        for path, data in files.items():
            member = tarfile.TarInfo(f"{STEM}/{path}")
            member.size, member.mtime = len(data), NEW_YEAR_2020
            sdist.addfile(member, io.BytesIO(data))
    Path(sdist_directory, name).write_bytes(gzip.compress(archive.getvalue(), mtime=NEW_YEAR_2020))
    return name
