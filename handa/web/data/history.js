// Undo and redo.

const LONGEST = 1000;

export class History {
  #done = [];
  #undone = [];

  get canUndo() {
    return this.#done.length > 0;
  }

  get canRedo() {
    return this.#undone.length > 0;
  }

  /** The step that a new one may be merged into. */
  get last() {
    return this.canRedo ? undefined : this.#done.at(-1);
  }

  add(step) {
    this.#undone = [];
    if (this.#done.push(step) > LONGEST) this.#done.shift();
  }

  /** The step to take back, if any. */
  undo() {
    if (this.canUndo) return this.#undone[this.#undone.push(this.#done.pop()) - 1];
  }

  /** The step to take again, if any. */
  redo() {
    if (this.canRedo) return this.#done[this.#done.push(this.#undone.pop()) - 1];
  }
}

/** "undo" or "redo", if that is what a key asks for. On a Sinhala layout the key is known by its place. */
export function historyKey(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const letter = /^[a-z]$/i.test(event.key) ? event.key.toLowerCase() : event.code.replace("Key", "").toLowerCase();
  if (letter === "z") return event.shiftKey ? "redo" : "undo";
  if (letter === "y" && event.ctrlKey) return "redo";
}
