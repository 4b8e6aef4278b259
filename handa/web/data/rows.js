// A transcript's lines on the page, and the word that is lit. Rows out of sight cost the browser no layout.

import { t } from "./language.js";
import { $, clock, element } from "./page.js";
import { isDoubtful, startedBy, wordsOf } from "./transcript.js";

const list = $("transcript");
/** By their lines' starts. */
const rows = new Map();
/** Milliseconds for which the list stays where the user has scrolled it. */
const HANDS_OFF = 4000;
let lit;
let scrolled = -HANDS_OFF;

export const rowOf = (line) => rows.get(line.start);
export const wordAt = (line, index) => rowOf(line).querySelector(".words").children[index];

/** The start of the line that a node is in, and the number of its word if it is one. */
export function placeOf(node) {
  const [row, word] = [node.closest("li"), node.closest(".word")];
  if (row) return { start: Number(row.dataset.start), index: word ? [...word.parentNode.children].indexOf(word) : -1 };
}

function newRow(line) {
  const time = clock(line.start);
  const control = (tag, className, more) => element(tag, { className, tabIndex: -1, ...more });
  const row = element(
    "li",
    {},
    control("button", "time", { text: time, ariaLabel: t("line.play", { time }) }),
    element("div", { className: "words" }),
    control("button", "change", { text: t("line.edit"), ariaLabel: t("line.edit_at", { time }) }),
    control("input", "tick", { type: "checkbox", title: t("line.tick"), ariaLabel: t("line.tick_at", { time }) }),
  );
  row.dataset.start = line.start;
  return row;
}

function wordNode(text, doubtful) {
  const node = element("span", { className: "word", role: "button", tabIndex: -1, lang: "si", translate: false }, text);
  return doubtful ? Object.assign(node, { className: "word doubt", ariaHasPopup: "menu" }) : node;
}

const noWords = () => element("span", { className: "word none", role: "button", tabIndex: -1, text: t("line.empty") });

/** Draws a new or changed line among the `lines` that are drawn already. */
export function drawLine(line, lines) {
  if (!rowOf(line)) {
    const next = lines[startedBy(lines, line.start)];
    list.insertBefore(rows.set(line.start, newRow(line)).get(line.start), (next && rowOf(next)) ?? null);
  }
  const [row, nodes] = [rowOf(line), wordsOf(line).map((word) => wordNode(word.text, isDoubtful(line, word)))];
  if (!nodes.length) nodes.push(noWords());
  row.querySelector(".words").replaceChildren(...nodes.flatMap((node) => [node, " "]));
  row.querySelector(".tick").checked = Boolean(line.checked);
  row.classList.toggle("checked", Boolean(line.checked));
}

export function removeLine(line) {
  rowOf(line).remove();
  rows.delete(line.start);
}

export function clear() {
  rows.clear();
  list.replaceChildren();
}

/** Tab stops only at this word and its row's controls; the arrow keys reach the rest. */
export function makeTabStop(word) {
  for (const old of list.querySelectorAll('[tabindex="0"]')) old.tabIndex = -1;
  for (const node of [word, ...word.closest("li").querySelectorAll(":scope > [tabindex]")]) node.tabIndex = 0;
}

/** Scrolls the list alone, never the page. */
export function reveal(node) {
  const [box, frame] = [node.getBoundingClientRect(), list.getBoundingClientRect()];
  if (box.top < frame.top || box.bottom > frame.bottom) list.scrollTop += box.top - frame.top - frame.height / 4;
}

/** The line and the number of the word that is being said at `time`, if one is. */
export function saidAt(lines, time) {
  const after = startedBy(lines, time);
  for (const line of lines.slice(Math.max(0, after - 1), after + 1)) {
    const index = wordsOf(line).findLastIndex(({ start, end }) => start <= time && time < end);
    if (index >= 0) return { line, index };
  }
}

/** Lights a word, or none. If the list is to `follow`, it is brought into sight. */
export function light(word, follow) {
  if (word === lit) return;
  lit?.removeAttribute("aria-current");
  (lit = word)?.setAttribute("aria-current", "true");
  if (word && follow && performance.now() - scrolled > HANDS_OFF) reveal(word);
}

for (const type of ["wheel", "touchmove"]) {
  list.addEventListener(type, () => (scrolled = performance.now()), { passive: true });
}
