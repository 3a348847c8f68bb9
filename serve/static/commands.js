// What the buttons and keys do. A command gives its action, or nothing where it does not apply.

import * as api from "./api.js";
import { complain, say } from "./dom.js";
import * as edits from "./edits.js";

const WIDEST_GAP = 200; // words between two references that can be joined
const LONGEST = 2000; // words in a reference that is added

/** Labels from before a cut or a join seldom fit, so the model reads unchecked references anew. */
async function reshape(review, references, starts) {
  review.edit(references);
  for (const reference of starts.map((start) => edits.holding(references, start))) {
    if (reference.checked) continue;
    await api
      .tag(review.text.slice(reference))
      .then((tags) => review.amend(reference, tags), complain);
  }
}

function join(review, step) {
  const { current, references, text } = review;
  const other = current && references[references.indexOf(current) + step];
  if (!other || text.zone(other.start) !== text.zone(current.start)) return undefined;
  const [first, second] = step > 0 ? [current, other] : [other, current];
  if (second.start - first.end > WIDEST_GAP) return undefined;
  return () =>
    reshape(review, edits.add(references, { start: first.start, end: second.end }), [first.start]);
}

function change(review, values) {
  const { current, references } = review;
  return (
    current && (() => review.edit(edits.replace(references, current, { ...current, ...values })))
  );
}

export function relabel(review, label) {
  const { selection, references } = review;
  if (!selection || !references.some((reference) => edits.overlaps(reference, selection)))
    return undefined;
  return () => review.edit(edits.relabel(references, selection, label));
}

export const commands = {
  /** Within a reference, this trims it to the selection. */
  add(review) {
    const { selection, current, references, within } = review;
    const length = selection?.end - selection?.start;
    if (!selection || length > LONGEST || (within && length === 1)) return undefined;
    return () => {
      const edited = within
        ? edits.trim(references, current, selection)
        : edits.add(references, selection);
      reshape(review, edited, [selection.start]);
      review.select(selection.start); // a selection would hide the fields' colours
    };
  },

  split(review) {
    const word = review.selection?.start;
    const old = edits.holding(review.references, word);
    if (!old || old.start === word) return undefined;
    return () => reshape(review, edits.split(review.references, word), [old.start, word]);
  },

  joinPrevious: (review) => join(review, -1),

  joinNext: (review) => join(review, 1),

  remove(review) {
    const { current, listed } = review;
    if (!current) return undefined;
    return () => {
      const place = listed.indexOf(current);
      const next = listed[place + 1] ?? listed[place - 1];
      review.edit(edits.replace(review.references, current));
      if (next && review.side === "list") review.select(next.start);
      say("Deleted. Undo brings it back.");
    };
  },

  short: (review) =>
    review.current && change(review, { short: !review.isShort(review.current), settled: true }),

  check: (review) => change(review, { checked: !review.current?.checked }),

  field(review) {
    const run = review.current && edits.holding(edits.runs(review.current), review.anchor);
    return run && (() => review.select(run.start, run.end - 1));
  },

  work(review) {
    const work = review.workOf(review.current);
    return work && (() => review.select(work.start));
  },

  order: (review) => () => {
    review.doubtfulFirst = !review.doubtfulFirst;
    review.announce("order");
    if (review.doubtfulFirst && review.references.length) review.select(review.listed[0].start);
    else review.announce("selection");
  },

  extend(review) {
    if (!review.selection) return undefined;
    return () => {
      review.extending = !review.extending;
      review.announce("selection");
    };
  },

  undo: (review) => (review.history.past.length ? () => review.undo() : undefined),

  redo: (review) => (review.history.future.length ? () => review.redo() : undefined),
};
