"""What the commands do only at a terminal, for which the Rust tests have no stand-in."""

import os
import pty
import select
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from conftest import ADRES, EXAMPLES

UP = "\x1b[A"


@dataclass
class Terminal:
    process: subprocess.Popen[bytes]
    line: int
    unread: bytes = b""

    def wait_for(self, text: str) -> None:
        while text.encode() not in self.unread:
            assert select.select([self.line], [], [], 60)[0], self.unread
            self.unread += os.read(self.line, 4096)
        self.unread = self.unread.partition(text.encode())[2]

    def answer_prompt(self, keys: str) -> None:
        self.wait_for("(adres) ")
        os.write(self.line, keys.encode())


@contextmanager
def terminal(state: Path, *arguments: str | Path) -> Iterator[Terminal]:
    ours, theirs = pty.openpty()
    environment = {"TERM": "xterm", "XDG_STATE_HOME": str(state), "NO_COLOR": "1"}
    process = subprocess.Popen(
        [ADRES, *arguments],
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
        env=environment,
        start_new_session=True,
    )
    try:
        yield Terminal(process, ours)
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def test_the_debugger_repeats_a_move_and_recalls_an_earlier_session(tmp_path: Path) -> None:
    sessions = [
        [("step\r", "[1] "), ("\r", "[2] "), ("print ''a\r", "''a = 7")],
        [(f"{UP} + 1\r", "''a + 1 = 6")],
    ]
    for session in sessions:
        with terminal(tmp_path, "debug", EXAMPLES / "pointers.adr") as debugger:
            for keys, answer in session:
                debugger.answer_prompt(keys)
                debugger.wait_for(answer)
            debugger.answer_prompt("\x04")
            assert debugger.process.wait(60) == 0


def test_a_long_run_shows_its_steps(tmp_path: Path) -> None:
    (tmp_path / "endless.adr").write_text("again ... again\n", encoding="utf-8")
    with terminal(tmp_path, "run", tmp_path / "endless.adr") as run:
        run.wait_for(" steps")
        assert run.process.poll() is None


def test_a_page_is_not_poured_into_a_terminal(tmp_path: Path) -> None:
    with terminal(tmp_path, "explore", EXAMPLES / "pointers.adr") as explore:
        explore.wait_for("add `-o PAGE.html`")
        assert explore.process.wait(60) == 2
