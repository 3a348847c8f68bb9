// A document's words, which never change. The body comes first, and then each note.
// A range of words is {start, end}, and a box [page, x0, top, x1, bottom].

const BROKEN = "\u00ad"; // a hyphen that only breaks a word at a line's end

export const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);

/** The position of the last item that starts at or before a word, or -1. */
export function lastFrom(items, word) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].start <= word) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

export class Text {
  #onPage = new Map();

  constructor({ words, boxes, notes }) {
    Object.assign(this, { words, boxes, notes });
    this.body = { start: 0, end: notes[0]?.start ?? words.length };
    const places = words.map((_, word) =>
      word < this.body.end ? word : this.zone(word).before - 0.5,
    );
    this.order = range(0, words.length).sort((a, b) => places[a] - places[b]); // of reading
    this.rank = new Int32Array(words.length);
    this.order.forEach((word, rank) => {
      this.rank[word] = rank;
      for (const box of boxes[word]) {
        if (!this.#onPage.has(box[0])) this.#onPage.set(box[0], []);
        this.#onPage.get(box[0]).push([word, box]);
      }
    });
  }

  /** The note that holds a word, or else the body. No reference leaves its zone. */
  zone(word) {
    return this.notes[lastFrom(this.notes, word)] ?? this.body;
  }

  slice({ start, end }) {
    return this.words.slice(start, end);
  }

  spell(words) {
    return this.slice(words).join("").replaceAll(BROKEN, "").trim();
  }

  /** One box for each printed line. */
  lines({ start, end }) {
    const lines = [];
    for (const [page, x0, top, x1, bottom] of this.boxes.slice(start, end).flat()) {
      const last = lines.at(-1);
      if (last?.[0] === page && last[2] === top && last[4] === bottom) {
        [last[1], last[3]] = [Math.min(last[1], x0), Math.max(last[3], x1)];
      } else {
        lines.push([page, x0, top, x1, bottom]);
      }
    }
    return lines;
  }

  /** The word nearest to a point, if any is within `reach`. One on the same line is preferred. */
  nearest(page, x, y, reach) {
    let found;
    for (const [word, [, x0, top, x1, bottom]] of this.#onPage.get(page) ?? []) {
      const distance = Math.max(x0 - x, x - x1, 0) / 8 + Math.max(top - y, y - bottom, 0);
      if (distance < reach) [found, reach] = [word, distance];
    }
    return found;
  }

  /** The word so many on in reading order. */
  step(word, by) {
    return this.order[Math.max(0, Math.min(this.rank[word] + by, this.words.length - 1))];
  }
}
