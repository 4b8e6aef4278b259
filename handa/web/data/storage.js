// What the browser keeps. It may refuse storage or run out of it; the page then works on, and says so.

/** Fires "refused" when something could not be kept. */
export const storage = new EventTarget();

export function recall(key) {
  try {
    return localStorage.getItem(`handa.${key}`);
  } catch {
    return null;
  }
}

/** A null `value` removes the key. */
export function remember(key, value) {
  try {
    if (value === null) localStorage.removeItem(`handa.${key}`);
    else localStorage.setItem(`handa.${key}`, value);
  } catch {
    if (value !== null) storage.dispatchEvent(new Event("refused"));
  }
}

/** Makes a field's value outlive a reload. It is stored as it is, with no format around it. */
export function keep(field) {
  const box = field.type === "checkbox";
  const kept = recall(field.id);
  if (kept !== null) Object.assign(field, box ? { checked: kept === "true" } : { value: kept });
  field.addEventListener("input", () => remember(field.id, box ? field.checked : field.value));
  return field;
}

const FORMAT = 1;

/** A list, stored as `{format, items}`. One that a later release wrote is neither read nor overwritten. */
export class StoredList {
  constructor(key) {
    this.key = key;
  }

  #stored() {
    try {
      return JSON.parse(recall(this.key)) ?? {};
    } catch {
      return {};
    }
  }

  read() {
    const { format, items } = this.#stored();
    return format === FORMAT && Array.isArray(items) ? items : [];
  }

  write(items) {
    if (this.#stored().format > FORMAT) return;
    remember(this.key, items.length ? JSON.stringify({ format: FORMAT, items }) : null);
  }
}
