"""Writes lib6x09 as two files, 6x09.c and 6x09.h.

Joining the sources is not enough, for two reasons.

- Each engine compiles the same headers for another model. Those are *templates*: every source that
  includes one gets its own copy, and the copy's macros end with that source. All other headers are
  written once, before the sources.
- Two files may give one private name to different things, or a system header that one includes
  may declare another's name. Such names get x09_ and their file's name as a prefix.
"""
from __future__ import annotations

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import c_names

HERE = Path(__file__).resolve().parent
UMBRELLA = Path("include/6x09/6x09.h")
FIRST_TEMPLATE = Path("include/6x09/core/run.h")  # any header that includes it is one too
SEARCH_PATH = (Path("include"), Path("lib6x09"))

# Each macro leaves out the sources whose paths match. 6x09.h.in describes them to the user.
LEFT_OUT_BY = {
    "M6X09_NO_MC6809": "/engines/mc6809",
    "M6X09_NO_HD6309": "/engines/hd6309",
    "M6X09_NO_M6805": "/engines/m6805",
    "M6X09_NO_M146805": "/engines/m146805",
    "M6X09_NO_WAIT_STATES": "/cpu/waits|/engines/.*-waiting",
    "M6X09_NO_IMAGE": "/(image|asm|disasm|debug|harness)/",
    "M6X09_NO_ASM": "/(asm|debug|harness)/",
    "M6X09_NO_DISASM": "/(disasm|debug|harness)/",
    "M6X09_NO_DEBUG": "/(debug|harness)/",
}

STANDARD_HEADERS = {f"{name}.h" for name in """assert ctype errno float inttypes limits math
    stdalign stdarg stdbool stddef stdint stdio stdlib string time""".split()}
INCLUDE = re.compile(r'^#include [<"](.*?)[>"].*\n', re.MULTILINE)
FEATURE_MACRO = re.compile(r"^#define (_\w+_SOURCE)\b.*\n", re.MULTILINE)
LINE_MARKER = re.compile(r'^#(?:line)? \d+ "(.*)".*\n', re.MULTILINE)
PUBLIC_PREFIXES = ("m6x09_", "M6X09_")
GCC_PRAGMA = "#if defined(__GNUC__) && !defined(__clang__)\n#pragma GCC {}\n#endif\n"


@cache
def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def find(name: str, includer: Path) -> Path | None:
    """None for a header of the system's."""
    paths = (Path(os.path.normpath(folder / name)) for folder in (includer.parent, *SEARCH_PATH))
    return next((path for path in paths if path.is_file()), None)


def unique(paths: Iterable[Path]) -> list[Path]:
    return list(dict.fromkeys(paths))


@cache
def closure(path: Path) -> list[Path]:
    """The file and all that it includes, each after its own includes."""
    included = filter(None, (find(name, path) for name in INCLUDE.findall(read(path))))
    return unique([*(each for header in included for each in closure(header)), path])


def is_shared(path: Path) -> bool:
    return path.suffix == ".h" and FIRST_TEMPLATE not in closure(path)


def system_headers(path: Path) -> set[str]:
    return {name for name in INCLUDE.findall(read(path)) if not find(name, path)}


def preprocess(source: Path) -> dict[Path, str]:
    """What each file becomes in this source. It shows the names that macros make."""
    command = [*shlex.split(os.environ.get("CC") or "cc"), "-E", "-std=c11",
               *(f"-I{folder}" for folder in SEARCH_PATH), str(source)]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    _, *pieces = LINE_MARKER.split(output)
    texts: dict[Path, str] = defaultdict(str)
    for name, text in zip(pieces[::2], pieces[1::2]):
        texts[Path(os.path.normpath(name))] += text
    return texts


