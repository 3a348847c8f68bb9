"""The review page in Chromium, as a user's hands and eyes meet it."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")
PATIENCE = 30_000  # milliseconds; only a failing test waits this long

_DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  const options = { dataTransfer, bubbles: true, cancelable: true };
  document.body.dispatchEvent(new DragEvent("drop", options));
}"""
_FORGET = """async () => {
  const storage = await import("/static/storage.js");
  for (const { key } of await storage.list()) await storage.forget(key);
}"""
# Where a point of a page is in the window, once it has been scrolled into sight.
_POINT = """([page, x, y]) => {
  const layer = document.querySelectorAll(".sheet svg")[page - 1];
  const where = () => new DOMPoint(x, y).matrixTransform(layer.getScreenCTM());
  const pane = document.querySelector("#source");
  const { top, bottom } = pane.getBoundingClientRect();
  if (where().y < top + 20 || where().y > bottom - 60) pane.scrollBy(0, where().y - top - 100);
  return [where().x, where().y];
}"""

expect.set_options(timeout=PATIENCE)


@contextmanager
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no chromium is on PATH")
    with sync_playwright() as playwright:
        flags = [f"--disable-{feature}" for feature in QUIET]
        yield playwright.chromium.launch(executable_path=path, args=flags)


class Tab:
    """`faults` gathers errors, dialogs, and requests to other hosts."""

    def __init__(self, context, server):
        self.page, self.server, self.faults = context.new_page(), server, []
        page = self.page
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", self.faults.append)
        page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda entry: "Security" in entry.text and self.faults.append(entry))
        page.on("request", lambda r: r.url.startswith(server.url) or self.faults.append(r.url))
        self.cards, self.current = page.locator(".card"), page.locator(".card.current")

    def start(self, *, afresh=False):
        self.page.goto(self.server.url)
        if afresh:
            self.page.evaluate(_FORGET)
        self.page.wait_for_selector("#paste")
        return self

    def drop(self, name, data):
        self.page.evaluate(_DROP, [name, list(data)])
        expect(self.page.locator(".bar h1")).to_have_text(name)
        self._read = self.server.post("/internal/document", files={"file": (name, data)}).json()

    def paste(self, strings):
        self.page.fill("#strings", "\n\n".join(strings))
        self.click("Split into fields")
        expect(self.cards).to_have_count(len(strings))

    def ends(self, phrase):
        """The first and last word of a phrase that the dropped document holds once."""
        words = self._read["words"]
        assert "".join(words).count(phrase) == 1
        owners = [number for number, word in enumerate(words) for _ in word]
        start = "".join(words).index(phrase)
        return owners[start], owners[start + len(phrase) - 1]

    def on_page(self, word):
        page, x0, top, x1, bottom = self._read["boxes"][word][0]
        return self.page.evaluate(_POINT, [page, (x0 + x1) / 2, (top + bottom) / 2])

    def in_list(self, word):
        return self.page.locator(f".card span[data-word='{word}']")

    def drag_on_page(self, phrase):
        first, last = self.ends(phrase)
        self.page.mouse.move(*self.on_page(first))
        self.page.mouse.down()
        self.page.mouse.move(*self.on_page(last))
        self.page.mouse.up()

    def select_in_list(self, phrase):
        first, last = self.ends(phrase)
        self.in_list(first).click()
        self.in_list(last).click(modifiers=["Shift"])

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def texts(self):
        return [text.strip() for text in self.page.locator(".card p").all_text_contents()]

    def download(self, format):
        self.page.select_option("#format", format)
        with self.page.expect_download() as waiting:
            self.click("Download")
        return waiting.value.suggested_filename, Path(waiting.value.path()).read_bytes()
