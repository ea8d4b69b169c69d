"""The pages of programs that are wrong, endless, too large or full of markup."""

from conftest import Explorer
from playwright.sync_api import expect
from test_page import TABS, choose_tab


def test_errors_stand_under_their_lines(explorer: Explorer) -> None:
    page = explorer.open_text("1 ⇒ a\nПч 'a )\nПч ) 2\n", status=1)
    expect(page.locator("#errors h2")).to_have_text("The program has 2 errors")
    for line in (2, 3):
        expect(page.locator(f'#source [data-line="{line}"] + .message.error')).to_be_visible()
    expect(page.get_by_role("button", name="Machines")).to_be_disabled()


def test_markup_in_comments_names_and_output_stays_text(explorer: Explorer) -> None:
    markup = "</script><img src=x onerror=alert(1)><!-- <script> &amp;"
    letters = "".join(f"{ord(letter)} ⇒ Char\n" for letter in "<img>")
    text = f"[{markup}]\n'a = 1; 'img = 2\nP{{'a<'img}} script  // {markup}\nscript ... {letters}"
    page = explorer.open_text(text, name="<img src=x>&lt;.adr")
    expect(page.locator("#title")).to_have_text("<img src=x>&lt;.adr")
    expect(page.locator('#source [data-line="1"] code')).to_have_text(f"[{markup}]")
    for tab in TABS:
        choose_tab(page, tab)
        expect(page.locator("img")).to_have_count(0)
        expect(page.locator("script")).to_have_count(2)
    page.get_by_label("To the end").click()
    expect(page.locator("#run-output")).to_have_text("<img>")


def test_an_endless_run_is_cut_and_says_where(explorer: Explorer) -> None:
    page = explorer.open_text("1 ⇒ a\nagain ... 1 - 'a ⇒ a; again\n", "--limit", "5000")
    cut = "the run was cut here, after 5000 steps"
    expect(page.locator('#source [data-line="2"] + .message')).to_contain_text(cut)
    choose_tab(page, "Machines")
    expect(page.locator(".machine .message")).to_contain_text([cut] * 3)
    choose_tab(page, "Run")
    page.get_by_label("To the end").click()
    expect(page.locator("#run-output")).to_contain_text(cut)


def test_a_failed_run_ends_with_its_error(explorer: Explorer) -> None:
    page = explorer.open_text("'d = 0\nПч 1\nПч 6 : 'd\n")
    choose_tab(page, "Run")
    page.get_by_label("To the end").click()
    expect(page.locator("#run-output .error")).to_contain_text("line 3: division by zero")


def test_a_machine_that_is_too_small_says_so_beside_the_others(explorer: Explorer) -> None:
    page = explorer.open_text("array a(1999)\nЦ{0 (1) 1999 ⇒ i}\n'i ⇒ a ⊕ 'i\nПч '(a ⊕ 1999)\n")
    expect(page.get_by_role("option", name="type-operations")).to_contain_class("refused")
    choose_tab(page, "Machines")
    expect(page.locator('[data-machine="ural"] .error')).to_be_visible()
    expect(page.locator('[data-machine="minsk"] pre')).to_have_text("1999")


def test_an_empty_program_has_every_view(explorer: Explorer) -> None:
    page = explorer.open_text("")
    for tab in TABS:
        choose_tab(page, tab)
    expect(page.locator("#run-count")).to_have_text("step 0 of 0")
