// A text field with marked words. It stays a real field, so input methods and screen readers work.

import { History, historyKey } from "./history.js";
import { t } from "./language.js";
import { closeMenu, focusMenu, isMenuOpen, openMenu } from "./menu.js";
import { element } from "./page.js";

/** Where two texts differ: `start`, and the `end` in the old one. `caret` settles it among repeated letters. */
function difference(old, text, caret) {
  let [start, tail] = [0, 0];
  const shorter = Math.min(old.length, text.length);
  while (tail < Math.min(shorter, text.length - caret) && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  while (start < shorter - tail && old[start] === text[start]) start++;
  return { start, end: old.length - tail };
}

/** Makes a keystroke part of the one before, so that a typed word or a run of deletions is undone at once. */
function merged(last, step) {
  if (!last?.typed || !step.typed) return false;
  const [from, to] = [step.start - last.start, step.start + step.removed.length - last.start];
  if (from >= 0 && to === last.inserted.length && /\S$/.test(last.inserted)) {
    last.inserted = last.inserted.slice(0, from) + step.inserted;
  } else if (to === 0 && !last.inserted && !step.inserted) {
    Object.assign(last, { start: step.start, removed: step.removed + last.removed });
  } else return false;
  return true;
}

export class Editor {
  /**
   * Each has a `start` and an `end`, follows its text, and is dropped when that is edited. One with a `kind`
   * is drawn in that class; one with `choices` has a menu of `{label, action}`, titled by the message `title`.
   */
  marks = new Set();
  /** Its own, since the browser's forgets what a script writes while the focus is elsewhere. */
  history = new History();
  /** Whether the input event under way comes from `replace` and not from the user. */
  replacing = false;
  /** Called when the marks may have changed. */
  onMarks = () => {};
  #copy;
  #pointer;
  #known;
  #frame;
  #change;
  #composing = false;

  /** Marks are drawn only if the field is in an element of the class `editor`. */
  constructor(area) {
    this.area = area;
    this.#known = area.value;
    area.spellcheck = false;
    area.setSelectionRange(area.value.length, area.value.length);
    if (area.parentElement.matches(".editor")) {
      area.before((this.#copy = element("div", { className: "copy", lang: "si", ariaHidden: "true" })));
      area.addEventListener("scroll", () => (area.scrollTop = 0));
    }
    area.addEventListener("input", (event) => this.#edited(event));
    area.addEventListener("click", () => area.selectionStart === area.selectionEnd && this.#offer(this.#atCaret()));
    area.addEventListener("keydown", (event) => this.#key(event));
    area.addEventListener("beforeinput", (event) => {
      this.#travel(event, { historyUndo: "undo", historyRedo: "redo" }[event.inputType]);
    });
    area.addEventListener("compositionstart", () => (this.#composing = true));
    area.addEventListener("compositionend", () => (this.#composing = false));
    area.addEventListener("blur", () => this.#pointer && this.#drawSoon());
    this.#draw();
  }

  get text() {
    return this.area.value;
  }

  /** Begins afresh with another text. */
  reset(text) {
    this.#known = this.area.value = text;
    this.history = new History();
    this.marks.clear();
    this.#draw();
  }

  mark(mark) {
    this.marks.add(mark);
    this.#drawSoon();
    this.onMarks();
    return mark;
  }

  unmark(unwanted) {
    for (const mark of this.marks) if (unwanted(mark)) this.marks.delete(mark);
    this.#drawSoon();
    this.onMarks();
  }

  /** Whether to show where the caret is even while the focus is elsewhere. */
  pointAtCaret(wanted) {
    this.#pointer?.remove();
    this.#pointer = wanted ? element("span", { className: "caret" }) : null;
    if (wanted) this.area.after(this.#pointer);
    this.#drawSoon();
  }

  /** Changing the text under an input method would break the word that it is making. */
  async settled() {
    while (this.#composing) await new Promise((resolve) => setTimeout(resolve, 50));
  }

  /** Puts `text` in place of a range, as one step to undo, and leaves the user's selection where it was. */
  replace({ start, end }, text, { recorded = true } = {}) {
    const { area } = this;
    const moved = (place) => (place >= end ? place + text.length - (end - start) : Math.min(place, start));
    const selection = [area.selectionStart, area.selectionEnd].map(moved);
    [this.replacing, this.#change] = [true, { start, end, recorded }];
    area.setRangeText(text, start, end);
    area.setSelectionRange(...selection);
    area.dispatchEvent(new Event("input"));
    [this.replacing, this.#change] = [false, undefined];
  }

  undo() {
    const step = this.history.undo();
    if (step) this.#restore(step, step.inserted, step.removed);
  }

  redo() {
    const step = this.history.redo();
    if (step) this.#restore(step, step.removed, step.inserted);
  }

  /** The marks that were lost with a text come back with it. */
  #restore(step, present, wanted) {
    const [{ start, marks }, end] = [step, step.start + present.length];
    step.marks = [...this.marks].filter((mark) => mark.choices && mark.start < end && mark.end > start);
    this.replace({ start, end }, wanted, { recorded: false });
    for (const mark of marks) this.mark(mark);
    this.area.setSelectionRange(start + wanted.length, start + wanted.length);
  }

  #travel(event, way) {
    if (!way) return;
    event.preventDefault();
    this[way]();
  }

  #edited({ inputType = "" }) {
    const [old, { text }] = [this.#known, this];
    const { start, end, recorded = true } = this.#change ?? difference(old, text, this.area.selectionEnd);
    const [growth, marks] = [text.length - old.length, []];
    this.#known = text;
    for (const mark of this.marks) {
      if (mark.start >= end) Object.assign(mark, { start: mark.start + growth, end: mark.end + growth });
      else if (mark.end > start && this.marks.delete(mark) && mark.choices) marks.push(mark);
    }
    const typed = /^(insertText|insertCompositionText|insertLineBreak|deleteContent)/.test(inputType);
    const step = { start, removed: old.slice(start, end), inserted: text.slice(start, end + growth), marks, typed };
    if (recorded && old !== text && (marks.length || !merged(this.history.last, step))) this.history.add(step);
    this.onMarks();
    if (this.replacing) return this.#drawSoon();
    closeMenu();
    this.#draw();
  }

  #sorted(wanted) {
    return [...this.marks].filter(wanted).sort((a, b) => a.start - b.start);
  }

  #drawSoon() {
    this.#frame ??= requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = null;
    if (!this.#copy) return;
    const [pieces, text] = [new DocumentFragment(), this.text];
    let done = 0;
    for (const mark of this.#sorted((mark) => mark.kind)) {
      if (mark.start < done) continue;
      pieces.append(text.slice(done, mark.start));
      pieces.append(element("span", { className: mark.kind }, text.slice(mark.start, mark.end)));
      done = mark.end;
    }
    this.#copy.replaceChildren(pieces, `${text.slice(done)}\n`);
    if (!this.#pointer) return;
    const [box, frame] = [this.#box(this.area.selectionEnd), this.area.getBoundingClientRect()];
    Object.assign(this.#pointer.style, { top: `${box.top - frame.top}px`, left: `${box.left - frame.left}px` });
  }

  #atCaret() {
    const caret = this.area.selectionStart;
    const here = this.#sorted((mark) => mark.choices && mark.start <= caret && caret <= mark.end);
    return here.find((mark) => mark.kind) ?? here[0];
  }

  #key(event) {
    if (event.isComposing) return;
    this.#travel(event, historyKey(event));
    let mark;
    if (event.key === "F8") {
      const [marks, caret] = [this.#sorted((mark) => mark.kind), this.area.selectionStart];
      mark = marks.find((mark) => mark.end > caret) ?? marks[0];
      if (mark) this.area.setSelectionRange(mark.end, mark.end);
    } else if (event.key === "ArrowDown" && (event.altKey || isMenuOpen())) {
      mark = this.#atCaret();
    } else {
      if (event.key === "Escape" && isMenuOpen()) event.preventDefault();
      closeMenu();
    }
    if (!mark) return;
    event.preventDefault();
    const { top, bottom } = this.#box(mark.start);
    if (top < 0 || bottom > innerHeight) scrollBy(0, top - innerHeight / 2);
    this.#offer(mark);
    focusMenu();
  }

  #box(place) {
    if (!this.#copy) return this.area.getBoundingClientRect();
    if (this.#frame) this.#draw();
    place = Math.min(place, this.text.length);
    const nodes = document.createTreeWalker(this.#copy, NodeFilter.SHOW_TEXT);
    while (nodes.nextNode().length <= place) place -= nodes.currentNode.length;
    const range = new Range();
    range.setStart(nodes.currentNode, place);
    range.setEnd(nodes.currentNode, place + 1);
    return range.getBoundingClientRect();
  }

  /** After a click the focus stays in the text, since the user may only have wanted to type there. */
  #offer(mark) {
    if (!mark) return closeMenu();
    const word = this.text.slice(mark.start, mark.end);
    const choices = mark.choices.map(({ label, action }) => ({
      label,
      action: () => this.text.slice(mark.start, mark.end) === word && action(mark),
    }));
    const [box, onKey] = [() => this.#box(mark.start), (event) => this.#key(event)];
    openMenu({ title: t(mark.title, { word }), choices, box, owner: this.area, onKey });
  }
}
