// The references, each a card with coloured fields. An edit rebuilds only the cards it changed.

import { count, element, find, marker, reveal } from "./dom.js";
import { holding, isDoubtful, overlaps, runs } from "./edits.js";
import { nameOf } from "./labels.js";
import { bindPointer, elementWord } from "./pointer.js";
import { range } from "./text.js";

const LEAP = 10; // references, for Page Up and Page Down
const LINK_WORDS = 30;

/** Fills the pane, and returns the keyboard's moves in it. */
export function showList(review) {
  const pane = find("#list");
  const list = pane.querySelector("ol");
  const cards = new Map();
  const [markCurrent, markSelected] = [marker("current"), marker("selected")];

  find("#warnings").append(...review.paper.warnings.map((text) => element("li", {}, [text])));
  bindPointer(review, pane, elementWord);

  review.on("references order", () => {
    const listed = new Set(review.listed);
    for (const [reference, card] of cards) {
      if (!listed.has(reference) && cards.delete(reference)) card.remove();
    }
    let next = list.firstChild;
    for (const reference of listed) {
      if (!cards.has(reference)) cards.set(reference, cardOf(reference, review));
      if (cards.get(reference) === next) next = next.nextSibling;
      else list.insertBefore(cards.get(reference), next);
    }
    const doubtful = review.references.filter(isDoubtful).length;
    find("#count").textContent =
      count(listed.size, "reference") + (doubtful ? `, ${doubtful} doubtful` : "");
    find("#none").hidden = listed.size > 0;
  });

  review.on("references links", () => {
    for (const [reference, card] of cards) showLink(card, reference, review);
  });

  review.on("references selection", ({ on }) => {
    const { selection, current, references } = review;
    const touched = selection ? references.filter((each) => overlaps(each, selection)) : [];
    const words = touched.flatMap((each) => [...cards.get(each).querySelectorAll("[data-word]")]);
    markSelected(words.filter((word) => holding([selection], Number(word.dataset.word))));
    markCurrent(current ? [cards.get(current)] : []);
    if (on !== pane.id) reveal(cards.get(current), pane);
  });

  return moves(review);
}

function cardOf(reference, review) {
  const { checked, confidence, start } = reference;
  const doubtful = isDoubtful(reference);
  const state = checked
    ? "✓ checked"
    : `${doubtful ? "doubtful · " : ""}${Math.floor(100 * confidence)}%`;
  const link = element("button", { class: "link", tabindex: -1, title: "Go to the work (g)" });
  link.onclick = () => review.select(review.workOf(reference).start);
  const card = element("li", { class: "card", "data-word": start }, [
    element("header", {}, [
      element("span", {}, [placeOf(reference, review)]),
      element("span", { class: "kind" }, ["short"]),
      link,
      element("span", { class: "state" }, [state]),
    ]),
    element(
      "p",
      { dir: "auto" },
      runs(reference).flatMap((run) => field(run, review.text)),
    ),
  ]);
  card.classList.toggle("doubtful", doubtful);
  card.classList.toggle("checked", checked);
  return card;
}

/** A field's words, and after them the blank that its colour should not cover. */
function field({ start, end, label }, { words }) {
  const last = words[end - 1].trimEnd();
  const spans = range(start, end).map((word) =>
    element("span", { "data-word": word }, [word === end - 1 ? last : words[word]]),
  );
  return [
    element("span", { "data-label": label, title: nameOf(label) }, spans),
    words[end - 1].slice(last.length),
  ];
}

function placeOf({ start }, { text, paper }) {
  const { location = paper.pasted ? "Pasted" : "Bibliography", marker } = text.zone(start);
  const page = text.boxes[start][0]?.[0];
  const place = `${location[0].toUpperCase()}${location.slice(1)} ${marker ?? ""}`.trim();
  return [place, page && `p. ${paper.pages[page - 1].label ?? page}`].filter(Boolean).join(" · ");
}

function showLink(card, reference, review) {
  const link = card.querySelector(".link");
  const work = review.workOf(reference);
  const opening = work && { start: work.start, end: Math.min(work.end, work.start + LINK_WORDS) };
  const text = work ? `→ ${review.text.spell(opening)}` : "";
  if (link.textContent !== text) link.textContent = text;
  link.hidden = !work;
  card.querySelector(".kind").hidden = !review.isShort(reference);
}

function moves(review) {
  const around = (word) => holding(review.references, word);
  const edge = (word, direction) =>
    around(word) && (direction < 0 ? around(word).start : around(word).end - 1);

  function row(word, by) {
    const { listed, text } = review;
    const later = listed.findIndex((each) => text.rank[each.start] > text.rank[word]);
    const between = (later < 0 ? listed.length : later) - (by > 0 ? 1 : 0);
    const place = around(word) ? listed.indexOf(around(word)) : between;
    return listed[Math.max(0, Math.min(place + by, listed.length - 1))]?.start;
  }

  return {
    first: () => review.listed[0]?.start,
    word: (word, by) =>
      around(word) && around(word + by) === around(word) ? word + by : undefined,
    edge,
    row: (word, direction, extend) => (extend ? edge(word, direction) : row(word, direction)),
    leap: (word, direction, extend) =>
      extend ? edge(word, direction) : row(word, LEAP * direction),
  };
}
