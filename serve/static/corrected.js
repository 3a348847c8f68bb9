// The corrected references go back to the server: for their links, and to be downloaded.

import * as api from "./api.js";
import { complain, element, find } from "./dom.js";
import { lastFrom } from "./text.js";

const FORMATS = {
  bibtex: ["BibTeX", ".bib"],
  biblatex: ["BibLaTeX", ".bib"],
  ris: ["RIS", ".ris"],
  csl: ["CSL JSON", ".json"],
  tei: ["TEI", ".tei.xml"],
  csv: ["CSV", ".csv"],
  jsonl: ["Record (jsonl)", ".jsonl"],
  parquet: ["Parquet", ".parquet"],
  table: ["Text table", ".table.txt"],
  training: ["Training data", ".refnet.txt"],
};
const PAUSE_MILLISECONDS = 300; // after an edit, before the links are made again
const SAVING_MILLISECONDS = 60_000; // for the browser to take a download

/** What serve/corrections.py reads. */
function corrections({ paper, text, inReadingOrder }) {
  const { source, sha256, model, doi, warnings, pasted } = paper;
  const notes = text.notes.map((note) => ({ ...note, words: text.slice(note) }));
  const references = inReadingOrder.map((reference) => {
    const note = lastFrom(text.notes, reference.start);
    const boxes = text
      .lines(reference)
      .map(([page, x0, top, x1, bottom]) => ({ page, x0, top, x1, bottom }));
    return {
      ...reference,
      words: text.slice(reference),
      boxes,
      page_label: paper.pages[boxes[0]?.page - 1]?.label,
      ...(note >= 0 && { note, offset: reference.start - text.notes[note].start }),
    };
  });
  return {
    source,
    sha256,
    model,
    doi,
    warnings,
    pasted,
    pages: paper.pages.length,
    notes,
    references,
  };
}

export function keepLinks(review) {
  let timer;

  async function link() {
    const { references, inReadingOrder } = review;
    const record = await api.record(corrections(review));
    if (review.references !== references) return;
    const starts = new Map(record.references.map(({ id }, i) => [id, inReadingOrder[i].start]));
    const linkOf = ({ kind, refers_to }) => ({
      short: kind === "short",
      work: starts.get(refers_to),
    });
    review.links = new Map(record.references.map((each) => [starts.get(each.id), linkOf(each)]));
    review.announce("links");
  }

  review.on("references", ({ unsaved }) => {
    clearTimeout(timer);
    timer = setTimeout(() => link().catch(complain), unsaved ? PAUSE_MILLISECONDS : 0);
  });
}

export function offerDownloads(review) {
  const choice = find("#format");
  const stem = review.paper.pasted
    ? "references"
    : review.paper.source.replace(/(?<=.)\.[^.]*$/, "");

  async function download(format) {
    const href = URL.createObjectURL(await api.written(corrections(review), format));
    element("a", { href, download: stem + FORMATS[format][1] }).click();
    setTimeout(() => URL.revokeObjectURL(href), SAVING_MILLISECONDS);
  }

  choice.append(
    ...Object.entries(FORMATS).map(([value, [name]]) => element("option", { value }, [name])),
  );
  find("#download").onclick = () => download(choice.value).catch(complain);
}
