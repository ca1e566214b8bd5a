"""6x09 debug at a terminal."""
import fcntl
import os
import pty
import re
import select
import signal
import termios
import time

import pytest

PROMPT = "(6x09) "
PROGRAM = " org $100\nstart lda #'*\n sta $FF00\nspinning incb\n bra spinning\n"


class Terminal:
    def __init__(self, command):
        self.master, self.slave = pty.openpty()
        self.settings = termios.tcgetattr(self.slave)
        self.unread = ""
        self.process = command.start(
            "debug", "--cpu", "mc6809", "p.asm", "--output-port", "FF00",
            stdin=self.slave, stdout=self.slave, stderr=self.slave, start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
            env={**os.environ, "TERM": "vt100", "EDITRC": os.devnull,
                 "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":handle_segv=0"})
        self.press("")

    def press(self, keys, until="\n" + PROMPT):
        """Returns what is printed in answer."""
        os.write(self.master, keys.encode())
        while until not in self.unread:
            assert select.select([self.master], [], [], 120)[0], self.unread
            self.unread += os.read(self.master, 4096).decode()
        answer, _, self.unread = self.unread.partition(until)
        return answer

    def wait_for_editor(self):
        """libedit prompts before it takes the terminal over, and a Ctrl-D in between is lost."""
        while termios.tcgetattr(self.slave) == self.settings and self.process.poll() is None:
            time.sleep(0.01)

    def assert_ends_cleanly(self):
        assert self.process.wait(120) == 0
        assert termios.tcgetattr(self.slave) == self.settings


@pytest.fixture
def terminal(command, tmp_path):
    (tmp_path / "p.asm").write_text(PROGRAM)
    opened = Terminal(command)
    yield opened
    opened.process.kill()
    opened.process.wait()
    os.close(opened.master)
    os.close(opened.slave)


@pytest.fixture
def has_libedit(build_tree):
    return re.search(r"^DEFS = .*HAVE_LIBEDIT", (build_tree / "Makefile").read_text(), re.M)


def test_ctrl_c_returns_to_the_prompt(terminal, has_libedit):
    terminal.press("continue\n", until="*")
    assert "Interrupted, $010" in terminal.press("\x03")
    terminal.press("half a line", until="line")
    terminal.press("\x03")
    assert "a = $2A" in terminal.press("p a\n")
    assert "unknown command" in terminal.press("fly\n")
    if has_libedit:
        terminal.wait_for_editor()
    terminal.press("\x04", until="quit")
    terminal.assert_ends_cleanly()


def test_enter_repeats(terminal):
    terminal.press("stepi\n")
    assert "=> $0105" in terminal.press("\n")
    terminal.press("x/2 $100\n")
    assert "0102: B7 FF" in terminal.press("\n")


def test_sigterm_restores_the_terminal(terminal):
    terminal.process.send_signal(signal.SIGTERM)
    terminal.assert_ends_cleanly()


@pytest.mark.parametrize("name", ["USR1", "ALRM", "ABRT", "SEGV", "XCPU", "RTMIN"])
def test_a_signal_that_kills_restores_the_terminal(terminal, need, has_libedit, name):
    need(has_libedit, "libedit")
    number = getattr(signal, "SIG" + name)
    terminal.wait_for_editor()
    terminal.process.send_signal(number)
    assert terminal.process.wait(120) == -number
    assert termios.tcgetattr(terminal.slave) == terminal.settings


def test_completion_and_history(terminal, need, has_libedit):
    need(has_libedit, "libedit")
    assert "Breakpoint 1 at $0105" in terminal.press("tbr\tspi\t\n")
    assert "Breakpoint 2 at $0105" in terminal.press("\x1b[A\n")
    assert "reaches back" in terminal.press("info hi\t\n")
    assert "6x09:" not in terminal.press("load p.a\t\n")
