"""`6x09 debug --gdb` under a real gdb-multiarch, and under clients that misbehave.

Each test connects only to the loopback port that its own server has opened.
"""
import os
import re
import shutil
import signal
import socket
import subprocess

import pytest

TIMEOUT_SECONDS = 120  # only there to end a hang

# The same source suits every model, after a line that sets up the stack.
PROGRAM = """\
        org  $50
turns   rmb  1
        org  $100
start   {}
        lda  #3
call    jsr  outer
after   sta  result
        lda  #'!
        sta  $F0
spin    inc  turns
        bra  spin
outer   jsr  inner
        adda #4
leave   rts
inner   adda seven
        rts
seven   fcb  7
result  fcb  0
        end  start
"""
MODELS = {"mc6809": "lds #$8000", "hd6309": "lds #$8000", "m6805": "rsp", "m68hc05": "rsp"}


class Server:
    def __init__(self, command, *arguments):
        self.process = command.start("debug", *arguments, "--gdb", 0, stdin=subprocess.PIPE,
                                     stdout=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
        greeting = self.process.stderr.readline().decode()
        found = re.search(r"waiting for GDB on 127\.0\.0\.1:(\d+)", greeting)
        assert found, greeting
        self.port = int(found[1])

    def read_until(self, text):
        seen = b""
        while not seen.endswith(text):
            byte = self.process.stdout.read(1)
            assert byte, seen
            seen += byte
        return seen

    def connect(self):
        return socket.create_connection(("127.0.0.1", self.port), TIMEOUT_SECONDS)


def send(client, payload):
    client.sendall(b"$%s#%02x" % (payload, sum(payload) % 256))


def ask(client, payload):
    send(client, payload)
    received = b""
    while not (reply := re.search(rb"\$(.*)#..", received, re.S)):
        more = client.recv(4096)
        assert more, received
        received += more
    return reply[1]


@pytest.fixture
def serve(command):
    """serve(arguments) starts a server, which must end cleanly."""
    servers = []

    def start(*arguments):
        servers.append(Server(command, *arguments))
        return servers[-1]
    signal.alarm(TIMEOUT_SECONDS * 3)
    yield start
    for server in servers:
        server.process.terminate()
        server.process.communicate()
    signal.alarm(0)
    assert all(server.process.returncode == 0 for server in servers)


@pytest.fixture(params=MODELS)
def model(request, tmp_path):
    source = PROGRAM.format(MODELS[request.param])
    (tmp_path / "program.asm").write_text(source.replace("adda", "add ")
                                          if request.param in ("m6805", "m68hc05") else source)
    return request.param


@pytest.fixture
def server(serve, model):
    return serve("--cpu", model, "--output-port", "F0", "program.asm")


class Gdb:
    def __init__(self, path, script, folder):
        self.line = [path, "-nx", "-batch", "-x", script]
        self.folder = folder

    def start(self, server, commands, *arguments):
        line = [*self.line, *arguments, "-ex", f"6x09 {server.port}"]
        for each in commands:
            line += ["-ex", "echo @@\\n", "-ex", each]
        return subprocess.Popen(line, cwd=self.folder, stdin=subprocess.DEVNULL, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                env={**os.environ, "DEBUGINFOD_URLS": ""})

    @staticmethod
    def check(process, dialogue):
        output = process.communicate(timeout=TIMEOUT_SECONDS)[0]
        greeting, *answers = output.split("@@\n")
        assert len(answers) == len(dialogue), output
        assert not re.search("Traceback|Python Exception|warning: (?!No exec)", output), output
        for (question, pattern), answer in zip(dialogue, answers):
            assert re.search(pattern, answer, re.S), f"{question}: {answer}\n{output}"

    def __call__(self, server, dialogue, *arguments):
        """Gives each command, whose output must match its pattern."""
        self.check(self.start(server, [each for each, _ in dialogue], *arguments), dialogue)


@pytest.fixture
def gdb(need, source_tree, tmp_path):
    return Gdb(need(shutil.which("gdb-multiarch"), "gdb-multiarch"),
               source_tree / "tools" / "gdb" / "6x09-gdb.py", tmp_path)


def at(label):
    return "output $pc", f"<{re.escape(label)}>"


def test_registers_and_memory(gdb, server, model):
    own = {"mc6809": [("set $d = 0x1234", "^$"), ("p/x $b", "= 0x34")],
           "hd6309": [("set $q = 0x12345678", "^$"), ("p/x $e", "= 0x56"), ("p $md", "= 0")],
           "m6805": [("p/x $sp", "= 0x7f"), ("p $y", "void")],
           "m68hc05": [("p/x $sp", "= 0xff"), ("p $y", "void")]}
    gdb(server, [
        at("start"), ("set $a = 0x5A", "^$"), ("set $x = 0x21", "^$"),
        ("set $cc = 0xF1", "^$"),
        ("regs", r"^a +0x5a .*\nx +0x21 .*\ncc +0xf1 .*\[ C [^N]*\].*\npc +0x100 "), *own[model],
        ("x/2xb &seven", r"0x07\s+0x00"), ("set {short}0x40 = 0x2324", "^$"),
        ("x/2xb 0x40", r"0x23\s+0x24"),
        ("x/i 0x10000", "Cannot access memory at address 0x10000\n")])


def test_load_and_break_by_symbol(gdb, serve, model, command, tmp_path):
    command("asm", "--cpu", model, "--format", "elf", "-o", "program.elf", "program.asm")
    (tmp_path / "other.asm").write_text(" org $300\nidle bra idle\n")
    gdb(serve("--cpu", model, "other.asm"), [
        ("load", "Start address 0x0*100"), ("break inner", "line 15"), ("hbreak spin", "line 10"),
        ("continue", r"Breakpoint 1, inner .*adda? +seven"), ("x/i &outer", "JSR .*<inner>"),
        ("continue", "Breakpoint 2, spin"), ("p {char}&result", "= 14"),
        ("condition 2 {char}&turns == 5", "^$"), ("continue", "Breakpoint 2"),
        ("p {char}&turns", "= 5")], "program.elf")


def test_disassembly_stepping_and_the_stack(gdb, server):
    gdb(server, [
        ("x/3i &call", r"<call>:\s+JSR +outer\n.*<after>:\s+STA +result\n.*LDA +#"),
        ("stepi 2", ""), at("call"), ("nexti", ""), at("after"), ("p $a", "= 14"),
        ("reverse-nexti", ""), at("call"), ("stepi 2", ""), at("inner"),
        ("bt", r"^#0 +inner [^\n]*\n#1 [^\n]* in outer [^\n]*\n#2 [^\n]* in call [^\n]*\n$"),
        ("monitor backtrace", "#0 .* inner\n#1 .* outer\n#2 .* call\n"),
        ("finish", ""), at("outer+3"), ("p $a", "= 10"), ("next", "rts"),
        ("reverse-finish", ""), at("call"), ("advance inner", ""), ("up", "outer"),
        ("reverse-finish", ""), at("call"), ("reverse-finish", "outermost"), ("next", "after"),
        ("until spin", ""), at("spin")])


def test_watchpoints_and_going_backwards(gdb, server):
    gdb(server, [
        ("rwatch *(char *)&seven", "read watchpoint"), ("continue", "Value = 7"), ("delete", ""),
        ("watch *(char *)&result", "Hardware watchpoint"),
        ("continue", "Old value = 0 .*New value = 14"), ("disable", "^$"),
        ("awatch *(char *)&turns", "access"), ("continue", "New value = 1 "),
        ("continue", "New value = 2 "), ("delete 3", "^$"), ("enable", "^$"),
        ("reverse-continue", "Old value = 14 .*New value = 0"), at("after"),
        ("reverse-stepi", ""), at("leave"), ("reverse-continue", "No more reverse"), at("start"),
        ("delete", ""), ("break spin", ""), ("continue", "Breakpoint 4"), ("kill", "killed")])
    assert server.process.wait(TIMEOUT_SECONDS) == 0
    assert server.process.stdout.read() == b"!"


@pytest.mark.parametrize("motion", ["continue", "stepi 1000000000"])
def test_control_c(gdb, server, motion):
    dialogue = [(motion, "SIGINT|Quit"), ("p (int)$pc - (int)&spin", "= [0-6]\n")]
    process = gdb.start(server, [each for each, _ in dialogue])
    server.read_until(b"!")
    process.send_signal(signal.SIGINT)
    gdb.check(process, dialogue)


def test_detach_and_reconnect(gdb, server):
    gdb(server, [("break inner", ""), ("continue", "Breakpoint 1"), ("disconnect", "")])
    gdb(server, [at("inner"), ("bt", "#2"), ("set {char}&seven = 20", "^$"),
                 ("detach", "detached")])
    server.read_until(b"!")
    gdb(server, [("p {char}&result", "= 27"), ("monitor reset", "^$"),
                 ("maintenance flush register-cache", ""), at("start")])


def test_traps_and_undefined_opcodes(gdb, serve, tmp_path):
    (tmp_path / "trap.asm").write_text(" org $100\n lds #$8000\n swi\nodd fcb $15\nhandler rti\n"
                                       " org $FFFA\n fdb handler,0,$100\n")
    gdb(serve("--cpu", "mc6809", "trap.asm"), [
        ("monitor catch swi", "^$"), ("monitor catch undefined", "^$"),
        ("monitor catch what", "The events are: undefined, any, reset"),
        ("continue", "Caught swi"), at("handler"), ("bt", "#1 "), ("finish", ""), at("odd"),
        ("continue", "SIGILL"), at("odd"), ("monitor cycles", r"^\d+\n")])


def test_going_back_out_of_an_interrupt(gdb, serve, tmp_path):
    (tmp_path / "irq.asm").write_text(" org $100\n lds #$8000\n andcc #0\nidle bra idle\n"
                                      "handler nop\nend rti\n org $FFF8\n fdb handler,0,0,$100\n")
    gdb(serve("--cpu", "mc6809", "irq.asm", "-ex", "signal irq on"), [
        ("advance end", ""), at("end"), ("reverse-finish", ""), at("idle"), ("p/x $s", "0x8000")])


def test_going_back_over_a_routine_with_a_label_after_its_own_call(gdb, serve, tmp_path):
    (tmp_path / "loop.asm").write_text(
        " org $100\nstart lds #$8000\ncount ldb #2\ncall bsr loop\nafter bra after\n"
        "loop bsr leaf\nagain decb\n bne loop\n rts\nleaf inca\n rts\n")
    gdb(serve("--cpu", "mc6809", "loop.asm"), [
        ("advance after", ""), ("p $a", "= 2"), ("reverse-nexti", ""), at("call"), ("p $a", "= 0"),
        ("next", ""), ("reverse-next 2", ""), at("count"), ("advance after", ""),
        ("tbreak leaf", ""), ("rn 3", "breakpoint 1"), at("leaf"), ("p $a", "= 1"),
        ("rni 100", "^(?!.*No more.*No more).*No more reverse"), at("start")])


def test_a_backtrace_passes_main_and_code_without_names(gdb, serve, tmp_path):
    (tmp_path / "copy.asm").write_text(  # $39 is RTS
        " org $100\nstart lds #$8000\ncall bsr main\nafter bra after\n"
        "main lda #$39\n sta $40\n jsr $40\nleave rts\n")
    gdb(serve("--cpu", "mc6809", "copy.asm"), [
        ("advance *0x40", ""),
        ("bt", r"^#0 +0x0*40 in \?\? \(\)\n#1 [^\n]* in main [^\n]*\n#2 [^\n]* in call [^\n]*\n$"),
        ("finish", ""), at("leave"), ("finish", ""), at("after")])


@pytest.mark.parametrize("stack", [0x64, 0x63, 0x62])
def test_a_call_that_wraps_the_6805s_stack(gdb, serve, tmp_path, stack):
    """The stack is 60 to 7F. From 64 the third call wraps it, and otherwise the second."""
    (tmp_path / "wrap.asm").write_text(
        " org $100\nstart bsr outer\ndone bra done\ninner bsr leaf\nlast rts\nleaf rts\n"
        "outer bsr inner\nback rts\n")
    frames = [rf"#{level} [^\n]*{name} \([^\n]*\n"
              for level, name in enumerate(["leaf", "inner", "outer", "start"])]
    gdb(serve("--cpu", "m6805", "wrap.asm", "-ex", f"set s = {stack}"), [
        ("next", ""), at("done"), ("reverse-next", ""), at("start"), ("stepi 3", ""),
        ("p $s", f"= {stack - 6 + 32}\n"), ("bt", f"^{''.join(frames)}$"), ("up", ""),
        ("finish", ""), at("back"), ("reverse-nexti", ""), at("outer"), ("stepi", ""),
        ("next", ""), at("last"), ("up", ""), ("finish", ""), at("done"), ("p $s", f"= {stack}\n")])


def test_connecting_twice_keeps_the_machine(gdb, serve, tmp_path):
    (tmp_path / "idle.asm").write_text(" org $100\nstart inca\nidle bra idle\n")
    server = serve("--cpu", "mc6809", "idle.asm")
    gdb(server, [("stepi", ""), (f"6x09 {server.port}", ""), at("idle"), ("disconnect", ""),
                 ("regs", "^The program has no registers now.\n$"), ("reverse-finish", ""),
                 ("6x09", "^Usage")])


def test_a_board_keeps_its_console_and_goes_back(gdb, serve, source_tree):
    server = serve("--board", "assist09", "--rom", source_tree / "tests" / "boards" / "echo.asm")
    dialogue = [("continue", "SIGINT"), ("reverse-continue", "No more reverse"),
                ("monitor history", "^0 cycles"), ("break put", ""),
                ("continue", "Breakpoint 1"), ("continue", "Breakpoint 1"), ("p/c $a", "'a'"),
                ("kill", "")]
    process = gdb.start(server, [each for each, _ in dialogue])
    server.read_until(b">")
    server.process.stdin.write(b"ab")
    server.read_until(b"aabb")
    process.send_signal(signal.SIGINT)
    gdb.check(process, dialogue)
    assert server.process.stdout.read() == b""


def test_the_native_layout(serve, model):
    with serve("--cpu", model, "program.asm", "--gdb-layout", "native").connect() as client:
        sizes = {"mc6809": 14, "hd6309": 19, "m6805": 6, "m68hc05": 6}
        assert len(ask(client, b"g")) == 2 * sizes[model]


def test_bad_clients_leave_the_machine_intact(server):
    with server.connect() as client:
        before = ask(client, b"g"), ask(client, b"m0,200")
        assert ask(client, b"M100,20000:" + b"00" * 0x20000) == b"E01"
        assert ask(client, b"M100,2:00") == b"E01"
        assert ask(client, b"Z0,100,2") == b"OK"
        client.sendall(b"$M100,2:00")
    with server.connect() as client:
        client.sendall(b"$g#67" * 500)
    with server.connect() as client:
        assert (ask(client, b"g"), ask(client, b"m0,200")) == before
        send(client, b"c")
        server.read_until(b"!")
    with server.connect() as client:
        assert ask(client, b"?") == b"S05"


def test_a_cycle_limit_ends_the_program(serve, model):
    server = serve("--cpu", model, "program.asm", "--cycles", 1000)
    with server.connect() as client:
        assert ask(client, b"c") == b"W00"
    assert server.process.wait(TIMEOUT_SECONDS) == 0


@pytest.mark.parametrize("model", ["mc6809"], indirect=True)
def test_a_bad_or_busy_port_is_reported(command, server, model):
    line = "debug", "--cpu", model, "program.asm", "--gdb"
    assert "in use" in command(*line, server.port, status=1).stderr
    assert "65535" in command(*line, 65536, status=2).stderr
    assert "native" in command(*line, 0, "--gdb-layout", "z80", status=2).stderr
