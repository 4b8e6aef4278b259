// Write: spelling, Singlish as it is typed, and reading aloud.

import { ask, limits, request, warningsOf } from "./api.js";
import { play, stopPlaying } from "./audio.js";
import { Editor } from "./editor.js";
import { joined, sentence, t } from "./language.js";
import { $, Note, debounced, element, explained, label, textButtons } from "./page.js";
import { Singlish } from "./singlish.js";
import { keep } from "./storage.js";

const editor = new Editor(keep($("written")));
const { area } = editor;
const note = new Note("write-note");
const singlish = new Singlish(editor, $("candidates"), note);
textButtons("write", editor, note);

const teach = (path, body) => ask("POST", `spelling/${path}`, body).then(check, (error) => note.fail(error));

/** Corrects this one word, and offers to make that a rule. */
function correct(mark, wrong, right) {
  editor.replace(mark, right);
  const onclick = note.handler(async () => {
    await ask("POST", "spelling/corrections", { wrong, right });
    note.say(t("write.always_corrected", { wrong, right }), "good");
    area.focus();
    check();
  });
  const button = element("button", { onclick, text: t("write.always_correct", { wrong, right }) });
  note.say(t("write.corrected_once", { button }));
}

function misspelling({ word, suggestions, offset, end }, places) {
  const choices = suggestions.map((right) => ({ label: right, action: (mark) => correct(mark, word, right) }));
  choices.push({ label: t("write.add_word"), action: () => teach("words", { word }) });
  return { start: places[offset], end: places[end], kind: "wrong", title: "write.misspelling_title", choices };
}

const check = debounced(async () => {
  const { text } = editor;
  let findings = [];
  try {
    if (text.trim()) ({ findings } = await ask("POST", "spelling", { text }));
  } catch (error) {
    label("spelling-count", t("write.unchecked", { reason: explained(error) }));
    return;
  }
  if (text !== editor.text) return;
  const places = [0]; // the server counts code points, and JavaScript counts UTF-16 units
  for (const character of text) places.push(places.at(-1) + character.length);
  editor.unmark((mark) => mark.kind === "wrong");
  for (const finding of findings) editor.mark(misspelling(finding, places));
  label("spelling-count", text.trim() && t("write.misspellings", { count: findings.length }));
}, 400);
area.addEventListener("input", check);

function selection() {
  const { selectionStart, selectionEnd } = area;
  const [start, end] = selectionStart < selectionEnd ? [selectionStart, selectionEnd] : [0, editor.text.length];
  return { start, end, typed: editor.text.slice(start, end) };
}

$("convert").onclick = () => {
  area.focus();
  singlish.convert(selection());
};

/** A text in pieces that the server will take, each ending at a line's or sentence's end if it can. */
function* pieces(text) {
  const most = Math.min(limits.spoken_characters, 400);
  while ((text = text.trim())) {
    const head = text.slice(0, most);
    const [piece] = (text.length > most && (head.match(/^.*(\n|[.?!]\s)/s) ?? head.match(/^.*\s/s))) || [head];
    yield piece;
    text = text.slice(piece.length);
  }
}

let reading;

async function readAloud(text, signal) {
  const voice = Number($("reader").value) || null;
  const notes = new Map(); // by their words, so that none is said twice
  let [heard, spoke] = [true, false];
  note.say(t("sound.making"));
  for (const piece of pieces(text)) {
    let sound;
    try {
      const response = await request("POST", "speech", { text: piece, voice }, signal);
      for (const warning of warningsOf(response)) notes.set(warning, sentence(warning));
      sound = await response.blob();
    } catch (error) {
      if (error.unreachable || signal.aborted) throw error;
      notes.set(error.message, explained(error));
    }
    if (!(await heard) || signal.aborted) return;
    spoke ||= Boolean(sound);
    note.say(joined([...notes.values()]), spoke ? "" : "error");
    if (sound) heard = play(sound); // the next piece is made meanwhile
  }
  await heard;
}

export function hide() {
  if (!reading) return;
  reading.abort();
  stopPlaying();
  note.say();
}

$("read").onclick = async () => {
  if (reading) return hide();
  const { typed } = selection();
  if (!typed.trim()) return note.say(t("write.nothing_to_read"));
  reading = new AbortController();
  label("read", t("write.stop_reading"));
  await readAloud(typed, reading.signal).catch((error) => note.fail(error));
  reading = null;
  label("read", t("write.read"));
};

export const show = note.handler(async () => {
  check();
  const { voices } = await ask("GET", "voices");
  const chosen = Number($("reader").value);
  const all = [{ id: 0, label: t("write.bundled_voice") }, ...voices.filter((voice) => voice.built)];
  const option = (voice) => element("option", { text: voice.label, value: voice.id, selected: voice.id === chosen });
  $("reader").replaceChildren(...all.map(option));
  $("reader").hidden = all.length === 1;
});
