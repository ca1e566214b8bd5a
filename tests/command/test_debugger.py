"""6x09 debug, from scripts and pipes."""
import re
import shlex
import subprocess

import pytest

# Valid for all four models.
PROGRAM = """\
count   equ     $20
        org     $100
start   lda     #3
again   bsr     outer
        deca
        bne     again
done    bra     done
outer   bsr     inner
        rts
inner   inc     count
        rts
handler rti
text    fcc     "Hi"
        fcb     0,$FF,$FE
        end     start
"""


@pytest.fixture
def debug(command, tmp_path):
    """Pipes in commands, separated by ";". Returns what the last printed, or else the errors."""
    (tmp_path / "p.asm").write_text(PROGRAM)

    def run(commands, *options, model="mc6809", status=0):
        result = command("debug", "--cpu", model, "p.asm", "--echo", "--cycles", 100_000, *options,
                         input=commands.replace(";", "\n"), status=status)
        return result.stderr if status else result.stdout.split("(6x09) ")[-1].partition("\n")[2]
    return run


def place(stop):
    return re.search(r"^=> \$\w+ <(.*)>", stop, re.M)[1]


@pytest.mark.parametrize("model", ["mc6809", "m6805"])
@pytest.mark.parametrize("commands, expected", [
    ("si", "again"), ("si 2", "outer"), ("s 3", "inner"), ("ni 2", "again+2"), ("n 3", "again+3"),
    ("b inner;c;fin", "outer+2"), ("b 9;c", "outer+2"), ("b p.asm:10;c", "inner"),
    ("b *0x104;c", "again+2"), ("until done", "done"), ("n 3;until", "done"),
    ("b inner;jump outer", "inner"), ("watch count;c", "inner+2"), ("rwatch count;c", "inner+2"),
    ("si 3;rsi", "outer"), ("n 2;rs", "outer+2"), ("n 2;rni", "again"), ("n 3;rn 2", "again"),
    ("si 3;reverse-finish", "outer"), ("u done;lw count", "inner"), ("u done;b outer;rc", "outer"),
    ("u done;rc", "start"), ("si 3;reset", "start"), ("tbreak inner;c;c", "done"),
    ("b inner;disable;c", "done"), ("b inner;dis 1;enable 1;c", "inner"),
    ("b inner;b outer;delete;c", "done"), ("b inner;b outer;clear outer;c", "inner"),
    ("b +2;c", "again+2"), ("advance inner;hbreak -2;c", "outer"), ("si 3;starti", "start"),
    ("si 3;up;finish", "again+2"), ("si 3;up;rf", "again"), ("si 3;up 2;down 2;fin", "outer+2"),
    ("si 3;frame 1;si;fin", "outer+2"), ("watch word(count - 1);c", "inner+2"),
    ("watch [count];c", "inner+2"), ("b outer;b inner;b done;delete 1-2;c", "done"),
    ("b outer;tbreak outer;c;delete 1;c", "done")])
def test_motion(debug, model, commands, expected):
    assert place(debug(commands, model=model)) == expected


def test_a_stop_shows_reason_registers_source_and_instruction(debug):
    reason, registers, source, instruction = debug("set cc = $51;break inner;continue").splitlines()
    assert reason == "Breakpoint 1, $010C <inner> (p.asm:10)"
    assert "A=03" in registers and "S=FFFC" in registers and "[-F-I---C]" in registers
    assert source == "10      inner   inc     count"
    assert instruction.split()[:6] == ["=>", "$010C", "<inner>:", "0C", "20", "INC"]


@pytest.mark.parametrize("commands, count", [
    ("b inner\tif\ta == 1;c", 2), ("b inner;c;c 2", 2), ("b inner;c;c 2;rc 2", 0),
    ("u done;rc;b inner;c;c 2", 2),
    ("b inner;ignore 1 1;c", 1), ("b inner;condition 1 a == 2;c", 1),
    ("b inner if 0;condition 1;c", 0), ("watch count if byte(count) == 2;c", 2),
    ("u done;lw count;lw count", 1), ("u done;b inner;run", 0), ("u done;rc;u done", 3),
    ("u done;lw count;set byte(count) = 7;u done", 8)])
def test_what_has_run(debug, commands, count):
    assert debug(commands + ";p/d byte(count)") == f"byte(count) = {count}\n"


