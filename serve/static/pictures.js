// Pictures of the pages, fetched a few at a time as they come near.

import * as api from "./api.js";
import { complain, element } from "./dom.js";

const AT_ONCE = 4; // each request sends the whole PDF again

export function loadPictures(paper, sheets, pane, signal) {
  const near = new Set();
  const done = new Set();
  let busy = false;

  async function fetchNear() {
    const first = Math.min(...[...near].filter((page) => !done.has(page)));
    if (busy || signal.aborted || first === Infinity) return;
    const pages = Array.from({ length: AT_ONCE }, (_, i) => first + i).filter(
      (page) => page <= sheets.length && !done.has(page),
    );
    busy = true;
    const pictures = await api.pictures(paper.bytes, paper.source, pages).catch(complain);
    busy = false;
    if (!pictures) return; // scrolling tries again
    pages.forEach((page, i) => {
      done.add(page);
      if (pictures[i])
        sheets[page - 1].prepend(element("img", { src: pictures[i], alt: `Page ${page}` }));
      else sheets[page - 1].dataset.state = `Page ${page} cannot be drawn`;
    });
    fetchNear();
  }

  const observer = new IntersectionObserver(
    (changes) => {
      for (const { target, isIntersecting } of changes) {
        near[isIntersecting ? "add" : "delete"](Number(target.dataset.page));
      }
      fetchNear();
    },
    { root: pane, rootMargin: "100% 0px" },
  );
  sheets.forEach((sheet) => observer.observe(sheet));
  signal.addEventListener("abort", () => observer.disconnect());
}
