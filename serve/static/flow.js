// The text of a source without pages, with a box around each reference.

import { element, find, marker, reveal } from "./dom.js";
import { bindPointer, elementWord } from "./pointer.js";
import { lastFrom } from "./text.js";

const LEAP = 10; // paragraphs, for Page Up and Page Down

/** Fills the pane, and returns the keyboard's moves in it. */
export function showFlow(review) {
  const { paper, text } = review;
  const pane = find("#source");
  const spans = text.words.map((word, i) => element("span", { "data-word": i }, [word]));
  const spansOf = (words) => (words ? spans.slice(words.start, words.end) : []);
  const blocks = paper.blocks.map((start, i) => ({
    start,
    end: paper.blocks[i + 1] ?? spans.length,
  }));
  const inOrder = blocks.toSorted((a, b) => text.rank[a.start] - text.rank[b.start]);
  const [markCited, markFirst, markLast] = ["cited", "first", "last"].map(marker);
  const [markCurrent, markSelected] = ["current", "selected"].map(marker);

  const paragraphs = inOrder.map((block) => {
    const { marker: number } = text.zone(block.start);
    return element("p", { dir: "auto" }, [
      number ? element("sup", {}, [number]) : "",
      ...spansOf(block),
    ]);
  });
  pane.append(element("div", { class: "flow" }, paragraphs));
  bindPointer(review, pane, elementWord);

  review.on("references", () => {
    markCited(review.references.flatMap(spansOf));
    markFirst(review.references.map(({ start }) => spans[start]));
    markLast(review.references.map(({ end }) => spans[end - 1]));
  });

  review.on("references selection", ({ on }) => {
    markCurrent(spansOf(review.current));
    markSelected(spansOf(review.selection));
    if (on !== pane.id) reveal(spans[review.head], pane);
  });

  const around = (word) => blocks[lastFrom(blocks, word)];
  const row = (word, by) =>
    inOrder[Math.max(0, Math.min(inOrder.indexOf(around(word)) + by, blocks.length - 1))].start;
  return {
    first: () => text.order[0],
    word: (word, direction) => text.step(word, direction),
    edge: (word, direction) => (direction < 0 ? around(word).start : around(word).end - 1),
    row,
    leap: (word, direction) => row(word, LEAP * direction),
  };
}
