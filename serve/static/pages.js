// A PDF's pages, with a box around each reference.

import { element, find, marker, reveal, shape } from "./dom.js";
import { isDoubtful } from "./edits.js";
import { loadPictures } from "./pictures.js";
import { bindPointer } from "./pointer.js";

const MARGIN = 1.2; // points around a reference's lines
const REACH = 10; // points from a click to a word
const ZOOM = { least: 0.4, most: 4 };

/** Fills the pane, and returns the keyboard's moves in it. */
export function showPages(review) {
  const { paper, text } = review;
  const pane = find("#source");
  const layers = paper.pages.map(({ width, height }) =>
    shape("svg", { viewBox: `0 0 ${width} ${height}` }),
  );
  const sheets = paper.pages.map(({ width, height }, i) => {
    const sheet = element(
      "div",
      { class: "sheet", "data-page": i + 1, "data-state": `Page ${i + 1}` },
      [layers[i]],
    );
    sheet.style.aspectRatio = `${width} / ${height}`;
    return pane.appendChild(sheet);
  });
  const draw = (words, name) =>
    blocks(text.lines(words)).map((lines) =>
      layers[lines[0][0] - 1].appendChild(
        shape("polygon", { class: name, points: outline(lines) }),
      ),
    );
  const drawn = new Map();
  const markCurrent = marker("current");
  let selected = [];

  loadPictures(paper, sheets, pane, review.signal);
  bindPointer(review, pane, (x, y, dragging) => wordAt(text, x, y, dragging ? Infinity : REACH));
  bindZoom(pane);

  review.on("references", () => {
    const present = new Set(review.references);
    for (const [reference, boxes] of drawn) {
      if (!present.has(reference) && drawn.delete(reference)) boxes.forEach((box) => box.remove());
    }
    for (const each of present) {
      if (!drawn.has(each)) drawn.set(each, draw(each, isDoubtful(each) ? "box doubtful" : "box"));
    }
  });

  review.on("references selection", ({ on }) => {
    selected.forEach((box) => box.remove());
    selected = review.selection ? draw(review.selection, "selected") : [];
    markCurrent(drawn.get(review.current) ?? []);
    if (on === pane.id) return;
    if (review.side === "list") reveal(drawn.get(review.current)?.[0], pane);
    reveal(selected.at(review.head < review.anchor ? 0 : -1), pane);
  });

  return moves(review);
}

function wordAt(text, x, y, reach) {
  const layer = document.elementFromPoint(x, y)?.closest(".sheet svg");
  if (!layer) return undefined;
  const point = new DOMPoint(x, y).matrixTransform(layer.getScreenCTM().inverse());
  return text.nearest(Number(layer.parentNode.dataset.page), point.x, point.y, reach);
}

/** Lines in groups that stand one under the other, so that one outline can hold each. */
function blocks(lines) {
  const groups = [];
  for (const line of lines) {
    const [page, x0, top, x1, bottom] = line;
    const above = groups.at(-1)?.at(-1);
    const under = above?.[0] === page && above[2] < top && top - above[4] < 1.5 * (bottom - top);
    if (under && x0 < above[3] && above[1] < x1) groups.at(-1).push(line);
    else groups.push([line]);
  }
  return groups;
}

/** The shape of selected text: it may begin and end in the middle of a line. */
function outline(lines) {
  const [first, last] = [lines[0], lines.at(-1)];
  const left = Math.min(...lines.map((line) => line[1])) - MARGIN;
  const right = Math.max(...lines.map((line) => line[3])) + MARGIN;
  const [start, top, end, bottom] = [
    first[1] - MARGIN,
    first[2] - MARGIN,
    last[3] + MARGIN,
    last[4] + MARGIN,
  ];
  const upper = lines.length > 1 ? (first[4] + lines[1][2]) / 2 : top;
  const lower = lines.length > 1 ? (lines.at(-2)[4] + last[2]) / 2 : bottom;
  return [
    start,
    top,
    right,
    top,
    right,
    lower,
    end,
    lower,
    end,
    bottom,
    left,
    bottom,
    left,
    upper,
    start,
    upper,
  ];
}

function bindZoom(pane) {
  let zoom = 1;
  find("#zoom").hidden = false;
  for (const button of find("#zoom").children) {
    button.onclick = () => {
      const middle = (pane.scrollTop + pane.clientHeight / 2) / pane.scrollHeight;
      zoom = Math.max(ZOOM.least, Math.min(zoom * button.value, ZOOM.most));
      pane.style.setProperty("--zoom", zoom);
      pane.scrollTo(
        (pane.scrollWidth - pane.clientWidth) / 2,
        middle * pane.scrollHeight - pane.clientHeight / 2,
      );
    };
  }
}

function moves({ text }) {
  const boxOf = (word) => text.boxes[word][0] ?? [];
  const samePage = (a, b) => boxOf(a)[0] === boxOf(b)[0];
  const sameLine = (a, b) => samePage(a, b) && boxOf(a)[2] === boxOf(b)[2];

  /** The last word in a direction for which `together` holds. */
  function far(word, direction, together) {
    let last = word;
    while (text.step(last, direction) !== last && together(word, text.step(last, direction))) {
      last = text.step(last, direction);
    }
    return last;
  }

  function row(word, direction) {
    const x = boxOf(word)[1];
    const onNextLine = text.step(far(word, direction, sameLine), direction);
    const start = far(onNextLine, -1, sameLine);
    return far(start, 1, (a, b) => sameLine(a, b) && boxOf(b)[1] <= x);
  }

  return {
    first: () => text.order[0],
    word: (word, direction) => text.step(word, direction),
    edge: (word, direction) => far(word, direction, sameLine),
    row,
    leap: (word, direction) =>
      far(text.step(far(word, direction, samePage), direction), -1, samePage),
  };
}