def test_a_line_step_covers_a_whole_macro(debug, tmp_path):
    (tmp_path / "p.asm").write_text("two macro\n inca\n inca\n endm\n org 256\n two\n two\n nop\n")
    assert "A=02" in debug("step") and "A=01" in debug("stepi")
    assert "A=02" in debug("step 2;reverse-step")


def test_backtrace_goes_through_an_interrupt(debug):
    assert debug("set s = $80;set word($FFF8) = handler;set cc = 0;until inner;"
                 "signal irq on;catch irq;c;bt") == (
        "#0  $010F <handler> (p.asm:12)\n    <irq>\n#1  $010C <inner> (p.asm:10)\n"
        "#2  $0109 <outer> (p.asm:8)\n#3  $0102 <again> (p.asm:4)\n")


def test_stops_say_why(debug):
    assert debug("watch count;c").startswith(
        "Watchpoint 1: $0020 <count> goes from $00 to $01 by $010C <inner> (p.asm:10)\n")
    assert debug("set *inner = 1;catch undefined;c").startswith("Undefined opcode, $010C")
    assert debug("set *inner = $15;catch illegal;c", model="hd6309").startswith("Catchpoint 1 (ill")
    assert debug("c").startswith("Stopped by --cycles, $0107")
    assert debug("c", "--exit-port", "20").startswith("The run has ended, $010E")


@pytest.mark.parametrize("commands, expected", [
    ("p 6 * 7", "6 * 7 = $2A (42)"), ("p -1", "-1 = $FF (-1)"), ("p -129", "-129 = $FF7F (-129)"),
    ("p/t 5", "5 = %00000101"), ("p/c 65", "65 = 'A'"), ("p/a $pc+1", "$pc+1 = $0101 <start+1>"),
    ("set a = -1;set var $b = ',';p/x d", "d = $FF2C"),
    ("x/3 text", "0110: 48 69 00" + " " * 41 + "Hi."), ("x/2dh text+1", "0111: 26880 -2"),
    ("x/uh text+1;x", "0113: 65534"), ("x/s text", '$0110 <text>: "Hi"'),
    ("set word($30) = text, 2;x/xw $30", "0030: $01100002"),
    ("display/d a;display x;undisplay 2;si;display", "1: a = 3"),
    ("info line 8", "$0109 <outer> (p.asm:8)"), ("info symbols ne", "$0107 done\n$010C inner"),
    ("si;i r a", "a   $03        3"), ("echo two words", "two words"),
    ("set s = 9;i r a sp", "a   $00        0\ns   $0009      9"),
    ("set [9] = 2;p/z *9", "*9 = $02"),
    ("set cc = 1;set cc.z = 1;set $cc.c = 0;p/d cc", "cc = 4"),
    ("display/s text;info display", '1: $0110 <text>: "Hi"'),
    ("list 2,3", "2               org     $100\n3       start   lda     #3"),
    ("si 3;up;info frame", "#1  $0109 <outer> (p.asm:8)\nEntered by a call at $0109 <outer> with "
     "S=FFFE; returns to $0104 <again+2> (p.asm:5)"),
    ("b inner if a;c;watch count, 2;disable 2;info b",
     "Breakpoint 1 at $010C <inner> (p.asm:10) if a, hit 1 time\n"
     "Watchpoint 2 on writes to $0020 <count>, 2 bytes, disabled")])
def test_inspection(debug, commands, expected):
    assert debug(commands) == expected + "\n"


def test_list_and_disassemble_go_on_from_where_they_ended(debug):
    numbered = [f"{n:<7} {line}" for n, line in enumerate(PROGRAM.splitlines(), 1)]
    assert debug("list 1").splitlines() == numbered[:10]
    assert debug("list start;list").splitlines() == numbered[10:]
    assert debug("disas again, +3").count("\n") == 2
    assert debug("disas start, outer;disas").startswith("   $0109 <outer>:")


def test_assemble_in_place(debug):
    assert debug("assemble start: lda #'9';a sta count;si 2;p/c *count") == "*count = '9'\n"
    assert debug('a $30: fcc "a:b";a fcc ":";x/s $30') == '$0030: "a:b:"\n'


def test_snapshots_and_files(debug, command, tmp_path):
    saved = debug("b inner;c;c;save state;frame")
    assert debug("restore state") == saved == debug("frame", "--resume", "state")
    (tmp_path / "more.asm").write_text(" org $200\nextra fcb 9\n")
    assert debug("load more.asm;p *extra") == "*extra = $09 (9)\n"
    (tmp_path / "names").write_text("port EQU $1234\n")
    assert debug("symbol-file names;p/x port") == debug("p/x port", "--symbols", "names")


