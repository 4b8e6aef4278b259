// Typing in one line of a transcript. The form moves into that line's row, and its text outlives a reload.

import { limits } from "./api.js";
import { Editor } from "./editor.js";
import { $, Note } from "./page.js";
import { playSpan } from "./player.js";
import { Singlish } from "./singlish.js";
import { extentOf, textOf, wordsOf } from "./transcript.js";

const [form, editor] = [$("line-form"), new Editor($("line-text"))];
const [home, { area }] = [form.parentElement, editor];
const singlish = new Singlish(editor, $("line-candidates"), new Note("lines-note"));
/** The `line`, its `row`, the `draft` that keeps its text, and `onEnd`, while one is being typed. */
let typing;

export const isTyping = () => Boolean(typing);

/**
 * Opens the form with the word numbered `index` selected, or else with the caret at the end. `onEnd` is given
 * the text, or nothing if the typing was cancelled, and whether the form had the focus.
 */
export function beginTyping({ line, row, draft, index = -1, text = textOf(line), onEnd }) {
  typing = { line, row, draft, onEnd };
  row.classList.add("typing");
  row.append(form);
  form.hidden = false;
  area.maxLength = limits.line_characters ?? area.maxLength;
  editor.reset(text);
  $("line-candidates").replaceChildren();
  const [word, before] = [wordsOf(line)[index], wordsOf(line).slice(0, index)];
  const start = word ? before.reduce((sum, one) => sum + one.text.length + 1, 0) : text.length;
  area.focus({ preventScroll: true });
  area.setSelectionRange(start, start + (word?.text.length ?? 0));
  form.scrollIntoView({ block: "nearest" });
}

function end(text) {
  const [{ row, draft, onEnd }, focused] = [typing, form.contains(document.activeElement)];
  typing = null;
  row.classList.remove("typing");
  form.hidden = true;
  home.append(form);
  onEnd(text, focused);
  draft.write([]);
}

/** Takes what has been typed, if anything is being. */
export async function finishTyping() {
  const ending = typing;
  if (!ending) return;
  await singlish.finish();
  if (typing === ending) end(editor.text.trim().replace(/\s+/g, " "));
}

export const cancelTyping = () => typing && end();
const playLine = () => playSpan(extentOf(typing.line));

area.addEventListener("input", () => typing?.draft.write([{ ...typing.line, text: editor.text }]));
form.onkeydown = (event) => {
  event.stopPropagation();
  if (event.defaultPrevented || event.isComposing) return;
  if (event.key === "Escape") cancelTyping();
  else if (event.key === "Enter" && event.target === area) (event.shiftKey ? playLine : finishTyping)();
  else return;
  event.preventDefault();
};
form.onsubmit = (event) => {
  event.preventDefault();
  finishTyping();
};
$("line-cancel").onclick = cancelTyping;
$("line-play").onclick = playLine;
