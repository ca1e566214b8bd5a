"""An editor's side of the Debug Adapter Protocol."""
import json
import os
import pathlib
import select
import subprocess

import pytest

TIMEOUT_SECONDS = 120
BARE = ("--cpu", "mc6809", "--output-port", "FF00", "--exit-port", "FF01")

# Adds 3, 2 and 1 into `total`, printing each digit.
SUM = """\
total   equ     $10
        org     $1000
start   lds     #$0F00
        ldb     #3
; a comment
loop    bsr     add
        decb
        bne     loop
        swi
done    clra
        sta     $FF01
add     tfr     b,a
        adda    total
        sta     total
        tfr     b,a
        adda    #'0
        sta     $FF00
        rts
handler rti
table   fcb     1,2,3
        org     $FFFA
        fdb     handler,0,start
"""


def framed(body):
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Specification:
    """Checks messages against the protocol's JSON schema, if M6X09_DAP_SCHEMA names a copy."""

    def __init__(self):
        path = os.environ.get("M6X09_DAP_SCHEMA")
        self.definitions = path and json.loads(pathlib.Path(path).read_text())["definitions"]

    def check(self, message):
        if not self.definitions:
            return
        import jsonschema
        name = message.get("event") or (message["command"] if message["success"] else "error")
        name = name[0].upper() + name[1:] + message["type"].title()
        name = name if name in self.definitions else "Response"
        jsonschema.Draft4Validator({"$ref": f"#/definitions/{name}",
                                    "definitions": self.definitions}).validate(message)


class Editor:
    """editor.next() sends that request and returns the body of its response."""

    def __init__(self, command, specification):
        self.folder = command.folder
        self.specification = specification
        self.process = command.start("dap", stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                     stderr=subprocess.PIPE)
        self.sent = self.received = 0
        self.unread = b""
        self.events = []
        self.outputs = []

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def _read_until(self, is_enough):
        while not is_enough():
            assert select.select([self.process.stdout], [], [], TIMEOUT_SECONDS)[0]
            more = os.read(self.process.stdout.fileno(), 1 << 16)
            assert more, "the adapter has ended"
            self.unread += more

    def read(self):
        self._read_until(lambda: b"\r\n\r\n" in self.unread)
        header, self.unread = self.unread.split(b"\r\n\r\n", 1)
        size = int(header.removeprefix(b"Content-Length: "))
        self._read_until(lambda: len(self.unread) >= size)
        message, self.unread = json.loads(self.unread[:size]), self.unread[size:]
        self.received += 1
        assert message["seq"] == self.received
        self.specification.check(message)
        if message.get("event") == "output":
            self.outputs.append(message["body"])
        elif message["type"] == "event":
            self.events.append(message)
        return message

    def send(self, command, **arguments):
        self.sent += 1
        self.write(framed(json.dumps({"seq": self.sent, "type": "request", "command": command,
                                      "arguments": {"threadId": 1, **arguments}}).encode()))

    def ask(self, command, **arguments):
        self.send(command, **arguments)
        while (response := self.read()).get("request_seq") != self.sent:
            pass
        assert response["command"] == command
        return response

    def __getattr__(self, command):
        def request(**arguments):
            response = self.ask(command.rstrip("_"), **arguments)
            assert response["success"], response["message"]
            return response["body"]
        return request

    def refusal(self, command, **arguments):
        response = self.ask(command, **arguments)
        assert not response["success"]
        return response["message"]

    def event(self, name):
        while not (found := [each for each in self.events if each["event"] == name]):
            self.read()
        self.events.remove(found[0])
        return found[0].get("body")

    def printed(self, category="stdout"):
        return "".join(each["output"] for each in self.outputs if each["category"] == category)

    def wait_for_text(self, text):
        while text not in self.printed():
            self.read()

    def start(self, *words, source=SUM, machine=BARE):
        """Launches, and stops at the entry."""
        if source:
            (self.folder / "main.asm").write_text(source)
        self.initialize(adapterID="6x09", supportsInvalidatedEvent=True)
        self.launch(args=[*machine, *(["main.asm"] if source else []), *words],
                    cwd=str(self.folder), stopOnEntry=True)
        self.event("initialized")
        assert self.go("configurationDone")["reason"] == "entry"
        return self

    def go(self, command="continue", **arguments):
        getattr(self, command)(**arguments)
        return self.event("stopped")

    def break_at(self, *points, file="main.asm"):
        points = [{"line": each} if isinstance(each, int) else each for each in points]
        return self.setBreakpoints(source={"path": str(self.folder / file)},
                                   breakpoints=points)["breakpoints"]

    def frames(self):
        return self.stackTrace()["stackFrames"]

    def line(self):
        return self.frames()[0]["line"]

    def reference(self, scope, *names, frame=0):
        scopes = self.scopes(frameId=self.frames()[frame]["id"])["scopes"]
        found = {each["name"]: each for each in scopes}[scope]
        for name in names:
            rows = self.variables(variablesReference=found["variablesReference"])["variables"]
            found = {each["name"]: each for each in rows}[name]
        return found["variablesReference"]

    def values(self, *path, frame=0):
        rows = self.variables(variablesReference=self.reference(*path, frame=frame))["variables"]
        return {each["name"]: each["value"] for each in rows}

    def change(self, *path, name, value, frame=0):
        return self.setVariable(variablesReference=self.reference(*path, frame=frame), name=name,
                                value=value)["value"]

    def value(self, expression, context="watch", **arguments):
        return self.evaluate(expression=expression, context=context, **arguments)["result"]


@pytest.fixture(scope="session")
def specification():
    return Specification()


@pytest.fixture
def editor(command, specification, need, build_tree):
    need("-DHAVE_JANSSON" in (build_tree / "Makefile").read_text(), "Jansson")
    client = Editor(command, specification)
    yield client
    try:
        _, errors = client.process.communicate(timeout=TIMEOUT_SECONDS)
    finally:
        client.process.kill()
    assert (client.process.returncode, errors) == (0, b"")
