// The state of one review. It announces "references", "order", "links" and "selection".

import { holding, replace } from "./edits.js";
import { Text } from "./text.js";

const UNDO_STEPS = 200;

export function firstHistory(paper) {
  const present = paper.references.map((r) => ({
    ...r,
    end: r.start + r.labels.length,
    checked: false,
  }));
  return { past: [], present, future: [] };
}

export class Review extends EventTarget {
  anchor; // the word at which the selection began
  head; // and the one that moves
  side = "list"; // or "source": where the arrow keys move
  extending = false; // stands in for Shift on a touch screen
  doubtfulFirst = false;
  links = new Map(); // by a reference's first word: whether it resolves as short, and to what

  /** Its listeners hear nothing once `signal` is aborted. */
  constructor(paper, history, signal) {
    super();
    Object.assign(this, { paper, history, signal, text: new Text(paper) });
  }

  get references() {
    return this.history.present;
  }

  get inReadingOrder() {
    return this.references.toSorted((a, b) => this.text.rank[a.start] - this.text.rank[b.start]);
  }

  /** Checking a reference leaves its confidence alone, so it does not jump away in mid-edit. */
  get listed() {
    const references = this.inReadingOrder;
    return this.doubtfulFirst ? references.sort((a, b) => a.confidence - b.confidence) : references;
  }

  get selection() {
    if (this.anchor === undefined) return undefined;
    return { start: Math.min(this.anchor, this.head), end: Math.max(this.anchor, this.head) + 1 };
  }

  get current() {
    return holding(this.references, this.anchor);
  }

  /** Whether the selection lies in one reference. */
  get within() {
    return this.current !== undefined && holding([this.current], this.head) !== undefined;
  }

  workOf(reference) {
    return holding(this.references, this.links.get(reference?.start)?.work);
  }

  isShort(reference) {
    return reference.settled
      ? reference.short
      : (this.links.get(reference.start)?.short ?? reference.short);
  }

  /** Call a listener at each of these events, and once now. */
  on(events, listener) {
    for (const name of events.split(" ")) {
      this.addEventListener(name, (event) => listener(event.detail ?? {}), { signal: this.signal });
    }
    listener({});
  }

  announce(name, detail) {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }

  /** Both sides scroll to the selection, but for the one that the pointer is `on`. */
  select(anchor, head = anchor, on = undefined) {
    const zone = this.text.zone(anchor);
    const backwards = this.text.rank[head] < this.text.rank[anchor];
    this.anchor = anchor;
    this.head = this.text.zone(head) === zone ? head : this.#edge(zone, head, backwards);
    this.announce("selection", { on });
  }

  edit(references) {
    const { past, present } = this.history;
    this.restore({ past: [...past, present].slice(-UNDO_STEPS), present: references, future: [] });
  }

  /** Finish an edit without a step of its own, unless the user has changed the reference since. */
  amend(old, values) {
    if (!this.references.includes(old)) return;
    this.restore({
      ...this.history,
      present: replace(this.references, old, { ...old, ...values }),
    });
  }

  undo() {
    const { past, present, future } = this.history;
    this.#travel({ past: past.slice(0, -1), present: past.at(-1), future: [...future, present] });
  }

  redo() {
    const { past, present, future } = this.history;
    this.#travel({ past: [...past, present], present: future.at(-1), future: future.slice(0, -1) });
  }

  restore(history, { saved = false } = {}) {
    this.history = history;
    this.announce("references", { unsaved: !saved });
  }

  /** Go to another state, and show where it differs. */
  #travel(history) {
    const before = new Set(this.references);
    this.restore(history);
    const changed = this.references.find((reference) => !before.has(reference));
    if (changed && !holding([changed], this.anchor)) this.select(changed.start);
  }

  /** Where a selection stops that is dragged out of its zone. */
  #edge(zone, word, backwards) {
    if (zone !== this.text.body) return backwards ? zone.start : zone.end - 1;
    return this.text.zone(word).before - (backwards ? 0 : 1);
  }
}