def test_the_past_prints_nothing_twice(command, debug):
    result = command("debug", "--cpu", "mc6809", "p.asm", "--output-port", "20",
                     input="until done\nreverse-continue\nuntil done\n")
    assert re.findall("[\1-\3]", result.stdout) == ["\1", "\2", "\3"]


@pytest.mark.parametrize("line, cause", [
    ("fly", "unknown command 'fly'"), ("re", "reverse-step"), ("info fly", "unknown topic"),
    ("print", "usage: print"), ("finish now", "usage: finish"), ("p nothing", "nothing"),
    ("p 1/0", "zero"), ("b 99", "no code at line 99"), ("b $10000", "no address"),
    ("b start if (", "expected"), ("delete 4", "no breakpoint 4"), ("set a = 256", "out of range"),
    ("set w = 1", "no register 'w'"), ("set word($FFFF) = 1", "end of memory"),
    ("x/y 0", "format"), ("x/99999999999 0", "count"), ("si 0", "out of range"),
    ("a fly", "fly"), ("catch cold", "firq"), ("watch $FFFF, 2", "out of range"),
    ("watch $a", "only memory"), ("watch word($FFFF)", "end of memory"), ("up", "from 0 to 0"),
    ("c 2", "not stopped at a breakpoint"), ("set cc.q = 1", "no flag"), ("list 3,2", "before"),
    ("signal timer on", "no timer line"), ("p " + "1" * 5000, "limit")])
def test_errors_name_their_line_and_cause(debug, line, cause):
    message = debug("# first;" + line, status=1)
    assert message.startswith("<stdin>:2: ") and cause in message


def test_a_pipe_goes_on_after_an_error_and_a_script_does_not(command, tmp_path):
    lines = "echo 1\nb 0 if (\ninfo b\n"
    (tmp_path / "script").write_text(lines)
    assert command("debug", "--cpu", "m6805", input=lines, status=1).stdout == "1\nNo breakpoints\n"
    result = command("debug", "--cpu", "m6805", "-ex", "echo 0", "-x", "script", status=1)
    assert result.stdout == "0\n1\n" and result.stderr.startswith("script:2: ")


@pytest.mark.parametrize("encoding, newline", [
    ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("latin-1", "\r")])
def test_scripts_and_sources_from_other_systems(command, debug, tmp_path, encoding, newline):
    expected = debug("list 1")
    (tmp_path / "p.asm").write_text(PROGRAM, encoding, newline=newline)
    (tmp_path / "script").write_text("# caf\xe9\n\nlist 1", encoding, newline=newline)
    assert debug("source script") == expected == debug("quit", "-x", "script", "--batch")
    with open(tmp_path / "script") as script:
        assert command("debug", "--cpu", "mc6809", "p.asm", stdin=script).stdout == expected


def test_a_pipe_is_answered_line_by_line(command):
    with command.start("debug", "--cpu", "mc6809", stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                       stderr=subprocess.STDOUT, bufsize=0) as process:
        process.stdin.write(b"echo one\necho t")
        assert process.stdout.readline() == b"one\n"
        process.stdin.write(b"wo\n")
        assert process.stdout.readline() == b"two\n"
        assert process.communicate(b"echo da\0maged\n")[0].startswith(b"<stdin>:3: NUL")
    assert process.returncode == 1


def test_endless_input_is_refused(command):
    with open("/dev/zero") as zeros:
        assert "limit" in command("debug", "--cpu", "mc6809", stdin=zeros, status=1).stderr


def test_the_exit_port_also_stops_a_run_through_the_past(debug):
    assert place(debug("c;rc;c", "--exit-port", "20")) == "inner+2"
    assert place(debug("c;rsi", "--exit-port", "20")) == "inner"


def test_a_script_that_sources_itself_is_stopped(debug, tmp_path):
    (tmp_path / "script").write_text("source script\n")
    assert "nested" in debug("source script", status=1)


def test_a_stuck_cpu_returns_to_the_prompt_but_can_be_stepped(command, debug):
    output = command("debug", "--cpu", "mc6809", "p.asm", input="continue\nstepi 2\n").stdout
    ended, stepped = map(int, re.findall(r"cycle (\d+)", output))
    assert output.startswith("The run has ended, $0107") and stepped == ended + 2 * 3


