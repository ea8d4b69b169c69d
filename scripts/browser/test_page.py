"""The page of a sound program, as a reader uses it."""

import json
import re
import subprocess
from typing import Literal

import pytest
from conftest import ADRES, EXAMPLES, Explorer
from playwright.sync_api import Locator, Page, expect

GAUSS = EXAMPLES / "gauss.adr"
TABS = ["Passes", "One line", "Flow", "Machines", "Run"]
POINTERS = "'a = b; 'b = 5; 'c = 7\nПч ''a\nc ⇒ a\nПч ''a\n"


def choose_tab(page: Page, name: str) -> None:
    page.get_by_role("button", name=name, exact=True).click()


def source_line(page: Page, number: int) -> Locator:
    return page.locator(f'#source .row[data-line="{number}"]')


def cell(page: Page, name: str) -> Locator:
    return page.locator(".cell").filter(has=page.locator(f'.name:text-is("{name}")'))


def adres(*arguments: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run([str(ADRES), *arguments], capture_output=True, text=True, check=True)


def test_the_page_asks_for_nothing_but_itself(explorer: Explorer) -> None:
    requests: list[str] = []
    explorer.page.on("request", lambda request: requests.append(request.url))
    page = explorer.open(GAUSS)
    for tab in TABS:
        choose_tab(page, tab)
    assert requests == [page.url]


def test_the_passes_are_those_of_the_translation(explorer: Explorer) -> None:
    names = [line.split()[0] for line in adres("passes", "-O2").stdout.splitlines()]
    page = explorer.open(GAUSS)
    expect(page.locator(".pass .name")).to_have_text(["source", *names])
    expect(page.get_by_role("option", name="lower-parts")).to_contain_class("unchanged")
    expect(page.get_by_role("option", name="lower-calls")).not_to_contain_class("unchanged")


def test_a_pass_is_chosen_by_mouse_and_shows_its_difference(explorer: Explorer) -> None:
    page = explorer.open_text("'a = 1; 'b = 2\nresult a, b\nПч 'a\na ⇔ b\n")
    page.get_by_role("option", name="source").click()
    expect(page.locator("#difference .row.added")).to_have_count(0)
    page.get_by_role("option", name="lower-exchanges").click()
    expect(page.locator("#difference .row.removed code")).to_have_text(["a ⇔ b"])
    expect(page.locator("#difference .row.added")).to_have_count(3)
    expect(page.locator(".chart figcaption")).to_have_text(["4 formulas +2", "4 steps +2"])


def test_the_keyboard_alone_chooses_passes_and_lines(explorer: Explorer) -> None:
    page = explorer.open(GAUSS)
    name = page.locator("#stage-name")
    expect(name).to_have_text("lower-loops")
    for key, chosen in [("Right", "lower-calls"), ("Left", "lower-loops"), ("Left", "source")]:
        page.keyboard.press(f"Arrow{key}")
        expect(name).to_have_text(chosen)
    for key in ["Tab", "Tab", *["ArrowDown"] * 9]:
        page.keyboard.press(key)
    expect(source_line(page, 9)).to_contain_class("lit")
    for key in [*["Tab"] * (len(TABS) + 1), "ArrowDown"]:
        page.keyboard.press(key)
    expect(name).to_have_text("expand-replacements")
    page.keyboard.press("End")
    expect(name).to_have_text("ural")
    expect(page.locator("#difference .word.lit").first).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(page.locator(".lit")).to_have_count(0)


@pytest.mark.parametrize("machine", ["ural", "kiev", "minsk"])
def test_a_line_leads_to_its_machine_words_and_back(explorer: Explorer, machine: str) -> None:
    listing = adres("translate", str(GAUSS), "--to", machine, "-O2", "--listing").stdout

    def addresses(line: int) -> list[str]:
        return re.findall(rf"^(\d{{4}}) .*# {line}\b", listing, re.MULTILINE)

    page = explorer.open(GAUSS)
    choose_tab(page, "Machines")
    column = page.locator(f'[data-machine="{machine}"]')
    source_line(page, 33).click()
    expect(column.locator(".word.lit .gutter")).to_have_text(addresses(33))
    expect(column.locator(".word.lit").first).to_be_in_viewport()
    column.locator(f'.word:has(.gutter:text-is("{addresses(9)[0]}"))').hover()
    expect(page.locator("#source .lit .gutter")).to_have_text(["9"])

    statistics = adres("run", str(GAUSS), "--via", machine, "-O2", "--stats").stderr
    steps, words = (f"{int(number):,}" for number in re.findall(r"s: (\d+)", statistics))
    expect(column.locator("dd")).to_contain_text([words, steps])


def test_one_line_is_followed_through_every_stage(explorer: Explorer) -> None:
    page = explorer.open_text("'a = 1; 'b = 2\nresult a, b\nПч 'a\na ⇔ b\n")
    source_line(page, 4).click()
    expect(page.locator(".pass.touches .name").first).to_have_text("lower-exchanges")
    choose_tab(page, "One line")
    expect(page.locator(".stages .card").first.locator("code")).to_have_text(["a ⇔ b"])
    expect(page.locator(".stages .card h3").nth(1)).to_have_text("lower-exchanges")
    expect(page.locator(".machines .card h3")).to_contain_text(["Ural-1", "Kiev", "Minsk"])
    source_line(page, 3).hover()
    expect(page.locator(".stages .card").first.locator("code")).to_have_text(["Пч 'a"])


def test_the_flow_graph_follows_the_pass_and_the_line(explorer: Explorer) -> None:
    page = explorer.open(GAUSS)
    choose_tab(page, "Flow")
    source_line(page, 21).click()
    expect(page.locator("#flow svg .lit").first).to_be_in_viewport()
    expect(page.locator("#flow")).not_to_contain_text("⇒ S")
    page.get_by_role("option", name="split-operations").click()
    expect(page.locator("#flow")).to_contain_text("⇒ S")


def test_a_run_steps_forward_and_back(explorer: Explorer) -> None:
    page = explorer.open_text(POINTERS)
    choose_tab(page, "Run")
    output, pointer = page.locator("#run-output"), cell(page, "a").locator(".value")
    cell(page, "a").hover()
    expect(page.locator("#strokes code")).to_have_text(["'a = b", "''a = 5"])
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#strokes code")).to_have_text(["'a = c", "''a = 7"])
    expect(source_line(page, 3)).to_contain_class("running")
    page.get_by_label("To the end").click()
    expect(output).to_have_text("5 7")
    page.get_by_label("Step back").click()
    expect(output).to_have_text("5")
    expect(pointer).to_have_text("c")
    page.keyboard.press("ArrowLeft")
    expect(pointer).to_have_text("b")


def test_an_arrow_ends_at_the_cell_whose_address_is_held(explorer: Explorer) -> None:
    page = explorer.open_text(POINTERS)
    choose_tab(page, "Run")
    for button, target in [("To the start", "b"), ("To the end", "c")]:
        page.get_by_label(button).click()
        head, box = page.locator(".arrow polygon").bounding_box(), cell(page, target).bounding_box()
        assert head and box
        assert box["x"] < head["x"] < box["x"] + box["width"]
        assert abs(head["y"] - box["y"] - box["height"]) < 2


def test_new_data_keep_the_tab_and_the_pass(explorer: Explorer) -> None:
    page = explorer.open(GAUSS)
    page.get_by_role("option", name="rotate-loops").first.click()
    choose_tab(page, "Flow")
    data = json.loads(page.locator("#data").text_content() or "")
    for new in ({**data, "translation": None}, data):
        page.evaluate("(text) => show(JSON.parse(text))", json.dumps(new))
    expect(page.locator("#stage-name")).to_have_text("rotate-loops")
    expect(page.locator("#flow svg")).to_be_visible()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_nothing_sticks_out_of_a_narrow_screen(
    explorer: Explorer, scheme: Literal["light", "dark"]
) -> None:
    explorer.page.set_viewport_size({"width": 400, "height": 800})
    explorer.page.emulate_media(color_scheme=scheme)
    page = explorer.open(GAUSS)
    overflowing = """[...document.querySelectorAll("html, .pane, .listing, .sheet, #memory-frame")]
        .filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.id)"""
    for tab in TABS:
        choose_tab(page, tab)
        assert page.evaluate(overflowing) == [], tab


def test_the_theme_follows_the_system_until_it_is_switched(explorer: Explorer) -> None:
    explorer.page.emulate_media(color_scheme="dark")
    page = explorer.open_text(POINTERS)

    def is_dark() -> bool:
        colour = page.evaluate("getComputedStyle(document.body).backgroundColor")
        return max(map(int, re.findall(r"\d+", colour))) < 128

    assert is_dark()
    page.get_by_label("Switch between light and dark").click()
    assert not is_dark()


def test_an_adpl_run_starts_at_its_own_first_line(explorer: Explorer) -> None:
    page = explorer.open_text("a = [10, 5]\nprint '('a + 1)\nprint '77\n", name="in.adpl")
    choose_tab(page, "Run")
    page.get_by_label("Step forward").click()
    expect(source_line(page, 1)).to_contain_class("running")
    page.get_by_label("To the end").click()
    expect(page.locator("#run-step")).to_have_text("A step that the translator added")
    page.get_by_label("Step back").click()
    expect(source_line(page, 3)).to_contain_class("running")
    expect(page.locator(".cell .value", has_text=re.compile("^10$")).first).to_be_visible()


def test_the_machines_of_a_line_stand_side_by_side_with_their_checks(explorer: Explorer) -> None:
    page = explorer.open(GAUSS)
    source_line(page, 21).click()
    choose_tab(page, "One line")
    expect(page.locator(".card .stop").first).to_contain_text("on error: ")
    boxes = [card.bounding_box() for card in page.locator(".machines .card").all()]
    assert len(boxes) == 3 and len({box and box["y"] for box in boxes}) == 1
