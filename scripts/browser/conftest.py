"""A headless Chromium, and a way to open the page of a program in it.

ADRES names the binary, by default the debug build. CHROMIUM names the browser, if PATH has none.
"""

import os
import shutil
import signal
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
ADRES = Path(os.environ.get("ADRES", ROOT / "target/debug/adres")).resolve()
EXAMPLES = ROOT / "fixtures/examples"

# In the background Ctrl-C is ignored. A child inherits that, but not a handler.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    if path is None:
        pytest.fail("there is no `chromium` on PATH: install it, or set CHROMIUM")
    expect.set_options(timeout=20_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture
def page(browser: Browser) -> Iterator[Page]:
    """Fails its test if anything goes wrong in the console, a breach of the page's policy too."""
    page = browser.new_page(viewport={"width": 1440, "height": 900})
    faults: list[str] = []
    page.on("console", lambda said: faults.append(said.text) if said.type == "error" else None)
    page.on("pageerror", lambda error: faults.append(str(error)))
    yield page
    page.close()
    assert faults == []


@dataclass(frozen=True)
class Explorer:
    page: Page
    folder: Path

    def open(self, source: Path, *options: str, status: int = 0) -> Page:
        output = self.folder / "page.html"
        command = [str(ADRES), "explore", str(source), "-o", str(output), *options]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        self.page.goto(output.as_uri())
        return self.page

    def open_text(self, text: str, *options: str, name: str = "in.adr", status: int = 0) -> Page:
        (self.folder / name).write_text(text, encoding="utf-8")
        return self.open(self.folder / name, *options, status=status)


@pytest.fixture
def explorer(page: Page, tmp_path: Path) -> Explorer:
    return Explorer(page, tmp_path)
