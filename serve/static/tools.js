// The buttons, which follow the selection, and what a screen reader hears of it.

import { commands, relabel } from "./commands.js";
import { element, find } from "./dom.js";
import { labelAt } from "./edits.js";
import { COMMON, RARE, nameOf } from "./labels.js";

export function showTools(review) {
  const more = element("button", { "aria-expanded": false }, ["more…"]);
  more.onclick = () => {
    more.ariaExpanded = more.ariaExpanded === "false";
    more.textContent = more.ariaExpanded === "true" ? "fewer" : "more…";
  };
  const labels = [
    ...COMMON.map((each) => labelButton(each, "")),
    ...RARE.map((each) => labelButton(each, "rare")),
  ];
  const buttons = [...document.querySelectorAll("[data-command]"), ...labels];
  const actionOf = ({ dataset }) =>
    dataset.label ? relabel(review, dataset.label) : commands[dataset.command](review);
  find("#labels").append(...labels, more);
  for (const button of buttons) button.onclick = () => actionOf(button)?.();

  review.on("references links order selection", () => {
    const { current, selection } = review;
    const label = labelAt(review.references, review.anchor);
    const pressed = {
      order: review.doubtfulFirst,
      extend: review.extending,
      short: current && review.isShort(current),
      check: current?.checked,
    };
    for (const button of buttons) {
      button.disabled = !actionOf(button);
      if (button.dataset.label) button.ariaPressed = button.dataset.label === label;
      else if (button.ariaPressed) button.ariaPressed = Boolean(pressed[button.dataset.command]);
    }
    find("[data-command=add]").textContent =
      review.within && review.anchor !== review.head ? "Trim" : "Add";
    const opening =
      current && review.head === current.start ? `. Reference: ${review.text.spell(current)}` : "";
    const kind = label ? nameOf(label) : "in no reference";
    find("#spoken").textContent = selection
      ? `${review.text.spell(selection)}: ${kind}${opening}`
      : "";
  });
}

function labelButton([label, key, meaning], name) {
  const attributes = { class: name, "data-label": label, title: meaning, "aria-keyshortcuts": key };
  return element("button", attributes, [
    nameOf(label),
    element("kbd", { "aria-hidden": true }, [key]),
  ]);
}
