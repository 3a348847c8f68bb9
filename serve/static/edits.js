// Each edit takes the references, ordered by their first word, and returns new ones.
// A reference is {start, end, labels, short, confidence, checked, settled, doi}, as in
// serve/corrections.py. It is never changed in place.

import { OUTSIDE } from "./labels.js";
import { lastFrom, range } from "./text.js";

const DOUBTFUL = 0.5; // likelier wrong than right, as in a batch's summary

export const isDoubtful = (reference) => !reference.checked && reference.confidence < DOUBTFUL;

export const overlaps = (a, b) => a.start < b.end && b.start < a.end;

export function holding(references, word) {
  const reference = references[lastFrom(references, word)];
  return word < reference?.end ? reference : undefined;
}

export function labelAt(references, word) {
  const reference = holding(references, word);
  return reference?.labels[word - reference.start];
}

export const replace = (references, old, ...others) =>
  references.flatMap((reference) => (reference === old ? others : [reference]));

function part(reference, start, end) {
  const labels = reference.labels.slice(start - reference.start, end - reference.start);
  return { ...reference, start, end, labels, settled: false, doi: null };
}

export function relabel(references, { start, end }, label) {
  return references.map((reference) => {
    if (!overlaps(reference, { start, end })) return reference;
    const chosen = (i) => start <= reference.start + i && reference.start + i < end;
    const labels = reference.labels.map((old, i) => (chosen(i) ? label : old));
    return { ...reference, labels, checked: true };
  });
}

export function split(references, word) {
  const old = holding(references, word);
  return replace(references, old, part(old, old.start, word), part(old, word, old.end));
}

export const trim = (references, old, { start, end }) =>
  replace(references, old, { ...part(old, start, end), doi: old.doi });

/** Make these words one reference. Those it cuts into keep the rest, if that holds a field. */
export function add(references, { start, end }) {
  const cut = references.filter((reference) => overlaps(reference, { start, end }));
  const added = {
    start,
    end,
    labels: range(start, end).map((word) => labelAt(cut, word) ?? OUTSIDE),
    short: cut[0]?.short ?? false,
    doi: cut.find((reference) => reference.doi && start <= reference.start && reference.end <= end)
      ?.doi,
    confidence: Math.min(1, ...cut.map((reference) => reference.confidence)),
    checked: cut.some((reference) => reference.checked),
  };
  const rests = [];
  if (cut[0]?.start < start) rests.push(part(cut[0], cut[0].start, start));
  if (cut.at(-1)?.end > end) rests.push(part(cut.at(-1), end, cut.at(-1).end));
  return [
    ...references.filter((reference) => !cut.includes(reference)),
    ...rests.filter((rest) => rest.labels.some((label) => label !== OUTSIDE)),
    added,
  ].sort((a, b) => a.start - b.start);
}

/** A reference's runs of one label, as {start, end, label}. */
export function runs({ start, labels }) {
  const found = [];
  labels.forEach((label, i) => {
    if (label === found.at(-1)?.label) found.at(-1).end += 1;
    else found.push({ start: start + i, end: start + i + 1, label });
  });
  return found;
}
