// The readings that the user has chosen for Singlish words, and the list in which to forget them.

import { t } from "./language.js";
import { $, element, label } from "./page.js";
import { StoredList } from "./storage.js";

const MOST = 2000;
/** Pairs of a word in lower case and its reading, the latest last. The reading "" keeps the word as typed. */
const stored = new StoredList("singlish-choices");
const isPair = (item) => Array.isArray(item) && item.length === 2 && item.every((part) => typeof part === "string");
const read = () => new Map(stored.read().filter(isPair));
let choices = read();

export function chosenFor(typed) {
  const reading = choices.get(typed.toLowerCase());
  return reading === "" ? typed : reading;
}

function change(action) {
  action((choices = read())); // another tab may have added some
  stored.write([...choices].slice(-MOST));
  draw();
}

export function choose(typed, reading) {
  change((all) => {
    all.delete(typed.toLowerCase());
    all.set(typed.toLowerCase(), reading === typed ? "" : reading);
  });
}

export const forget = (typed) => change((all) => all.delete(typed.toLowerCase()));

function item([typed, reading]) {
  const onclick = () => {
    forget(typed);
    $("choices-title").focus();
  };
  const button = element("button", { text: t("singlish.forget"), ariaLabel: t("singlish.forget_word", { typed }), onclick });
  return element("li", {}, element("span", { lang: "si", translate: false }, `${typed} → ${reading || typed}`), button);
}

function draw() {
  label("choices-count", t("singlish.choices", { count: choices.size }));
  $("choices-forget").hidden = !choices.size;
  $("choices-list").replaceChildren(...($("choices").open ? [...choices].reverse().map(item) : []));
}

$("choices").ontoggle = draw;
$("choices-forget").onclick = () => {
  if (!confirm(t("singlish.forget_all_question"))) return;
  change((all) => all.clear());
  $("choices-title").focus();
};
addEventListener("storage", ({ key }) => {
  if (key && !key.endsWith(stored.key)) return;
  choices = read();
  draw();
});
draw();
