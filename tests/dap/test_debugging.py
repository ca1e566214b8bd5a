"""What a user does in an editor. Line numbers are those of conftest.SUM."""
import base64
import shutil

import pytest

LOOP, DONE, ADD, STORE, HANDLER = 6, 10, 12, 14, 19
ENDLESS = " org $1000\nloop inca\n bra loop\n"

ECHO_BOARD = "cpu mc6809\nram main at=0000-7FFF\ndevice mc6850 at=A000 line=irq console\n" \
             "device mc6821 at=A010\nram top at=F000-FFFF\n"
ECHO = """\
        org     $1000
start   lda     #3
        sta     $A000
        lda     #$15
        sta     $A000
wait    lda     $A000
        lsra
        bcc     wait
        lda     $A001
        eora    #$20
        sta     $A001
        bra     wait
        org     $FFFE
        fdb     start
"""


@pytest.fixture
def board(editor):
    (editor.folder / "echo.board").write_text(ECHO_BOARD)
    return editor.start(source=ECHO, machine=("--board", "echo.board"))


@pytest.fixture
def in_c(editor, source_tree):
    for path in (source_tree / "tests/debug/linked").iterdir():
        shutil.copyfile(path, editor.folder / path.name.replace(".txt", ""))
    return editor.start("program.s19", "--symbols", "sum.lst", "--symbols", "program.map",
                        "--symbols", "start.lst", source=None)


# Launching and ending

def test_a_program_runs_to_its_end_and_writes_its_files(editor):
    editor.start("--save", "end.snap", "--dump", "10:1").continue_()
    assert editor.event("exited") == {"exitCode": 0}
    editor.event("terminated")
    assert editor.printed() == "321\n0010: 06\n"
    assert (editor.folder / "end.snap").stat().st_size
    assert editor.refusal("stackTrace") == "the program has ended"


def test_a_program_that_fails(editor):
    editor.start(source=" lda #7\n sta $FF01\n").continue_()
    assert editor.event("exited") == {"exitCode": 1}
    assert "code 7" in editor.printed("stderr")


def test_a_program_that_is_stuck_can_be_looked_at(editor):
    assert "nothing more" in editor.start(source=" lda #7\n bra *\n").go()["description"]
    assert editor.values("Registers")["a"] == "$07"


def test_assembly_errors_are_at_their_lines_and_launch_can_be_tried_again(editor):
    (editor.folder / "a: b.asm").write_text(" nop\n frob\n include inc.asm\n")
    (editor.folder / "inc.asm").write_text("\n\n\n lda nowhere\n")
    assert editor.refusal("launch", args=["--cpu", "mc6809", "a: b.asm"],
                          cwd=str(editor.folder)).startswith("a: b.asm:2: ")
    assert [(each["source"]["path"], each["line"]) for each in editor.outputs] == [
        (str(editor.folder / "a: b.asm"), 2), (str(editor.folder / "inc.asm"), 4)]
    assert editor.start().line() == 3


@pytest.mark.parametrize("arguments, cause", [
    ({}, "'args' must be an array"), ({"args": [1]}, "only strings"),
    ({"args": []}, "no machine is given"), ({"args": ["--gdb", "1"]}, "unknown option --gdb"),
    ({"args": ["x"] * 1001}, "more than 1000"), ({"args": [], "cwd": "none"}, "cwd: none"),
    ({"args": ["--cpu", "mc6809", "none.asm"]}, "none.asm: No such file"),
    ({"args": ["--cpu", "mc6809", "-"]}, "")])
def test_a_bad_launch(editor, arguments, cause):
    assert cause in editor.refusal("launch", **arguments)


def test_configuration_may_come_before_the_launch(editor):
    (editor.folder / "main.asm").write_text(ENDLESS)
    editor.initialize(adapterID="6x09", linesStartAt1=False)
    assert editor.break_at(2)[0]["reason"] == "pending"
    editor.configurationDone()
    assert editor.go("launch", args=["--cpu", "mc6809", "main.asm"])["reason"] == "breakpoint"
    assert editor.event("breakpoint")["breakpoint"]["verified"]
    assert (editor.line(), editor.values("Registers")["pc"]) == (2, "$1001")


