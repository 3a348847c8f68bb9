"""The page, in Chromium."""

import json

import pytest
import typst
from browsing import Tab, chromium
from playwright.sync_api import expect
from serving import STRINGS, shared_server

from refnet.labels import FIELDS
from refnet.prepare import Preparer
from refnet.serve.formats import Format
from refnet.train.tune.labelled import read_labelled
from refnet.train.tune.samples import gather_samples

TITLE = "Pay <script>alert(1)</script> by the Hour"
ENTRY = f"Lindqvarn, Maren. {TITLE}. Leiden: Verhaal, 2016."
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def laptop(browser):
    return Tab(browser.new_context(), shared_server())


@pytest.fixture
def tab(laptop):
    """The same tab each time, since a new one is slow to open."""
    laptop.faults.clear()
    yield laptop.start(afresh=True)
    assert not laptop.faults


@pytest.fixture(scope="module")
def scripted(paper):
    """The example paper, with a script in a title."""
    source = paper.with_suffix(".typ").read_text("utf-8")
    source = f'{source[: source.index("Lindqvarn")]}#"{ENTRY}"{source.partition("2016.")[2]}'
    return typst.compile(source.encode(), ignore_system_fonts=True)


def test_the_whole_round_by_mouse(tab, scripted, tmp_path):
    tab.drop("my paper.pdf", scripted)
    expect(tab.page.locator(".sheet img")).to_have_count(3)
    assert tab.page.locator(".sheet .box").count() >= tab.cards.count() > 5

    tab.drag_on_page(ENTRY)
    tab.page.click("[data-command=add]")
    expect(tab.current.locator("p")).to_have_text(ENTRY)
    tab.click("Delete")
    assert ENTRY not in tab.texts()
    tab.drag_on_page(ENTRY)
    tab.click("Add")
    expect(tab.current.locator("[data-label=year]")).to_have_text("2016")  # by the model

    for phrase, label in ((ENTRY, "no field"), ("Lindqvarn, Maren", "editor"), (TITLE, "title")):
        tab.select_in_list(phrase)
        tab.click(label)
    whole = tab.texts()
    tab.select_in_list("Leiden")
    tab.click("Split")
    assert "Leiden: Verhaal, 2016." in tab.texts() and len(tab.texts()) == len(whole) + 1
    tab.click("Join with the previous")
    assert tab.texts() == whole
    tab.click("Undo")

    tab.page.reload()
    expect(tab.cards).to_have_count(len(whole) + 1)
    tab.click("Redo")
    assert tab.texts() == whole

    name, data = tab.download("jsonl")
    (found,) = (each for each in json.loads(data)["references"] if each["raw"] == ENTRY)
    assert (name, found["confidence"], found["boxes"][0]["page"]) == ("my paper.jsonl", 1, 3)
    editor = [{"family": "Lindqvarn", "given": "Maren"}]
    assert found["fields"] | {"type": ""} == {"type": "", "editor": editor, "title": TITLE}

    name, data = tab.download("training")
    (tmp_path / name).write_bytes(data)
    (tmp_path / "my paper.pdf").write_bytes(scripted)
    (file,) = read_labelled(tmp_path)
    (sample,) = gather_samples([file], Preparer(reader="pdfium").prepare)
    assert sample.paper and not file.problems and not file.untouched
    assert sum(len(each.references) for each in sample.entries + sample.notes) == len(whole)
    (entry,) = (each for each in sample.entries if each.text == ENTRY)
    fields = [(labels, ENTRY[start:end]) for start, end, labels in entry.fields]
    assert fields == [(("editor",), "Lindqvarn, Maren"), (("title",), TITLE)]


def test_an_untouched_download_is_the_record(tab, paper):
    tab.drop("paper.pdf", paper.read_bytes())
    assert json.loads(tab.download("jsonl")[1]) == tab.server.extract(paper.read_bytes()).json()


def test_each_side_finds_the_other_and_a_short_citation_its_work(tab, paper):
    tab.drop("paper.pdf", paper.read_bytes())
    tab.cards.last.click()
    expect(tab.page.locator("[data-page='3'] .box.current")).to_be_in_viewport()
    tab.page.mouse.click(*tab.on_page(tab.ends("Ibid")[0]))
    expect(tab.current.locator("p")).to_contain_text("Ibid")
    expect(tab.current).to_be_in_viewport()
    tab.current.locator(".link").click()
    expect(tab.current.locator("p")).to_contain_text("Harriet Colvane")
    tab.press("ArrowDown", "k")  # the user has the last word
    found = json.loads(tab.download("jsonl")[1])["references"]
    (ibid,) = (each for each in found if each["raw"].startswith("Ibid"))
    assert ibid["kind"] == "full" and "refers_to" not in ibid


