"""The page of `explore --serve`, with a server of its own at a free loopback port."""

import subprocess
from collections.abc import Iterator

import pytest
from conftest import ADRES
from playwright.sync_api import Page, Route, expect


@pytest.fixture
def editor(page: Page) -> Iterator[Page]:
    command = [str(ADRES), "explore", "--serve", "--time-limit", "600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout is not None
            page.goto(server.stdout.readline().strip())
            expect(page.locator("#editor-status")).to_have_text("translated")
            yield page
            page.goto("about:blank")
        finally:
            server.kill()


def test_an_error_shows_in_place_and_goes_when_it_is_mended(editor: Page) -> None:
    editor.get_by_label("Program text").fill("1 ⇒ a\nПч 'a +")
    expect(editor.locator("#editor-status")).to_have_text("1 error")
    expect(editor.locator('#backdrop [data-line="2"] .blamed.error')).to_be_visible()
    expect(editor.locator("#editor-messages")).to_contain_text("error in line 2")
    editor.keyboard.type(" 41")
    expect(editor.locator("#editor-status")).to_have_text("translated")
    expect(editor.locator("#editor-messages")).to_be_hidden()
    expect(editor.locator("#difference")).to_contain_text("Пч 42")


def test_signs_can_be_typed_by_keyboard_alone_on_a_narrow_screen(editor: Page) -> None:
    editor.set_viewport_size({"width": 400, "height": 800})
    text = editor.get_by_label("Program text")
    text.fill("")
    editor.keyboard.type("1 => a; a <=> b; 2 ")
    for key in ("Shift+Tab", "ArrowRight", "ArrowRight", "Enter"):
        editor.keyboard.press(key)
    editor.keyboard.type(" c")
    expect(text).to_have_value("1 ⇒ a; a ⇔ b; 2 ⇒ c")
    assert editor.evaluate("document.documentElement.scrollWidth") <= 400


def test_an_edit_outlives_another_example_and_a_reload(editor: Page) -> None:
    text, program = editor.get_by_label("Program text"), editor.get_by_label("Program", exact=True)
    text.fill("Пч 17")
    program.select_option("linked-list.adr")
    expect(editor.locator("#title")).to_have_text("linked-list.adr")
    editor.reload()
    expect(text).to_have_value("Пч 17")
    editor.get_by_role("button", name="Reset").click()
    expect(editor.locator("#backdrop")).to_contain_text("Пч ''a")


def test_the_level_chooses_the_passes(editor: Page) -> None:
    expect(editor.locator("#pass-list")).to_contain_text("hoist-invariants")
    editor.get_by_label("Optimisation").select_option("-O0")
    expect(editor.locator("#pass-list")).not_to_contain_text("hoist-invariants")


def test_a_stale_answer_is_dropped(editor: Page) -> None:
    held: list[Route] = []
    editor.route("**/translate", lambda route: held.append(route), times=1)
    with editor.expect_request("**/translate"):
        editor.get_by_label("Program text").fill("Пч (")
    editor.get_by_label("Program text").fill("Пч 1")
    expect(editor.locator("#editor-status")).to_have_text("translated")
    with editor.expect_request_finished():
        held[0].continue_()
    editor.evaluate("new Promise(requestAnimationFrame)")
    expect(editor.locator("#editor-status")).to_have_text("translated")