def test_without_debugging_nothing_stops(editor):
    (editor.folder / "main.asm").write_text(" clra\n sta $FF01\n")
    editor.launch(args=["--cpu", "mc6809", "--exit-port", "FF01", "main.asm"], noDebug=True,
                  stopOnEntry=True)
    assert not editor.break_at(2)[0]["verified"]
    editor.configurationDone()
    assert editor.event("exited") == {"exitCode": 0}


def test_commands_on_the_command_line(editor):
    assert editor.start("-ex", "until done").line() == DONE


def test_a_request_ends_a_script_that_would_not_end(editor):
    (editor.folder / "main.asm").write_text("loop sta $FF00\n inca\n bra loop\n")
    editor.send("launch", args=["--cpu=mc6809", "--output-port=FF00", "main.asm", "-ex", "c"])
    editor.wait_for_text("ABC")
    assert editor.threads()["threads"][0]["name"] == "mc6809"


# Breakpoints

def test_a_breakpoint_moves_to_the_next_line_with_code(editor):
    near, beyond = editor.start().break_at(5, 500)
    assert (near["verified"], near["line"], beyond["verified"]) == (True, LOOP, False)
    assert editor.go()["hitBreakpointIds"] == [near["id"]]
    assert editor.frames()[0]["source"]["path"] == str(editor.folder / "main.asm")
    editor.break_at()
    editor.continue_()
    editor.event("exited")


def test_files_are_told_apart_by_what_they_are(editor):
    (editor.folder / "other").mkdir()
    (editor.folder / "other/main.asm").write_text("\n\n nop\n")
    (editor.folder / "link").symlink_to(".")
    assert not editor.start().break_at(3, file="other/main.asm")[0]["verified"]
    assert editor.break_at(LOOP, file="link/main.asm")[0]["verified"]
    assert editor.frames()[0]["source"]["path"] == str(editor.folder / "link/main.asm")


@pytest.mark.parametrize("rule, stops", [
    ({"condition": "b == 2"}, [2]), ({"hitCondition": "2"}, [2, 1]),
    ({"hitCondition": ">= 3"}, [1]), ({"hitCondition": "> 1"}, [2, 1]),
    ({"hitCondition": "== 1"}, [3]), ({"hitCondition": "%2"}, [2]),
    ({"condition": "b < 3", "hitCondition": "2"}, [1]), ({"condition": ""}, [3, 2, 1])])
def test_conditions_and_hit_counts(editor, rule, stops):
    seen = []
    editor.start().break_at({"line": ADD, **rule}, DONE)
    while editor.go() and editor.line() == ADD:
        seen.append(int(editor.values("Registers")["b"][1:]))
        editor.break_at(DONE, {"line": ADD, **rule})
    assert seen == stops


@pytest.mark.parametrize("rule", [{"condition": "b =="}, {"hitCondition": "%0"},
                                  {"hitCondition": "often"}])
def test_a_bad_rule_sets_no_breakpoint(editor, rule):
    assert editor.start().break_at({"line": ADD, **rule})[0]["message"]
    assert editor.value("info breakpoints", "repl") == "No breakpoints"


def test_a_log_message_does_not_end_a_step(editor):
    editor.start().break_at(LOOP, {"line": ADD, "logMessage": "b={b} {nothing} {"})
    editor.go()
    assert editor.go("next")["reason"] == "step" and editor.line() == LOOP + 1
    editor.go(), editor.go("stepIn"), editor.go()
    editor.go("reverseContinue")
    assert editor.line() == LOOP
    lines = editor.printed("console").splitlines()
    assert [line[:11] for line in lines] == ["b=$03 (3) <", "b=$02 (2) <"]
    assert lines[0].endswith("> {")


def test_function_and_instruction_breakpoints(editor):
    found = editor.start().setFunctionBreakpoints(breakpoints=[{"name": "add"}, {"name": "none"}])
    assert [each["verified"] for each in found["breakpoints"]] == [True, False]
    assert editor.go()["reason"] == "function breakpoint" and editor.line() == ADD
    here = editor.frames()[0]["instructionPointerReference"]
    editor.setInstructionBreakpoints(breakpoints=[{"instructionReference": here, "offset": 4}])
    assert editor.go()["reason"] == "instruction breakpoint" and editor.line() == STORE


@pytest.mark.parametrize("access, line", [("write", STORE + 1), ("read", STORE)])
@pytest.mark.parametrize("what", [{"name": "total"}, {"name": "14", "asAddress": True, "bytes": 3}])
def test_data_breakpoints(editor, access, line, what):
    data = editor.start().dataBreakpointInfo(**what)["dataId"]
    editor.setDataBreakpoints(breakpoints=[{"dataId": data, "accessType": access}])
    assert editor.go()["reason"] == "data breakpoint" and editor.line() == line


