"""The amalgamation's generator, on small libraries whose files clash in one way each."""
import os
import pathlib
import resource
import subprocess
import sys

import pytest

TOOL = pathlib.Path(__file__).parents[2] / "tools/amalgamation/amalgamate.py"
SKELETON = {
    "COPYING": "",
    "lib6x09/cpu/cpu.h": "",
    "include/6x09/6x09.h": "int m6x09_one(void);\nint m6x09_two(void);\n",
    "lib6x09/sources.mk": "library_sources += lib6x09/one.c\nengine_sources += lib6x09/two.c\n",
    "main.c": '#include "6x09.h"\nint main(void) { return 10 * m6x09_one() + m6x09_two(); }\n',
}

# Each is the text of both sources, with @ standing for 1 and then for 2, and what it returns.
CLASHES = {
    "function": ("static int f(void) { return @; }", "f()"),
    "variables": ("static const int a = 0, b[] = {@}, *const c = b;", "a + *c"),
    "pointer to a function": ("static int f(void) { return @; }\nstatic int (*const p)(void) = f;",
                              "p()"),
    "enumerators": ("enum e { FIRST = @ - 1, SECOND };", "SECOND"),
    "types": ("typedef struct s { char c[@]; } t;", "sizeof(t)"),
    "macro": ("#define N @", "N"),
    "made by a macro": ("#define MAKE(n) static int get_##n(void) { return @; }\nMAKE(x)",
                        "get_x()"),
    "lengthened by a macro": ("enum { f = 0, f_apart = @ };\n#define PASTE(n) n##_apart\n"
                              "#define APART(n) PASTE(n)", "APART(f)"),
    "used by a macro": ("enum { ON_BOTH = @ };\n#define ON(chips) ON_##chips", "ON(BOTH)"),
    "also a member": ('#include "table.h"\nstatic int reset(void) { return @; }\n'
                      "static const struct table t = {.reset = reset};", "(&t)->reset()"),
    "also a type": ("typedef int item;\nstruct s { item item; };", "(struct s){.item = @}.item"),
    "on another host": ("#ifdef OTHER_HOST\nstatic int f(void) { return @; }\n#endif", "f()"),
    "in a string": ('#include "table.h"\nstatic const int reset = @;',
                    'reset + sizeof "reset" - 6'),
    "in headers": ('#include "@.h"', "NUMBER + value()"),
    "defined after its use": ('#include "@.h"\nstruct node { int n; };\n'
                              "static struct node first = {@};", "(struct list@){&first}.head->n"),
    "template": ("#define MODEL @\n#include <6x09/core/run.h>", "model()"),
    "used from the system": ("#include <stddef.h>\nstatic const char *const p = NULL;", "@ + !!p"),
}
HEADERS = {
    "lib6x09/table.h": "struct table { int (*reset)(void); };\n",
    "include/6x09/core/run.h":
        "#ifndef RUN_H\n#define RUN_H\nstatic int model(void) { return MODEL; }\n#endif\n",
    **{f"lib6x09/{n}.h": f"#define NUMBER {n + 5}\nstatic inline int value(void) {{ return -5; }}\n"
       f"struct list{n} {{ struct node *head; }};\n" for n in (1, 2)},
}


def amalgamate(folder, files, into=".", **options):
    for name, text in {**SKELETON, **HEADERS, **files}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return subprocess.run([sys.executable, "-B", TOOL, "--source", folder, folder / into],
                          env={**os.environ, "CC": "cc"}, capture_output=True, text=True, **options)


def exit_status(folder, sources):
    assert amalgamate(folder, sources).returncode == 0
    subprocess.run(["cc", "-std=c11", "-Wall", "-Werror", "-DOTHER_HOST", "6x09.c", "main.c"],
                   cwd=folder, check=True)
    return subprocess.run([folder / "a.out"]).returncode


@pytest.mark.parametrize("clash", CLASHES)
def test_each_file_keeps_its_own_meaning(tmp_path, clash):
    text, result = CLASHES[clash]
    sources = {f"lib6x09/{name}.c":
               f"{text}\nint m6x09_{name}(void) {{ return {result}; }}\n".replace("@", digit)
               for name, digit in (("one", "1"), ("two", "2"))}
    assert exit_status(tmp_path, sources) == 12


def test_a_name_may_be_one_that_another_file_gets_from_the_system(tmp_path):
    assert exit_status(tmp_path, {
        "lib6x09/one.c": "#include <unistd.h>\nint m6x09_one(void) { return !access(\".\", 0); }\n",
        "lib6x09/two.c": "enum { access = 2 };\nint m6x09_two(void) { return access; }\n"}) == 12


def test_an_external_name_keeps_its_prefix_when_it_is_renamed(tmp_path):
    function = "int x09_f(void) { return %d; }\nint m6x09_%s(void) { return x09_f(); }\n"
    assert exit_status(tmp_path, {"lib6x09/one.c": function % (1, "one"),
                                  "lib6x09/two.c": "static " + function % (2, "two")}) == 12
    subprocess.run(["cc", "-c", "6x09.c"], cwd=tmp_path, check=True)
    names = subprocess.check_output(["nm", "-gP", "6x09.o"], cwd=tmp_path, text=True).splitlines()
    assert [name.lstrip("_")[:4] for name in names] == ["m6x0", "m6x0", "x09_"]


def test_a_missing_source_is_named_and_nothing_is_written(tmp_path):
    done = amalgamate(tmp_path, {"lib6x09/one.c": ""})
    assert done.returncode == 1 and "lib6x09/two.c" in done.stderr
    assert not list(tmp_path.glob("6x09.*"))


def test_the_folder_is_made_and_a_full_disk_leaves_the_earlier_pair(tmp_path):
    def contents():
        return {path.name: path.read_text() for path in (tmp_path / "new/folder").iterdir()}

    sources = {"lib6x09/one.c": "", "lib6x09/two.c": "/* A long source. */\n" * 1000}
    assert amalgamate(tmp_path, sources, "new/folder").returncode == 0
    earlier = contents()
    assert set(earlier) == {"6x09.c", "6x09.h"}
    done = amalgamate(tmp_path, {"COPYING": "Another header"}, "new/folder",
                      preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999)))
    assert done.returncode == 1 and "too large" in done.stderr
    assert contents() == earlier
