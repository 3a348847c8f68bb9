// Opening a document, and choosing the screen. The address ends in the open document's key.

import * as api from "./api.js";
import { keepLinks, offerDownloads } from "./corrected.js";
import { complain, find, say, showView } from "./dom.js";
import { showFlow } from "./flow.js";
import { bindKeys } from "./keys.js";
import { showList } from "./list.js";
import { showPages } from "./pages.js";
import { Review, firstHistory } from "./review.js";
import { acceptDrops, showStart } from "./start.js";
import * as storage from "./storage.js";
import { showTools } from "./tools.js";

let screen = new AbortController();

/** End what the last screen listens to. */
function nextScreen() {
  screen.abort();
  screen = new AbortController();
  return screen.signal;
}

const notKept = () =>
  say("This browser cannot keep your corrections. Download them before you leave.", "error");

function showReview(paper, history) {
  const signal = nextScreen();
  const review = new Review(paper, history, signal);
  showView("review");
  document.title = `${paper.source} · refnet`;
  find("h1").textContent = paper.source;
  review.on(
    "references",
    ({ unsaved }) => unsaved && storage.save(paper, review.history).catch(notKept),
  );
  storage.watch(paper.key, (theirs) => review.restore(theirs, { saved: true }), signal);
  const source = paper.pages.length ? showPages(review) : showFlow(review);
  bindKeys(review, { source, list: showList(review) });
  showTools(review);
  keepLinks(review);
  offerDownloads(review);
  find("#list").focus({ focusVisible: false });
  if (review.references.length) review.select(review.listed[0].start);
}

/** A document that was corrected before comes back with its corrections. */
async function open(name, read) {
  const view = find("#view");
  if (view.inert) return;
  view.inert = view.ariaBusy = true;
  say(`Reading ${name}…`, "busy");
  let paper = await read().catch(complain);
  view.inert = view.ariaBusy = false;
  if (!paper) return;
  const [kept, corrections] = await storage.load(paper.key);
  let history = firstHistory(paper);
  if (kept && corrections?.history.past.length) {
    [paper, history] = [{ ...kept, source: paper.source }, corrections.history];
    say("Your earlier corrections are back.");
  } else {
    say("");
  }
  await Promise.all([storage.keep(paper), storage.save(paper, history)]).catch(notKept);
  window.history.pushState(null, "", `#${paper.key}`);
  showReview(paper, history);
}

const openFile = (file) =>
  open(file.name, async () => {
    const bytes = await file.arrayBuffer();
    const paper = await api.readDocument(bytes, file.name);
    return paper.pages.length ? { ...paper, bytes } : paper;
  });

const openStrings = (lines) => open("the references", () => api.readStrings(lines));

async function follow() {
  const key = location.hash.slice(1);
  const [paper, corrections] = key ? await storage.load(key) : [];
  if (paper && corrections) return showReview(paper, corrections.history);
  say(key ? "That document is not kept in this browser. Open it again." : "");
  nextScreen();
  return showStart({ openFile, openStrings });
}

addEventListener("hashchange", follow);
acceptDrops(openFile);
follow();
