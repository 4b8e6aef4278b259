// The page's words, all from messages.tsv. A message is worded when it is shown, and again at each switch.

import { recall, remember } from "./storage.js";

const unquoted = (cell) => (/^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell);
const [[, ...languages], ...rows] = (await (await fetch("messages.tsv")).text())
  .split(/\r?\n/)
  .map((row) => row.split("\t").map(unquoted))
  .filter(([key]) => key && !key.startsWith("#"));
const catalogue = new Map(rows.map(([key, ...wordings]) => [key, wordings]));
const PLACEHOLDER = /\{(\w+)\}/;

const wanted = [recall("language"), ...navigator.languages.map((tag) => tag.split("-")[0].toLowerCase())];
let language = wanted.find((code) => languages.includes(code)) ?? languages[0];

const wording = (key, code = language) => catalogue.get(key)[languages.indexOf(code)] || catalogue.get(key)[0];

export class Message {
  /** `parts` gives strings, nodes and other messages. */
  constructor(parts) {
    this.parts = () => parts().flatMap((part) => (part instanceof Message ? part.parts() : [part]));
  }

  toString() {
    return this.parts().join("");
  }
}

const filled = (pattern, values) => pattern.split(PLACEHOLDER).map((part, n) => (n % 2 ? values[part] : part));

/** The catalogue's message. With a `count` of 1, it is the row `key.one` if there is one. */
export function t(key, values = {}) {
  const row = values.count === 1 && catalogue.has(`${key}.one`) ? `${key}.one` : key;
  return new Message(() => filled(wording(row), values));
}

/** Messages on a line each. Empty ones are left out. */
export function joined(messages) {
  return new Message(() => messages.filter(Boolean).flatMap((message, n) => (n ? ["\n", message] : [message])));
}

// The server speaks English. A `server.` row's English is a pattern of what it says; the closest is tried first.
const fixedLength = (key) => filled(wording(key, languages[0]), {}).join("").length;
const patterns = [...catalogue.keys()]
  .filter((key) => key.startsWith("server."))
  .sort((a, b) => fixedLength(b) - fixedLength(a))
  .map((key) => {
    const parts = wording(key, languages[0]).split(PLACEHOLDER);
    const source = parts.map((part, n) => (n % 2 ? `(?<${part}>.+?)` : part.replace(/[^\w\s]/g, "\\$&")));
    return [key, new RegExp(`^${source.join("")}$`)];
  });

function translated(said, otherwise = t("page.untranslated", { said })) {
  for (const [key, pattern] of patterns) {
    const found = pattern.exec(said);
    if (!found) continue;
    const values = { ...found.groups };
    if (values.cause) values.cause = translated(values.cause);
    if (values.subject) values.subject = translated(values.subject, values.subject);
    return t(key, values);
  }
  return otherwise;
}

/** Something that the server said, in the page's language. */
export function told(said) {
  const lines = () => joined(said.split("\n").map((line) => translated(line.trim())));
  return new Message(() => [language === languages[0] ? said : lines()]);
}

/** The same as a sentence, since the server's messages are worded for a terminal. */
export function sentence(said) {
  return new Message(() => {
    const text = String(told(said));
    const begun = language === languages[0] ? text.replace(/^[a-z](?=[a-z]*[ ,])/, (c) => c.toUpperCase()) : text;
    return [/[.?!]$/.test(begun) ? begun : `${begun}.`];
  });
}

/** An error for the user to read. */
export class Problem extends Error {
  constructor(said, details = {}) {
    super(String(said));
    Object.assign(this, { said }, details);
  }
}

const shown = new WeakMap();

function render(node, { text, ...properties }) {
  for (const [name, message] of Object.entries(properties)) node[name] = String(message);
  if (text === undefined) return;
  const parts = text instanceof Message ? text.parts() : [text];
  // A live region is announced whenever it is written to.
  if (parts.some((part) => part instanceof Node) || node.textContent !== parts.join("")) {
    node.replaceChildren(...parts);
  }
}

/** Gives a node its `text`, or properties such as `title`, from messages or the user's own strings. */
export function put(node, messages) {
  shown.set(node, { ...shown.get(node), ...messages });
  node.dataset.worded = "";
  render(node, messages);
  return node;
}

/** The language that the switch leads to, with its own name for itself. */
export function otherLanguage() {
  const code = languages[(languages.indexOf(language) + 1) % languages.length];
  return { code, name: wording("page.language_name", code) };
}

export function switchLanguage() {
  remember("language", (document.documentElement.lang = language = otherLanguage().code));
  for (const node of document.querySelectorAll("[data-worded]")) render(node, shown.get(node));
}

// In the HTML, data-text and its fellows name messages, and a child with data-slot fills that placeholder.
for (const attribute of ["text", "label", "title", "placeholder"]) {
  const property = attribute === "label" ? "ariaLabel" : attribute;
  for (const node of document.querySelectorAll(`[data-${attribute}]`)) {
    const slots = Object.fromEntries([...node.children].map((child) => [child.dataset.slot, child]));
    put(node, { [property]: t(node.dataset[attribute], slots) });
  }
}
document.documentElement.lang = language;
