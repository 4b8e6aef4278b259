// A recording's lines. The server keeps them, and an edit stays in the browser's storage until it has arrived.

import { ask } from "./api.js";
import { History } from "./history.js";
import { StoredList } from "./storage.js";

/** How many of `spans`, which are in order, start by `time`. */
export function startedBy(spans, time) {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].start <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A line with a `text` is an edit that the server has yet to time, so its words have rough times meanwhile. */
export function wordsOf(line) {
  if (line.text === undefined) return line.words;
  const texts = line.text.split(/\s+/).filter(Boolean);
  const at = (n) => line.start + ((line.end - line.start) * n) / texts.length;
  return texts.map((text, n) => ({ text, start: at(n), end: at(n + 1), alternatives: [] }));
}

/** To tick a line is to approve its words. */
export const isDoubtful = (line, word) => word.doubtful && !line.checked;

export const textOf = (line) => line.text ?? line.words.map((word) => word.text).join(" ");

/** From a line's start to its end, and as far as added words reach beyond them. */
export function extentOf(line) {
  const spans = [line, ...line.words];
  return { start: Math.min(...spans.map((span) => span.start)), end: Math.max(...spans.map((span) => span.end)) };
}

/** The line with one word changed, or taken out if `word` is null. */
export function withWord(line, index, word) {
  const words = wordsOf(line).toSpliced(index, 1, ...(word ? [word] : []));
  return line.text === undefined ? { ...line, words } : { ...line, text: textOf({ words }) };
}

export const isLine = (line) => Number.isFinite(line?.start) && Array.isArray(line.words);

/** Fires "line", with the line as its `detail`, for each one that is new or changed. A line's `start` names it. */
export class Transcript extends EventTarget {
  lines = [];
  /** All that the server says of the recording, but for its lines. */
  about = { revision: 0 };
  history = new History();
  #unsent;
  #stored;
  #sending = Promise.resolve();

  constructor(id) {
    super();
    this.id = id;
    this.path = `transcripts/${id}`;
    this.#stored = new StoredList(`unsent.${id}`);
    this.#unsent = new Map(this.#stored.read().filter(isLine).map((line) => [line.start, line]));
    /** The line that is being typed, if any. */
    this.draft = new StoredList(`draft.${id}`);
    for (const line of this.#unsent.values()) this.#set(line);
  }

  get isSaved() {
    return !this.#unsent.size;
  }

  lineAt(start) {
    const line = this.lines[startedBy(this.lines, start) - 1];
    return line?.start === start ? line : undefined;
  }

  /** Takes in what has been recognised since the last time. */
  async refresh() {
    const { lines, warnings, ...about } = await ask("GET", `${this.path}?since=${this.about.revision}`);
    this.about = { ...about, warnings: [...new Set([...(this.about.warnings ?? []), ...warnings])] };
    for (const line of lines) if (!this.lineAt(line.start)) this.#set(line);
  }

  /** Changes or adds a line. `save` sends it. */
  edit(line) {
    const before = this.lineAt(line.start) ?? { ...line, text: undefined, words: [] };
    this.history.add({ before, after: line });
    this.#hold(line);
  }

  /** Gives the line that changed, if any. */
  undo() {
    return this.#hold(this.history.undo()?.before);
  }

  redo() {
    return this.#hold(this.history.redo()?.after);
  }

  /** Resolves once the server has every edit. */
  save() {
    return (this.#sending = this.#sending.catch(() => {}).then(() => this.#send()));
  }

  /** Clears the browser's storage of a recording that is gone. */
  forget() {
    this.#unsent.clear();
    for (const stored of [this.#stored, this.draft]) stored.write([]);
  }

  async #send() {
    let refusal;
    for (const line of [...this.#unsent.values()]) {
      try {
        const timed = await ask("PUT", `${this.path}/lines`, line);
        if (this.#unsent.get(line.start) !== line) continue;
        this.#unsent.delete(line.start);
        this.#stored.write([...this.#unsent.values()]);
        if (line.text !== undefined) this.#set(timed);
      } catch (error) {
        if (error.unreachable) throw error;
        refusal = error; // which must not hold up the other lines
      }
    }
    if (refusal) throw refusal;
  }

  #hold(line) {
    if (!line) return;
    this.#stored.write([...this.#unsent.set(line.start, line).values()]);
    this.#set(line);
    return line;
  }

  #set(line) {
    const replaced = this.lineAt(line.start) ? 1 : 0;
    this.lines.splice(startedBy(this.lines, line.start) - replaced, replaced, line);
    this.dispatchEvent(new CustomEvent("line", { detail: line }));
  }
}
