"""Programs that lwlink 4.21 has linked, in assembly and in C. CMOC 0.1.86 compiled sum.c."""
import re
import shutil

import pytest

C = ("program.s19", "--symbols", "sum.lst", "--symbols", "program.map", "--symbols", "start.lst")
ASSEMBLY = ("ab.s19", "--symbols", "b.lst", "--symbols", "a.lst", "--symbols", "ab.map")
MACHINE = ("--cpu", "mc6809", "--exit-port", "FF01")


@pytest.fixture
def debug(command, source_tree, tmp_path):
    for path in (source_tree / "tests/debug/linked").iterdir():
        shutil.copyfile(path, tmp_path / path.name.replace(".txt", ""))

    def run(files, commands, **settings):
        words = [word for each in commands.split("; ") for word in ("-ex", each)]
        return command("debug", *MACHINE, *files, "--batch", *words, **settings)
    return run


def lines_shown(done):
    return [int(each) for each in re.findall(r"^(\d+) {3}", done.stdout, re.M)]


def test_listings_take_their_addresses_from_the_map(debug):
    shown = debug(ASSEMBLY, "break helper; break b.s:5; info symbol 0x4004; print COUNT; c").stdout
    assert "Breakpoint 1 at $400F <helper> (b.s:3)\nBreakpoint 2 at $4012 <loop@b+1>" in shown
    assert "$4004 <start+4> (a.s:5)\nCOUNT = $02 (2)\nBreakpoint 1, " in shown


def test_a_name_that_two_objects_have_must_be_chosen(debug):
    assert "any of: loop@a loop@b" in debug(ASSEMBLY, "break loop", status=1).stderr
    assert "at $4006 <loop@a> (a.s:6)" in debug(ASSEMBLY, "break loop@a").stdout


@pytest.mark.parametrize("others", [(), ("--symbols", "program.map")])
def test_a_listing_without_its_map_is_refused(debug, others):
    message = debug(("ab.s19", "--symbols", "b.lst", *others), "q", status=1).stderr
    assert message.startswith("b.lst:3: ") and "map of a program with b.o" in message


@pytest.mark.parametrize("old, new", [("= 4011", "= 4012"), ("length 0007", "length 0006")])
def test_a_listing_from_another_build_is_refused(debug, tmp_path, old, new):
    (tmp_path / "ab.map").write_text((tmp_path / "ab.map").read_text().replace(old, new))
    assert "different builds" in debug(ASSEMBLY, "q", status=1).stderr


def test_the_compilers_names_hide_no_function(debug):
    shown = debug(("program.s19", "--symbols", "program.map"), "i symbol $2022; i symbol $2050")
    assert shown.stdout == "$2022 <_sum+16>\n$2050 <_table+1>\n"


def test_steps_follow_the_lines_of_c(debug):
    assert lines_shown(debug(C, "break sum; c; n; n; n; n; n")) == [5, 7, 8, 9, 7, 8]
    assert lines_shown(debug(C, "until start.s:7; s; s 3; rs; rn; finish")) == [7, 5, 9, 8, 7, 8]


def test_a_step_stops_in_a_caller_that_has_no_lines(debug):
    assert "=> $200C <start+12>" in debug(C[:-2], "break sum.c:11; c; next").stdout


def test_variables(debug):
    shown = debug(C, "break sum.c:9 if i == 2; c; info locals; info args; bt; p table; "
                     "p table[i] * -2; p &table[1]; p *(table + 1); p &total == $u - 3").stdout
    assert "        total += table[i];\n" in shown
    assert "total = 21\ni = 2\ncount = 4\n#0  $2031 <sum+31> (sum.c:9), count = 4\n#1  " in shown
    assert re.findall(r" = (.*)", shown)[-5:] == ["{10, 11, 12, 0}", "$E8 (-24)", "$2050 (8272)",
                                                  "11", "$01 (1)"]


def retype(tmp_path, old, new):
    listing = tmp_path / "sum.lst"
    listing.write_text(listing.read_text().replace(old, new))


def test_a_struct_has_the_size_of_its_variables(debug, tmp_path):
    retype(tmp_path, "table: unsigned char[]", "table: struct pair[]")
    assert 'size of "struct pair"' in debug(C, "p table[1]", status=1).stderr
    retype(tmp_path, "total: int", "total: const struct pair")
    retype(tmp_path, "count: int", "count: struct pair *")
    shown = debug(C, "break sum.c:11; c; p table; p table[1]; set count = table + 1; p *count")
    assert re.findall(r" = ({.*)", shown.stdout) == ["{{$0A, $0B}, {$0C, $0D}}", "{$0C, $0D}",
                                                     "{$0C, $0D}"]


@pytest.mark.parametrize("expression", ["total.x", "count->x", "table[1].x"])
def test_a_member_is_refused_with_the_reason(debug, expression):
    assert "members of a struct" in debug(C, f"break sum; c; p {expression}", status=1).stderr


def test_a_function_without_a_listing_has_its_name_in_c(debug):
    files = ("program.s19", "--symbols", "program.map", "--symbols", "start.lst")
    assert "Breakpoint 1 at $2012 <_sum>" in debug(files, "break sum").stdout


def test_variables_are_set_and_watched(debug):
    shown = debug(C, "tbreak sum.c:8; c; set total = -100; p total; watch total if total > -70; "
                     "c; p i; delete; c; p/d word($40)").stdout
    assert re.findall(r"^\S+ = (.*)", shown, re.M) == ["-100", "2", str(0x10000 - 100 + 46)]


def test_an_outer_frame_has_its_own_variables(debug):
    shown = debug(C, "tbreak sum.c:11; c; tbreak sum.c:9; call sum(3); p total; up; info locals; "
                     "p count; down; c").stdout
    values = re.findall(r"^\w+ = .*", shown, re.M)
    assert values == ["total = 0", "total = 46", "i = 4", "count = 4"]
    assert "<sum> has returned" in shown and "A=00 B=21 " in shown  # 10 + 11 + 12


def test_coverage_and_profiles_speak_of_c(debug, command):
    covered = command("run", *MACHINE, *C, "--coverage", "-").stdout
    record = covered[covered.index("SF:sum.c"):]
    assert re.findall(r"^DA:(.*)", record, re.M) == ["3,1", "5,1", "7,5", "8,4", "9,4", "11,1"]
    assert "BRDA:7,0,0,4\nBRDA:7,0,1,1\n" in record and "sum.s" not in covered
    assert "fl=sum.c\nfn=sum\n" in command("run", *MACHINE, *C, "--profile", "-").stdout


def test_symbols_move_with_their_program(debug):
    files = ("ab.s19@5000", "--symbols", "b.lst@5000", "--symbols", "a.lst@5000",
             "--symbols", "ab.map@5000")
    assert "$500F <helper> (b.s:3)" in debug(files, "info line helper").stdout
