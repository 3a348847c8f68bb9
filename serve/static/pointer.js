// Selecting words in a pane: a mouse drags or shift-clicks, and a finger taps both ends.

import { commands } from "./commands.js";

/** `wordAt(x, y, dragging)` gives the word at a point of the window, if any. */
export function bindPointer(review, pane, wordAt) {
  let finger = false;
  let dragging = false;

  function press(event) {
    const word = event.target.closest("button")
      ? undefined
      : wordAt(event.clientX, event.clientY, false);
    if (word === undefined) return false;
    const extend = (event.shiftKey || review.extending) && review.selection;
    review.extending = false;
    review.select(extend ? review.anchor : word, word, pane.id);
    return true;
  }

  pane.addEventListener("focus", () => (review.side = pane.id));
  pane.addEventListener("pointerdown", (event) => {
    review.side = pane.id;
    finger = event.pointerType !== "mouse"; // whose drag scrolls
    dragging = !finger && event.button === 0 && press(event);
  });
  pane.addEventListener("pointermove", (event) => {
    dragging &&= event.buttons === 1;
    const word = dragging ? wordAt(event.clientX, event.clientY, true) : undefined;
    if (word !== undefined && word !== review.head) review.select(review.anchor, word, pane.id);
  });
  pane.addEventListener("click", (event) => finger && press(event));
  pane.addEventListener("dblclick", () => commands.field(review)?.());
}

/** For text made of elements: the word at a point, or the first of the reference around it. */
export function elementWord(x, y, dragging) {
  const node = document
    .elementFromPoint(x, y)
    ?.closest(dragging ? "span[data-word]" : "[data-word]");
  return node ? Number(node.dataset.word) : undefined;
}
