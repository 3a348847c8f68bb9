// The keyboard: moving and selecting on either side, and a key for each command and label.

import { commands, relabel } from "./commands.js";
import { find } from "./dom.js";
import { COMMON, RARE } from "./labels.js";

const COMMANDS = {
  "+": "add",
  s: "split",
  j: "joinNext",
  J: "joinPrevious",
  Delete: "remove",
  Backspace: "remove",
  k: "short",
  m: "check",
  f: "field",
  g: "work",
  q: "order",
};
const LABELS = Object.fromEntries([...COMMON, ...RARE].map(([label, key]) => [key, label]));
const MOVES = {
  ArrowLeft: ["word", -1],
  ArrowRight: ["word", 1],
  ArrowUp: ["row", -1],
  ArrowDown: ["row", 1],
  Home: ["edge", -1],
  End: ["edge", 1],
  PageUp: ["leap", -1],
  PageDown: ["leap", 1],
};

/** `sides` has the list's and the source's moves: from a word and a direction to another word. */
export function bindKeys(review, sides) {
  const pressed = (event) => {
    if (event.target.matches("select") || event.isComposing) return;
    const action = actionOf(event, review, sides[review.side]);
    if (!action) return;
    event.preventDefault();
    action();
  };
  document.addEventListener("keydown", pressed, { signal: review.signal });
}

function actionOf(event, review, side) {
  const { key, shiftKey } = event;
  if ((event.ctrlKey || event.metaKey) && !event.altKey) {
    const name = { z: shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
    return commands[name]?.(review);
  }
  if (key === "?") return () => find("#help").togglePopover();
  if (find("#help").matches(":popover-open") || (event.altKey && key.length > 1)) return undefined;
  if (key in MOVES) return () => move(review, side, ...MOVES[key], shiftKey);
  if (key === "Enter" && event.target.matches(".pane")) return enter(review);
  return key in LABELS ? relabel(review, LABELS[key]) : commands[COMMANDS[key]]?.(review);
}

function move(review, side, unit, direction, extend) {
  const word = review.selection ? side[unit](review.head, direction, extend) : side.first();
  if (word !== undefined) review.select(extend ? (review.anchor ?? word) : word, word);
}

function enter(review) {
  const { selection, side, within } = review;
  if (side === "source" && selection && !within) return commands.add(review);
  return () => find(side === "list" ? "#source" : "#list").focus();
}
