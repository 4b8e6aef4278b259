// Singlish typing in an editor: a word becomes Sinhala when it ends, and its other readings stay a click away.

import { ask } from "./api.js";
import { choose, chosenFor, forget } from "./choices.js";
import { t } from "./language.js";
import { $, debounced, element } from "./page.js";
import { keep } from "./storage.js";

// One setting, with a box in each tab.
const setting = keep($("singlish"));
const boxes = [setting, ...document.querySelectorAll("[data-singlish]")];
for (const box of boxes) {
  box.checked = setting.checked;
  box.addEventListener("change", () => {
    for (const other of boxes) other.checked = box.checked;
    setting.dispatchEvent(new Event("input"));
  });
}

/** A word in its brackets, quotes and stops. The server decides what is a word in anything else. */
const WORD = /^([(["'“‘]*)([A-Za-z]+)([)\]"'”’.,?!;:…]*)$/;
const CONTEXT_WORDS = 5;
const LATIN = /\p{Script=Latin}/u;

/** What to write for the typed text, and then its other readings. The user's own choice comes first. */
async function readingsOf(typed, before = "") {
  const { text, candidates } = await ask("POST", "translit", { text: typed, before });
  return [...new Set([chosenFor(typed) ?? text, text, ...candidates.filter((one) => one !== typed), typed])];
}

/** A whole text, which the server reads better than a word at a time. The user's choices still stand. */
async function converted(typed) {
  const { text } = await ask("POST", "translit", { text: typed });
  const [before, after] = [typed, text].map((whole) => whole.split(/(\s+)/));
  if (before.length !== after.length) return text;
  const own = ([, open, word, close]) => word && chosenFor(word) && open + chosenFor(word) + close;
  return before.map((run, n) => own(WORD.exec(run) ?? []) || after[n]).join("");
}

export class Singlish {
  /** One request at a time and in order, however fast the typing is. */
  #queue = Promise.resolve();
  /** How the readings in the text were typed, since only typed words tell the server what comes next. */
  #typedAs = new Map();

  /** `bar` shows the readings of the word being typed, and `onChoice` is called when one is taken. */
  constructor(editor, bar, note, onChoice = () => {}) {
    Object.assign(this, { editor, bar, note, onChoice });
    const suggest = debounced(() => this.#suggest(), 60);
    editor.area.addEventListener("input", (event) => {
      bar.replaceChildren();
      if (!setting.checked) return;
      suggest();
      if (!editor.replacing) this.#typed(event);
    });
    // The first word should not wait for the model to load.
    editor.area.addEventListener("focus", () => setting.checked && readingsOf("").catch(() => {}), { once: true });
  }

  /** Converts the words that were typed and not ended by a space. Resolves when no conversion is left. */
  finish() {
    for (const mark of [...this.editor.marks].filter((mark) => mark.unended)) this.#convertWord(mark.end);
    this.editor.unmark((mark) => mark.unended);
    return this.#queue;
  }

  /** Converts a range, whatever the setting. */
  convert({ start, end }) {
    const typed = this.editor.text.slice(start, end);
    return this.#inTurn({ start, end }, () => converted(typed), (range, text) => {
      if (text !== typed) this.editor.replace(range, text);
    });
  }

  /** The word that ends at `end`, without the punctuation round it. */
  #wordBefore(end) {
    const run = this.editor.text.slice(Math.max(0, end - 100), end).split(/\s/).at(-1);
    const [, , typed, close] = WORD.exec(run) ?? [, , run, ""];
    return { start: end - close.length - typed.length, end: end - close.length, typed };
  }

  /** The last few words of the line before `start`, as they were typed. */
  #context(start) {
    const line = this.editor.text.slice(Math.max(0, start - 200), start).split("\n").at(-1);
    const words = line.split(/\s+/).filter(Boolean).slice(-CONTEXT_WORDS).join(" ");
    return words.replace(/[\u0d80-\u0dff\u200d]+/g, (reading) => this.#typedAs.get(reading) ?? reading);
  }

  #typed({ inputType, data }) {
    const { editor } = this;
    const endsWord = inputType === "insertLineBreak" || (inputType === "insertText" && /\s$/.test(data ?? "\n"));
    if (!endsWord && !/^(insertText|insertCompositionText|deleteContent)/.test(inputType)) return;
    const caret = editor.area.selectionStart - (endsWord ? 1 : 0);
    const { start, end, typed } = this.#wordBefore(caret);
    editor.unmark((mark) => mark.unended && mark.start === start);
    if (endsWord) this.#convertWord(caret);
    else if (LATIN.test(typed)) editor.mark({ start, end, unended: true });
  }

  #convertWord(caret) {
    const { start, end, typed } = this.#wordBefore(caret);
    const settled = [...this.editor.marks].some((mark) => mark.reading && mark.start === start && mark.end === end);
    if (settled || !setting.checked || !LATIN.test(typed)) return;
    const before = this.#context(start);
    this.#inTurn({ start, end }, () => readingsOf(typed, before), (range, all) => this.#settle(range, all[0], typed, all));
  }

  /** The range follows the typing meanwhile, and is given up if it is edited. */
  #inTurn(range, request, apply) {
    const { editor } = this;
    editor.mark(range);
    return (this.#queue = this.#queue.then(async () => {
      try {
        const answer = await request();
        await editor.settled();
        if (editor.marks.has(range)) apply(range, answer);
      } catch (error) {
        this.note.fail(error);
      }
      editor.marks.delete(range);
    }));
  }

  #settle({ start, end }, reading, typed, readings) {
    const { editor } = this;
    editor.unmark((mark) => (mark.reading || mark.unended) && mark.start === start);
    if (editor.text.slice(start, end) !== reading) editor.replace({ start, end }, reading);
    this.#typedAs.set(reading, typed);
    const choices = readings
      .filter((label) => label !== reading)
      .map((label) => ({ label, action: (mark) => this.#take(mark, label, typed, readings) }));
    if (chosenFor(typed)) {
      const action = (mark) => {
        forget(typed);
        const again = (range, all) => this.#settle(range, all[0], typed, all);
        this.#inTurn({ start: mark.start, end: mark.end }, () => readingsOf(typed, this.#context(mark.start)), again);
      };
      choices.push({ label: t("singlish.forget_choice"), action });
    }
    if (choices.length) editor.mark({ start, end: start + reading.length, reading, title: "singlish.readings", choices });
  }

  #take(range, reading, typed, readings) {
    if (WORD.test(typed)) choose(typed, reading);
    this.#settle(range, reading, typed, readings);
    this.bar.replaceChildren();
    this.onChoice();
  }

  async #suggest() {
    const { area } = this.editor;
    const range = this.#wordBefore(area.selectionStart);
    if (!LATIN.test(range.typed)) return;
    const readings = await readingsOf(range.typed, this.#context(range.start)).catch(() => []);
    const now = this.#wordBefore(area.selectionStart);
    if (now.end !== range.end || now.typed !== range.typed || readings.length < 2) return;
    const button = (reading) => {
      const onclick = () => {
        area.focus();
        this.#take(range, reading, range.typed, readings);
      };
      return element("button", { type: "button", lang: "si", translate: false, onclick }, reading);
    };
    this.bar.replaceChildren(...readings.map(button));
  }
}