def test_a_register_cannot_be_watched(editor):
    registers = editor.start().reference("Registers")
    assert editor.dataBreakpointInfo(variablesReference=registers, name="x")["dataId"] is None


def test_interrupts_are_exceptions(editor):
    editor.start().setExceptionBreakpoints(filters=["irq"], filterOptions=[
        {"filterId": "swi", "condition": "[total] == 6"}])
    assert editor.go()["reason"] == "exception"
    assert editor.exceptionInfo()["exceptionId"] == "swi"
    assert [(each["name"], each["line"]) for each in editor.frames()] == [
        ("handler <swi>", HANDLER), ("loop", DONE - 1)]


@pytest.mark.parametrize("model, name, text", [("mc6809", "undefined", "undefined opcode"),
                                               ("hd6309", "illegal", "illegal instruction")])
def test_traps_are_exceptions(editor, model, name, text):
    editor.start(source=" org $1000\n nop\n fcb $87,0\n", machine=("--cpu", model))
    editor.setExceptionBreakpoints(filters=[name])
    assert editor.go()["text"] == text


# Running

def test_steps_forwards_and_backwards(editor):
    editor.start()
    for command, line in [("next", 4), ("next", LOOP), ("stepIn", ADD), ("stepOut", 7),
                          ("stepBack", LOOP), ("next", 7), ("reverseContinue", 3)]:
        editor.go(command)
        assert editor.line() == line
    assert editor.printed() == "3"


def test_steps_by_instruction(editor):
    editor.start(source="two macro\n inca\n inca\n endm\n org $1000\n two\n two\n")
    for command, pc in [("next", 1), ("stepIn", 2), ("stepBack", 1)]:
        editor.go(command, granularity="instruction")
        assert editor.values("Registers")["pc"] == f"$100{pc}"


def test_there_is_no_going_back_without_history(editor):
    assert "history" in editor.start("--history", "0").refusal("stepBack")


def test_a_running_machine_answers_and_pauses(editor):
    editor.start(source=ENDLESS).continue_()
    assert editor.refusal("stackTrace") == "notStopped"
    assert editor.value("[loop]") == "$4C (76)"
    assert editor.go("pause")["reason"] == "pause"
    editor.continue_()
    editor.break_at(3)
    assert editor.event("stopped")["reason"] == "breakpoint"


def test_cycles_limits_each_run(editor):
    assert "--cycles" in editor.start("--cycles", "50", source=ENDLESS).go()["description"]
    assert editor.values("Registers")["a"] == "$0A"  # a round takes 2 + 3 cycles


# Looking and changing

def test_registers_and_flags(editor):
    editor.start(source="x nop\n")
    assert editor.change("Registers", name="d", value="$1234") == "$1234"
    assert editor.change("Registers", name="x", value="b + 1") == "$0035"
    assert editor.change("Flags", name="cc.z", value="1") == "1"
    assert editor.values("Registers")["cc"] == "$54"  # reset sets F and I
    assert editor.event("invalidated") == {}
    assert "out of range" in editor.refusal("setVariable", name="a", value="256",
                                            variablesReference=editor.reference("Registers"))


def test_a_reference_lasts_until_the_next_run(editor):
    old = editor.start().reference("Registers")
    editor.go("next")
    assert "not from this stop" in editor.refusal("variables", variablesReference=old)


def test_hover_and_watch(editor):
    assert editor.start().value("table", "hover").endswith(": byte $01, word $0102")
    assert editor.value("[table + 1] * 8") == "$10 (16)"
    assert editor.setExpression(expression="word(total)", value="258")["value"] == "$0102 (258)"
    assert "nothing" in editor.refusal("evaluate", expression="nothing", context="hover")
    assert editor.refusal("evaluate", expression="continue", context="watch")


