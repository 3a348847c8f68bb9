// Building elements. Text only ever becomes text nodes, so a document cannot write markup.

const SVG = "http://www.w3.org/2000/svg";
const MESSAGE_MILLISECONDS = 4000;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}

export const element = (tag, attributes = {}, children = []) =>
  filled(document.createElement(tag), attributes, children);

export const shape = (tag, attributes) =>
  filled(document.createElementNS(SVG, tag), attributes, []);

export const find = (selector) => document.querySelector(selector);

export const count = (number, noun) =>
  `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;

export function showView(name) {
  find("#view").replaceChildren(find(`template#${name}`).content.cloneNode(true));
}

/** A function that gives a class to some nodes, and takes it from those it was given before. */
export function marker(name) {
  let marked = [];
  return (nodes) => {
    for (const node of marked) node.classList.remove(name);
    marked = nodes;
    for (const node of marked) node.classList.add(name);
  };
}

/** Scroll a node to the middle of its pane, unless it is in sight. */
export function reveal(node, pane) {
  if (!node) return;
  const inner = node.getBoundingClientRect();
  const outer = pane.getBoundingClientRect();
  const seen = inner.top >= outer.top && inner.bottom <= outer.bottom;
  node.scrollIntoView({ block: seen ? "nearest" : "center", inline: "nearest" });
}

let timer;

/** Show a message. It fades, unless it is an error or tells of work under way. */
export function say(text, kind = "done") {
  const box = find("#message");
  box.textContent = text;
  box.className = kind;
  box.onclick = () => say("");
  clearTimeout(timer);
  if (kind === "done") timer = setTimeout(() => box.replaceChildren(), MESSAGE_MILLISECONDS);
}

export const complain = (error) => say(error.message, "error");
