"""Messages that are malformed, too large or out of turn."""
import json
import signal
import time

import pytest

MAX_MESSAGE = 1 << 20


def framed(body):
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def request(command, **more):
    return json.dumps({"seq": 900, "type": "request", "command": command, **more}).encode()


FAULTS = {
    "not JSON": framed(b"{next"),
    "empty": framed(b""),
    "an array": framed(b"[1]"),
    "no seq": framed(b'{"type":"request","command":"next"}'),
    "bad UTF-8": framed(request("next")[:-1] + b',"x":"\xff"}'),
    "a NUL": framed(request("next\0")),
    "nested": framed(b"[" * 100000),
    "too large": framed(request("next").ljust(MAX_MESSAGE + 1)),
    "endless": b"Content-Length: 99999999999999999999999\r\n\r\n",
    "negative": b"Content-Length: -5\r\n\r\n" + request("next"),
    "no length": b"Content-Type: text\r\n\r\n" + request("next"),
    "too short": b"Content-Length: 9\r\n\r\n" + request("next"),
    "a long header": b"x" * 100000,
}


@pytest.mark.parametrize("name", FAULTS)
def test_a_fault_is_reported_and_changes_nothing(editor, name):
    before = editor.start().values("Registers")
    editor.write(FAULTS[name])
    assert editor.values("Registers") == before
    assert editor.printed("important").count("a message was ignored") == 1


def test_a_broken_request_gets_a_response_if_its_number_shows(editor):
    editor.write(framed(request("next")[:-1]))
    editor.read()
    assert editor.read().items() >= {"request_seq": 900, "success": False}.items()


def test_the_largest_message(editor):
    editor.write(framed(request("threads").ljust(MAX_MESSAGE)))
    assert editor.read()["success"]


def test_a_message_in_pieces_with_other_fields(editor):
    for byte in b"Content-Type: x\r\n" + framed(request("threads", arguments=[])):
        editor.write(bytes([byte]))
        time.sleep(0.001)
    assert editor.read()["success"]


@pytest.mark.parametrize("name, arguments, cause", [
    ("attach", {}, "not supported"),
    ("launch", {"args": []}, "already"),
    ("evaluate", {"expression": 5}, "'expression' must be a string"),
    ("evaluate", {"expression": "1" * 5000, "context": "repl"}, "limit"),
    ("scopes", {"frameId": 2}, "no frame 2"),
    ("scopes", {"frameId": 2 ** 32 + 1}, "no frame"),
    ("variables", {"variablesReference": -1}, "not from this stop"),
    ("readMemory", {"memoryReference": "0", "count": -1}, "negative"),
    ("readMemory", {"memoryReference": "0", "count": 1, "offset": 2 ** 63 - 1}, "53 bits"),
    ("writeMemory", {"memoryReference": "0", "data": "AA==", "offset": 2 ** 32}, "outside"),
    ("disassemble", {"memoryReference": "0", "instructionCount": 2 ** 40}, "limited"),
    ("setBreakpoints", {"source": {}}, "'path'"),
    ("setFunctionBreakpoints", {"breakpoints": [3]}, "'name'"),
    ("setFunctionBreakpoints", {"breakpoints": [{"name": "add"}] * 1001}, "1000"),
    ("exceptionInfo", {}, "no interrupt"),
    ("6x09/type", {"text": "x"}, "no keyboard")])
def test_a_request_that_cannot_be_met(editor, name, arguments, cause):
    editor.start().setFunctionBreakpoints(breakpoints=[{"name": "done"}])
    assert cause in editor.refusal(name, **arguments)
    assert editor.go()["reason"] == "function breakpoint"


def test_nothing_runs_before_the_launch(editor):
    assert editor.refusal("continue") == "nothing is launched"


@pytest.mark.parametrize("how", ["disconnect", "signal", "end of input"])
def test_leaving_while_it_runs_still_writes_the_files(editor, how):
    editor.start("--save", "end.snap", source="loop inca\n bra loop\n").continue_()
    if how == "disconnect":
        editor.disconnect()
    elif how == "signal":
        editor.process.send_signal(signal.SIGTERM)
    else:
        editor.process.communicate()
        editor.process.stdin = None
    assert editor.process.wait() == 0 and (editor.folder / "end.snap").stat().st_size


def test_input_that_ends_within_a_message(editor, command):
    assert "within a message" in command("dap", input="Content-Length: 9\r\n\r\n{", status=1).stderr