def test_the_variables_of_c(in_c):
    in_c.break_at({"line": 9, "condition": "i == 2"}, file="sum.c")
    in_c.go()
    assert in_c.frames()[0]["name"] == "sum"
    assert in_c.values("Locals") == {"count": "4", "total": "21", "i": "2"}
    assert in_c.values("Globals", "table") == {"[0]": "10", "[1]": "11", "[2]": "12", "[3]": "0"}
    assert in_c.value("total", format={"hex": True}) == "$15"
    assert in_c.change("Locals", name="total", value="-100") == "-100"
    assert in_c.change("Globals", "table", name="[2]", value="1") == "1"
    in_c.go("next")
    assert in_c.evaluate(expression="total").items() >= {"result": "-99", "type": "int"}.items()
    assert in_c.refusal("evaluate", expression="total", frameId=in_c.frames()[1]["id"])

    data = in_c.dataBreakpointInfo(variablesReference=in_c.reference("Locals"), name="total")
    assert data["description"] == "total (2 bytes)"
    in_c.setDataBreakpoints(breakpoints=[{"dataId": data["dataId"]}])
    in_c.go()
    assert in_c.value("total") == "-86"


def test_a_boards_devices(board):
    name = next(name for name, kind in board.values("Devices").items() if kind == "mc6821")
    board.change("Devices", name, name="[$A011]", value="$04")
    assert board.values("Devices", name)["control a"] == "$04"
    assert "registers" in board.refusal("setVariable", name="irqa", value="1",
                                        variablesReference=board.reference("Devices", name))
    board.go("next"), board.go("stepBack")
    assert board.values("Devices", name)["control a"] == "$04"


@pytest.mark.parametrize("machine, device, changes", [
    ("pegasus", "user_pia", {"ddr a": "$FF", "port a": "$5A", "ddr b": "$FF", "port b": "$A5",
                             "control a": "$01", "control b": "$02"}),
    ("picothing", "task", {"task": "$1F"}),
    ("sym169", "via2", {"ddr a": "$FF", "port a": "$5A", "ddr b": "$7F", "latch 1": "$1234",
                        "pcr": "$01"}),
    ("sym169", "riot", {"ddr a": "$FF", "port a": "$00", "ddr b": "$0F"})])
def test_a_devices_named_registers_can_be_changed(editor, machine, device, changes):
    editor.start(source=None, machine=("--board", machine))
    for name, value in changes.items():
        assert editor.change("Devices", device, name=name, value=value) == value
    assert editor.values("Devices", device).items() >= changes.items()
    assert "takes 0 to" in editor.refusal("setVariable", name=name, value="256",
                                          variablesReference=editor.reference("Devices", device))


def test_a_device_of_a_board_that_decodes_its_own_bus(editor):
    editor.start(source=None, machine=("--board", "pegasus"))
    control = list(editor.values("Devices", "user_pia"))[-1]
    editor.change("Devices", "user_pia", name=control, value="4")
    assert editor.values("Devices", "user_pia")["control b"] == "$04"


def test_a_microcontrollers_pins_and_registers(editor):
    editor.start(source=" org $100\nstart lda 0\n nop\n org $7FE\n fdb start\n",
                 machine=("--mcu", "mc68705p3"))
    assert editor.change("Devices", "pins", name="pa0", value="0") == "0"
    editor.go("next")
    assert editor.values("Registers")["a"] == "$FE"
    editor.change("Devices", "registers", name="[$0001]", value="2")
    editor.change("Devices", "registers", name="[$0005]", value="3")
    assert editor.values("Devices", "pins").items() >= {"pb0": "0", "pb1": "1"}.items()


# The consoles

def test_the_machines_console(board):
    board.continue_()
    board.value(">abc", "repl")
    board.wait_for_text("ABC-")  # RETURN with bit 5 flipped
    board.ask("6x09/type", text="XY")
    board.wait_for_text("ABC-xy")


def test_a_microcontrollers_console(editor):
    editor.start(machine=("--mcu", "mc68hc705c8a"), source="""\
        org     $200
start   lda     #$0C
        sta     $0F     ; the SCI sends and receives
wait    brclr   5,$10,wait
        lda     $11
        inca
        sta     $11
        bra     wait
        org     $1FFE
        fdb     start
""").continue_()
    editor.value(">HAL", "repl")
    editor.wait_for_text("IBM")


def test_any_byte_can_be_printed(editor):
    editor.start(source=" ldd #$E900\n sta $FF00\n stb $FF00\n stb $FF01\n").continue_()
    editor.event("exited")
    assert editor.printed() == "\u00e9"