class Amalgamation:
    """Its *parts* are the shared headers, and the sources with their templates."""

    def __init__(self, sources: list[Path]) -> None:
        self.files = unique(path for source in sources for path in closure(source))
        self.headers = [path for path in self.files
                        if is_shared(path) and path not in closure(UMBRELLA)]
        # A header such as <windows.h> defines names of every kind, so its users come last.
        self.sources = sorted(sources, key=lambda s: bool(system_headers(s) - STANDARD_HEADERS))
        self.contents = {header: [header] for header in self.headers}
        self.shared_macros = set().union(*map(self.macros, self.headers))
        self.declared: dict[Path, set[str]] = defaultdict(set)
        self.system_names: set[str] = set()
        self.find_names()

        everything = "".join(map(read, self.files))
        self.new_names: dict[Path, dict[str, str]] = defaultdict(dict)
        self.find_clashes(c_names.extern_names(everything))
        self.members = c_names.member_names(everything)

    def find_names(self) -> None:
        names_in = cache(c_names.file_scope_names)
        for source in self.sources:
            texts = preprocess(source)
            self.contents[source] = [path for path in closure(source)
                                     if path in texts and not is_shared(path)]
            for path, text in texts.items():
                if path in closure(source):
                    self.declared[path if is_shared(path) else source] |= names_in(text)
                else:
                    self.system_names |= names_in(text)
        # The files as written add what the preprocessor skipped, such as another host's code.
        for part, paths in self.contents.items():
            written = set().union(*(names_in(read(path)) for path in paths))
            macros = self.macros(part)
            self.declared[part] |= (written - macros) | (macros & self.shared_macros)
        # A header may point to a struct that one of its users defines.
        ours = set().union(*self.declared.values())
        for header in self.headers:
            self.declared[header] |= c_names.struct_tags(read(header)) & ours

    def macros(self, part: Path) -> set[str]:
        return set().union(*(c_names.macro_names(FEATURE_MACRO.sub("", read(path)))
                             for path in self.contents[part]))

    def find_clashes(self, external: set[str]) -> None:
        """Files that are compiled together mean the same thing by a name. Others do not."""
        meanings: dict[str, list[set[Path]]] = defaultdict(list)
        for part in self.contents:
            together: dict[str, set[Path]] = defaultdict(set)
            for path in closure(part):
                for name in self.declared[path]:
                    together[name].add(path)
            for name, files in together.items():
                others = [group for group in meanings[name] if not group & files]
                same = [group for group in meanings[name] if group & files]
                meanings[name] = [*others, files.union(*same)]

        for name, groups in meanings.items():
            clashes = len(groups) > 1 or name in self.system_names
            if clashes and name not in external and not name.startswith(PUBLIC_PREFIXES):
                for group in groups:
                    place = re.sub(r"\W", "_", f"{min(group).parent.name}_{min(group).stem}")
                    for path in group:
                        self.new_names[path][name] = f"x09_{place}_{name}"

    def write_part(self, part: Path) -> str:
        new_names = dict(sorted(item for path in closure(part)
                                for item in self.new_names[path].items()))
        # Only #define reaches a name that is made with ##, but it would rename members too, and it
        # cannot rename a macro. Those names are changed in the text.
        beyond_define = self.members | self.shared_macros | self.macros(part)
        in_text = {old: new for old, new in new_names.items() if old in beyond_define}
        by_define = {old: new for old, new in new_names.items() if old not in in_text}

        text = c_names.rename(flatten(part, set(self.contents[part])), in_text)
        if "#pragma GCC optimize" in text:
            text = GCC_PRAGMA.format("push_options") + text + GCC_PRAGMA.format("pop_options")
        ending = [] if is_shared(part) else sorted(in_text.get(m, m) for m in self.macros(part))
        text = "".join([*(f"#define {old} {new}\n" for old, new in by_define.items()), text,
                        *(f"#undef {name}\n" for name in [*ending, *by_define])])

        unless = [f"!defined({macro})" for macro, pattern in LEFT_OUT_BY.items()
                  if not is_shared(part) and re.search(pattern, part.as_posix())]
        return banner(part) + (f"#if {' && '.join(unless)}\n{text}#endif\n" if unless else text)

    def write(self) -> str:
        features = {match[1]: match[0] for path in self.files
                    for match in FEATURE_MACRO.finditer(read(path))}
        return "".join([
            "/* lib6x09, generated by `make amalgamation`. See 6x09.h. */\n",
            *(f"#ifndef {name}\n{line}#endif\n" for name, line in features.items()),
            read(HERE / "6x09.c.in"),
            include_standard_headers(self.files),
            *map(self.write_part, self.headers),
            "\n" + flatten(HERE / "left-out.c", set()),
            *map(self.write_part, self.sources)])


def flatten(path: Path, templates: set[Path]) -> str:
    """A file's text, with each template in the place of its first #include."""
    def replace(line: re.Match[str]) -> str:
        header = find(line[1], path)
        if header in templates and header:
            templates.remove(header)
            return flatten(header, templates)
        return "" if header or line[1] in STANDARD_HEADERS else line[0]

    return INCLUDE.sub(replace, FEATURE_MACRO.sub("", read(path)))


def banner(path: Path) -> str:
    return f"\n/* ======== {path.as_posix()} ======== */\n"


def include_standard_headers(paths: list[Path]) -> str:
    names = set().union(*map(system_headers, paths)) & STANDARD_HEADERS
    return "".join(f"#include <{name}>\n" for name in sorted(names))


def write_header() -> str:
    licence = "".join(f" * {line}".rstrip() + "\n" for line in read(Path("COPYING")).splitlines())
    return "".join([f"/*\n{licence} */\n\n", read(HERE / "6x09.h.in"),
                    include_standard_headers(closure(UMBRELLA)),
                    *(banner(path) + flatten(path, set()) for path in closure(UMBRELLA))])


def write_together(folder: Path, texts: dict[str, str]) -> None:
    """Replaces no file until all are complete, so that a header never gets another's source."""
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".6x09-", dir=folder) as unfinished:
        for name, text in texts.items():
            Path(unfinished, name).write_text(text, encoding="utf-8")
        for name in texts:
            Path(unfinished, name).replace(folder / name)


def main() -> None:
    parser = argparse.ArgumentParser(description="Writes lib6x09 as 6x09.c and 6x09.h.",
                                     epilog="CC names the C compiler, whose preprocessor is used.")
    parser.add_argument("folder", type=Path, help="where the two files go")
    parser.add_argument("--source", type=Path, default=HERE.parents[1], help="the top of lib6x09")
    arguments = parser.parse_args()
    folder = arguments.folder.resolve()
    try:
        os.chdir(arguments.source)
        sources = re.findall(r"^(?:library|engine)_sources \+= (.*\.c)$",
                             read(Path("lib6x09/sources.mk")), re.MULTILINE)
        texts = {"6x09.h": write_header(), "6x09.c": Amalgamation([*map(Path, sources)]).write()}
        write_together(folder, texts)
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"amalgamate: {error}")


if __name__ == "__main__":
    main()