def test_no_history(debug):
    assert "--history 0" in debug("si;rsi", "--history", 0, status=1)


def test_every_command_is_documented(debug, source_tree):
    page = (source_tree / "docs/debugger.md").read_text()
    names = re.findall(r"^  ((?:info )?[a-z-]+)", debug("help") + debug("help info"), re.M)
    assert len(names) > 40 and [name for name in names if f"`{name}" not in page] == []


def test_the_walk_through(command, source_tree):
    page = (source_tree / "docs/finding-a-bug.md").read_text()
    transcript = "".join(re.findall(r"```console\n(.*?)```", page, re.S))
    sessions = re.split(r"^\$ 6x09 (.*)\n", transcript, flags=re.M)[1:]
    assert len(sessions) == 4
    for words, expected in zip(sessions[::2], sessions[1::2]):
        commands = "".join(re.findall(r"^\(6x09\) (.*\n)", expected, re.M))
        echo = ["--echo"] if commands else []
        result = command(*shlex.split(words), *echo, input=commands, cwd=source_tree / "examples")
        assert result.stdout == expected


@pytest.mark.parametrize("machine", [
    "--mcu mc68705p3 p.asm", "--board pegasus --type M", "--board sym169"])
def test_other_machines_go_back_and_forth(command, tmp_path, machine):
    (tmp_path / "p.asm").write_text(PROGRAM.replace("end     start", "org $7FE\n fdb start"))
    commands = "stepi 20\nstepi 300\nreverse-stepi 10\nstepi 10\nreverse-stepi 300\n"
    output = command("debug", *machine.split(), input=commands).stdout
    early, late, between, late_again, early_again = re.findall(r"PC=.* cycle \d+", output)
    assert early == early_again != late == late_again != between


def test_a_command_list_runs_on_within_the_cycles(command, tmp_path):
    (tmp_path / "p.asm").write_text(" org $100\nloop inca\n bra loop\n")
    (tmp_path / "s").write_text("break 3\ncommands\nsilent\n\nprint/d a\ncontinue\nend\n"
                                "continue\ndump out $100, 3\ncommands\n")
    done = command("debug", "--cpu", "mc6809", "p.asm", "--cycles", 13, "--batch", "-x", "s",
                   status=1)
    assert "a = 1\na = 2\na = 3\nStopped by --cycles" in done.stdout  # at 2, 7 and 12 cycles
    assert (tmp_path / "out").read_bytes() == bytes([0x4C, 0x20, 0xFD])
    assert "s:10: the list of commands has no 'end'" in done.stderr


def batch(command, *words, commands, **settings):
    script = [word for each in commands.split("; ") for word in ("-ex", each)]
    return command("debug", *words, "--batch", *script, **settings)


def test_pins_are_shown_and_driven_and_go_back(command, tmp_path):
    (tmp_path / "p.asm").write_text(" org $100\nstart lda #1\n sta 4\n sta 0\nloop lda 1\n"
                                    " bra loop\n org $7FE\n fdb start\n")
    shown = batch(command, "--mcu", "mc68705p3", "p.asm",
                  commands="si 3; info pins; pin PB2 0; si; p/x a; info devices; si 2; pin pb2 z; "
                           "si; rsi 2; info pins pb2 pa0; rsi 6; info pins pb2").stdout
    assert "pa0=1 pa1=z " in shown and "a = $FB\n" in shown and " [$01]=$FB " in shown
    assert re.findall(r"^pb2=.*", shown, re.M) == ["pb2=0", "pb2=z", "pb2=0 pa0=1", "pb2=z"]
    for line, message in ("pin pq9 1", "no pin 'pq9'"), ("pin pa0 2", "usage: pin"):
        assert message in batch(command, "--mcu", "mc68705p3", commands=line, status=1).stderr


def test_devices_are_shown(command, tmp_path):
    (tmp_path / "p.asm").write_text(" org $100\n lda #5\n sta $FFC0\n")
    shown = batch(command, "--board", "picothing", "p.asm", commands="si 2; info devices").stdout
    assert re.search(r"^task \(latch\): \w+=\$05$", shown, re.M) and "\nide (ide): " in shown
    assert "no device 'vdu'" in batch(command, "--board", "picothing", commands="info devices vdu",
                                      status=1).stderr
