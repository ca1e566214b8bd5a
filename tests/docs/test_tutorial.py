"""docs/tutorial.md quotes the programs in examples/tutorial, and shows what they print."""
import re
import shlex
import shutil
import subprocess

import pytest


@pytest.fixture
def blocks(source_tree):
    page = (source_tree / "docs/tutorial.md").read_text()
    return lambda kind: re.findall(rf"^```{kind}\n(.*?)^```", page, re.S | re.M)


def without_indents(code):
    return re.sub(r"^ +", "", code, flags=re.M)


def test_the_code_is_that_of_the_examples(blocks, source_tree):
    paths = (source_tree / "examples/tutorial").glob("*.[ch]")
    sources = without_indents("".join(path.read_text() for path in paths))
    assert [block for block in blocks("c") if without_indents(block) not in sources] == [
        "m6x09_cpu_set_option(cpu, M6X09_OPTION_DEAD_CYCLES, 0);\n"]


def test_the_commands_print_what_it_shows(blocks, command, source_tree, build_tree, tmp_path):
    for path in (source_tree / "examples/tutorial").glob("*.asm"):
        shutil.copy(path, tmp_path)
    pieces = re.split(r"^\$ (.*)\n", "".join(blocks("console")), flags=re.M)[1:]
    programs = []
    for line, shown in zip(pieces[::2], pieces[1::2]):
        program, *arguments = shlex.split(line)
        if program == "6x09":
            assert command(*arguments).stdout == shown
        elif program != "cc":  # make has built them
            typed = re.findall(r"^> (.*\n)", shown, re.M)
            printed = subprocess.check_output(
                [build_tree / "examples/tutorial" / program, *arguments],
                input="".join(typed), text=True, cwd=tmp_path)
            assert printed.removesuffix("> ") == re.sub(r"^> .*\n", "> ", shown, flags=re.M)
            programs.append(program)
    assert programs == ["./flat", "./banks", "./run", "./debug"]
