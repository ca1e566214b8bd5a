"""The list of sources, and the sdist that is made from it."""
import email
import importlib
import tarfile
import time

import pytest


@pytest.fixture
def backend(source_tree, monkeypatch):
    monkeypatch.syspath_prepend(source_tree / "bindings/python/build-backend")
    return importlib.import_module("backend")


def test_the_list_names_each_file_of_the_libraries_once(backend, source_tree):
    lists = backend.bundle.read_lists(source_tree)
    listed = [item for name, items in lists.items() for item in items
              if name not in ("firmware", "firmware_tool_needs")]
    assert set(lists["firmware_tool_needs"]) <= set(listed)
    found = [path.relative_to(source_tree).as_posix()
             for pattern in ("include/**/*.h", "lib6x09/**/*.[ch]", "lib6x09/**/*.asm")
             for path in source_tree.glob(pattern)]
    assert sorted(listed) == sorted(found)


def test_the_sdist_is_the_same_whenever_it_is_built(backend, tmp_path, monkeypatch):
    first = (tmp_path / backend.build_sdist(str(tmp_path))).read_bytes()
    later = time.time() + 3600
    monkeypatch.setattr(time, "time", lambda: later)
    assert (tmp_path / backend.build_sdist(str(tmp_path))).read_bytes() == first


def test_the_sdist_is_to_specification(backend, tmp_path):
    with tarfile.open(tmp_path / backend.build_sdist(str(tmp_path))) as sdist:
        metadata = email.message_from_binary_file(sdist.extractfile(f"{backend.STEM}/PKG-INFO"))
        names = sdist.getnames()
    assert tuple(map(int, metadata["Metadata-Version"].split("."))) >= (2, 2)
    stem = f"{metadata['Name']}-{metadata['Version']}"
    assert all(name.startswith(f"{stem}/") for name in names)
    assert {f"{stem}/pyproject.toml", f"{stem}/c/lib6x09/sources.mk"} <= set(names)