def test_the_debuggers_commands(editor):
    assert editor.start().value("x/3 table", "repl").startswith("101F: 01 02 03")
    assert editor.value("total + 1", "repl") == "$11 (17)"
    assert "unknown command" in editor.refusal("evaluate", expression="frob", context="repl")
    assert "No such file" in editor.refusal("evaluate", expression="load no.s19", context="repl")
    editor.value("until add", "repl")
    editor.event("continued"), editor.event("stopped")
    assert editor.line() == ADD and "tfr     b,a" in editor.printed("console")
    editor.value("set pc = done", "repl")
    assert editor.event("stopped")["reason"] == "goto"
    editor.value("quit", "repl")
    editor.event("terminated")


def test_a_command_list_runs_on(editor):
    editor.start()
    for line in "break add", "commands", "silent", "print b", "continue":
        editor.value(line, "repl")
    assert "'end'" in editor.refusal("next")
    editor.value("end", "repl")
    editor.continue_()
    editor.event("exited")
    assert editor.printed("console") == "b = $03 (3)\nb = $02 (2)\nb = $01 (1)\n"


def test_commands_delete_and_verify_the_editors_breakpoints(editor):
    (editor.folder / "more.asm").write_text(" org $2000\n nop\n")
    (first,), (second,) = editor.start().break_at(LOOP), editor.break_at(2, file="more.asm")
    for line, reason, point in ("delete", "removed", first), ("load more.asm", "changed", second):
        editor.value(line, "repl")
        event = editor.event("breakpoint")
        assert (event["reason"], event["breakpoint"]["id"]) == (reason, point["id"])


def test_completions(editor):
    assert editor.start().completions(text="print tab", column=10)["targets"] == [
        {"label": "table"}]
    assert {"label": "continue"} in editor.completions(text="con", column=4)["targets"]


# Memory

@pytest.mark.parametrize("size", [0, 1, 2, 3, 256])
def test_memory_is_written_and_read(editor, size):
    data = base64.b64encode(bytes(range(256 - size, 256))).decode()
    assert editor.start().writeMemory(memoryReference="0x2010", offset=-16, data=data) == {
        "bytesWritten": size}
    assert editor.readMemory(memoryReference="0x2000", count=size) == {
        "address": "0x2000", "data": data}
    assert not size or editor.value(f"[$2000 + {size - 1}]") == "$FF (255)"


def test_the_end_of_memory(editor):
    assert editor.start().readMemory(memoryReference="0xFFFE", count=5) == {
        "address": "0xFFFE", "data": "EAA=", "unreadableBytes": 3}
    assert "end of memory" in editor.refusal("writeMemory", memoryReference="0xFFFE", data="AQID")
    assert "base 64" in editor.refusal("writeMemory", memoryReference="0xFFFE", data="AQ!D")
    assert editor.value("word($FFFE)") == "$1000 (4096)"
    assert editor.writeMemory(memoryReference="0xFFFE", data="AQID", allowPartial=True) == {
        "bytesWritten": 2}


def test_banked_memory(editor):
    editor.start(machine=("--board", "picothing"), source=ENDLESS)
    far = editor.evaluate(expression="ram:$122000")["memoryReference"]
    editor.writeMemory(memoryReference=far, data="hio=")
    assert editor.value("word(ram:$122000)") == "$862A (34346)"
    row, = editor.disassemble(memoryReference=far, instructionCount=1)["instructions"]
    assert row["instruction"].split() == ["LDA", "#$2A"]


def test_disassembly_around_a_place(editor):
    rows = editor.start().disassemble(memoryReference="0x1006", instructionOffset=-2,
                                      instructionCount=4)["instructions"]
    assert [(each["address"], each["instructionBytes"], each["line"], each.get("symbol"))
            for each in rows] == [
        ("0x1000", "10 CE 0F 00", 3, "start"), ("0x1004", "C6 03", 4, None),
        ("0x1006", "8D 08", LOOP, "loop"), ("0x1008", "5A", 7, None)]


@pytest.mark.parametrize("address", [0, 0x1006, 0xFFFF])
def test_disassembly_is_as_long_as_was_asked(editor, address):
    rows = editor.start().disassemble(memoryReference=hex(address), instructionOffset=-200,
                                      instructionCount=400)["instructions"]
    addresses = [int(each["address"], 0) for each in rows if "instructionBytes" in each]
    assert len(rows) == 400 and int(rows[200]["address"], 0) == address
    assert addresses == sorted(set(addresses))