def test_adding_from_the_page_by_keyboard(tab, paper):
    tab.drop("paper.pdf", paper.read_bytes())
    before = tab.texts()
    tab.press("Enter", "PageUp", "ArrowDown", "Home", "Shift+End", "Enter")
    line = "Bells, Clocks and Wages in a River Town, 1740–1860"
    assert tab.texts() == [line, *before]
    tab.press("Home", "Shift+ArrowRight", "Shift+ArrowRight", "+")
    assert tab.texts() == ["Bells, Clocks", *before]
    tab.press("Control+z", "Control+z")
    assert tab.texts() == before


def test_pasted_references_by_keyboard(tab):
    strings = [*STRINGS, "and so it went on"]
    tab.paste(strings)
    tab.press("q")
    assert tab.texts()[0] == strings[2]
    tab.press("Delete", "q", "PageUp", "Shift+End", "x", "Home", "Shift+A", "ArrowRight")
    tab.press("ArrowRight", "s")
    assert tab.texts() == ["Colvane,", STRINGS[0].removeprefix("Colvane, "), STRINGS[1]]
    tab.press("ArrowUp", "j", "Control+z", "Control+Shift+z")
    assert tab.texts() == STRINGS
    first = json.loads(tab.download("jsonl")[1].splitlines()[0])
    assert first["fields"]["author"] == [{"literal": "Colvane"}] and "year" not in first["fields"]

    formats = tab.page.locator("option").evaluate_all("all => all.map((each) => each.value)")
    assert set(formats) == set(Format) - {"json"} | {"training"}
    assert b"Okereke" in tab.download("ris")[1]
    labels = tab.page.locator("#labels [data-label]")
    assert set(labels.evaluate_all("all => all.map((each) => each.dataset.label)")) == set(FIELDS)


def test_corrections_reach_a_second_tab_and_a_second_opening(tab):
    tab.paste(STRINGS)
    second = Tab(tab.page.context, tab.server).start()
    second.page.get_by_role("link", name="Pasted references").click()
    expect(second.cards).to_have_count(2)
    second.click("Delete")
    expect(tab.cards).to_have_count(1)
    second.page.close()
    tab.page.click(".brand")
    tab.page.fill("#strings", "\n".join(STRINGS))
    tab.click("Split into fields")
    expect(tab.page.locator("#message")).to_contain_text("earlier corrections")
    assert tab.texts() == STRINGS[1:]


def test_a_web_page_is_shown_as_text(tab):
    link = '<a href="https://doi.org/10.1234/abc">Read</a>'
    entries = [*STRINGS, ENTRY.replace("<", "&lt;"), f"Rehwald, J. (1987). Glocken. Köln. {link}"]
    items = "".join(f"<li>{entry}</li>" for entry in entries)
    html = f"<html><p>It rained all day.</p><h2>References</h2><ul>{items}</ul></html>".encode()
    tab.drop("<b>page.html", html)
    expect(tab.page.locator(".flow")).to_contain_text(TITLE)
    record = json.loads(tab.download("jsonl")[1])
    assert record == tab.server.extract(html, "<b>page.html").json()
    assert "10.1234/abc" in [each["fields"].get("doi") for each in record["references"]]
    first, last = (f".flow [data-word='{word}']" for word in tab.ends("rained all day"))
    tab.page.drag_and_drop(first, last)
    tab.click("Add")
    assert tab.texts()[0] == "rained all day"


def test_adding_by_touch_on_a_phone(browser, paper):
    tab = Tab(browser.new_context(**PHONE), shared_server()).start()
    tab.drop("paper.pdf", paper.read_bytes())
    short = tab.cards.filter(has=tab.page.locator(".link:visible"), has_text="73")
    short.locator("span[data-word]").last.tap()  # right under its link
    expect(tab.current.locator("p")).to_contain_text("73")
    first, last = tab.ends("Travellers found the arrangement")
    tab.page.touchscreen.tap(*tab.on_page(first))
    tab.page.tap("[data-command=extend]")
    tab.page.touchscreen.tap(*tab.on_page(last))
    tab.page.tap("[data-command=add]")
    expect(tab.current.locator("p")).to_have_text("Travellers found the arrangement")
    assert tab.page.evaluate("document.documentElement.scrollWidth") == 375
    assert not tab.faults


def test_a_bad_file_is_explained(tab):
    tab.page.set_input_files("#file", {"name": "a.pdf", "mimeType": "", "buffer": b"%PDF-1.4\n"})
    expect(tab.page.locator("#message.error")).to_contain_text("a.pdf: the PDF is damaged")
    tab.page.get_by_role("link", name="API").click()
    expect(tab.page.get_by_role("heading", name="POST /v1/extract")).to_be_visible()


def test_a_form_on_another_site_is_refused(tab):
    action = f"{tab.server.url}/api/processCitation"
    tab.page.goto("about:blank")
    tab.page.set_content(f'<form method="post" action="{action}"><input name="citations"></form>')
    with tab.page.expect_response(action) as answer:
        tab.page.locator("input").press("Enter")
    assert answer.value.status == 403
