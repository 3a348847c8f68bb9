// The first screen: a file, pasted references, or a review that the browser has kept.

import { complain, count, element, find, showView } from "./dom.js";
import * as storage from "./storage.js";

export async function showStart({ openFile, openStrings }) {
  showView("start");
  document.title = "refnet";
  find("#file").onchange = ({ target }) => {
    if (target.files.length) openFile(target.files[0]);
    target.value = ""; // so that the same file can be chosen again
  };
  find("#paste").onsubmit = (event) => {
    event.preventDefault();
    openStrings(
      find("#strings")
        .value.split("\n")
        .filter((line) => line.trim()),
    );
  };
  const saved = find("#saved");
  saved.querySelector("ul").append(...(await storage.list()).map(savedRow));
  saved.hidden = !saved.querySelector("li");
}

function savedRow({ key, source, history }) {
  const edits = history.past.length;
  const forget = element("button", { "aria-label": `Forget ${source}` }, ["Forget"]);
  const summary = count(history.present.length, "reference") + (edits ? ", corrected" : "");
  const row = element("li", {}, [
    element("a", { class: "name", href: `#${key}` }, [source]),
    element("span", { class: "quiet small" }, [summary]),
    forget,
  ]);
  forget.onclick = () => {
    if (edits && !confirm(`Forget ${source} and your corrections to it?`)) return;
    storage.forget(key).then(() => row.remove(), complain);
  };
  return row;
}

/** A file may be dropped anywhere, on either screen. */
export function acceptDrops(openFile) {
  for (const name of ["dragover", "dragleave", "drop"]) {
    addEventListener(name, (event) => {
      const { types, files } = event.dataTransfer;
      if (!types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", name === "dragover");
      if (name === "drop" && files.length) openFile(files[0]);
    });
  }
}
