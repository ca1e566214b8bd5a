"""`6x09 run --board` on a pseudo-terminal."""
import os
import select
import signal
import termios

import pytest

LEAVE = b"\x1d"
PATIENCE_SECONDS = 60


class Terminal:
    def __init__(self, command):
        self.command = command
        self.master, self.slave = os.openpty()
        self.settings = termios.tcgetattr(self.slave)
        self.process = None
        self.seen = b""

    def start(self, *arguments):
        self.process = self.command.start("run", "--board", *arguments, stdin=self.slave,
                                          stdout=self.slave, stderr=self.slave)

    def run(self, *arguments):
        self.start(*arguments)
        self.expect(b"Ctrl-]")
        assert not self.is_restored()

    def expect(self, text):
        while text not in self.seen:
            assert select.select([self.master], [], [], PATIENCE_SECONDS)[0], self.seen
            self.seen += os.read(self.master, 4096)

    def type(self, text):
        os.write(self.master, text)

    def is_restored(self):
        return termios.tcgetattr(self.slave) == self.settings


@pytest.fixture
def terminal(command):
    terminal = Terminal(command)
    yield terminal
    terminal.process.kill()
    terminal.process.wait()
    os.close(terminal.master)
    os.close(terminal.slave)


def test_a_paste_reaches_the_console_whole(terminal, source_tree):
    terminal.run("assist09", "--rom", source_tree / "tests/boards/echo.asm", "--fast")
    text = b"Control keys \x03\x13\x1a pass too.\r" * 100
    terminal.type(text)
    terminal.expect(bytes(byte for byte in text for _ in range(2)))
    terminal.type(LEAVE)
    assert terminal.process.wait() == 0
    assert terminal.is_restored()


@pytest.mark.parametrize("board", ["pegasus", "sym169"])
def test_a_panel_is_shown_and_taken_away(terminal, board):
    terminal.run(board)
    assert b"\x1b[?1049h" in terminal.seen
    terminal.type(b"\x1b[A\x1b[99~\xc3\xa9" + LEAVE)
    terminal.expect(b"\x1b[?25h\x1b[?1049l")
    assert terminal.process.wait() == 0
    assert terminal.is_restored()


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGALRM"])
def test_a_signal_gives_the_terminal_back(terminal, name):
    terminal.run("pegasus")
    terminal.process.send_signal(getattr(signal, name))
    terminal.expect(b"\x1b[?1049l")
    terminal.process.wait()
    assert terminal.is_restored()


def test_a_stopped_job_gives_it_back_and_takes_it_again(terminal):
    terminal.run("pegasus")
    terminal.seen = b""
    terminal.process.send_signal(signal.SIGTSTP)
    terminal.expect(b"\x1b[?1049l")
    while b"Ctrl-]" not in terminal.seen:
        terminal.process.send_signal(signal.SIGCONT)
        if select.select([terminal.master], [], [], 0.1)[0]:
            terminal.seen += os.read(terminal.master, 4096)
    assert not terminal.is_restored()
