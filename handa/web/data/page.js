// What every tab does to the page. Text only ever goes in as text, never as markup.

import { Message, Problem, put, t } from "./language.js";

export const $ = (id) => document.getElementById(id);

/** A property may be a message, and `text` is the element's own. */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (value instanceof Message) put(made, { [name]: value });
    else made[name === "text" ? "textContent" : name] = value;
  }
  made.append(...children);
  return made;
}

export const label = (id, text) => put($(id), { text });

/** What to tell the user of any error. */
export const explained = (error) => error.said ?? t("page.failed", { said: error.message });

/** A field's value, which must not be blank. */
export function required(field, complaint) {
  if (field.value.trim() && field.checkValidity()) return field.value;
  field.focus();
  throw new Problem(complaint);
}

/** `1:05`, or `1:02:05`. */
export function clock(seconds) {
  const [hours, minutes, rest] = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const two = (number) => String(number).padStart(2, "0");
  return `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(rest)}`;
}

/** A line on which a part of the page says what happened. */
export class Note {
  constructor(id) {
    this.line = $(id);
  }

  say(text = "", tone = "") {
    this.line.className = `note ${tone}`;
    delete this.line.dataset.unreachable;
    put(this.line, { text });
  }

  fail(error) {
    if (error.name === "AbortError") return;
    this.say(explained(error), "error");
    if (error.unreachable) this.line.dataset.unreachable = true; // cleared when the server is back
  }

  /** An event handler whose failure is explained here. It ignores a second event while it is busy. */
  handler(action) {
    let busy = false;
    return async (event) => {
      if (event?.type === "submit") event.preventDefault();
      if (busy) return;
      busy = true;
      try {
        await action(event);
      } catch (error) {
        this.fail(error);
      } finally {
        busy = false;
      }
    };
  }
}

/** Runs `action` once things have been quiet for `delay` ms, and never twice at once. */
export function debounced(action, delay) {
  let timer, running, again;
  async function run() {
    again = running;
    if (running) return;
    running = true;
    try {
      await action();
    } finally {
      running = false;
      if (again) run();
    }
  }
  return () => {
    clearTimeout(timer);
    timer = setTimeout(run, delay);
  };
}

export function download(content, name) {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function copy(text, note) {
  await navigator.clipboard.writeText(text).catch(() => {
    throw new Problem(t("text.copy_refused"));
  });
  note.say(t("text.copied"), "good");
}

/** The Undo, Copy, Save and Clear buttons under an editor. */
export function textButtons(tab, editor, note) {
  const undo = $(`${tab}-undo`);
  undo.onclick = () => {
    editor.undo();
    if (undo.disabled) editor.area.focus();
  };
  editor.area.addEventListener("input", () => (undo.disabled = !editor.history.canUndo));
  $(`${tab}-copy`).onclick = note.handler(() => copy(editor.text, note));
  $(`${tab}-save`).onclick = () => download(editor.text, `${editor.area.id}.txt`);
  $(`${tab}-clear`).onclick = () => {
    editor.area.focus();
    editor.replace({ start: 0, end: editor.text.length }, "");
  };
}
