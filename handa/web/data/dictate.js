// Dictate: live speech into an editable text, at its caret.

import { ask, connect } from "./api.js";
import { openMicrophone } from "./audio.js";
import { Editor } from "./editor.js";
import { sentence, t } from "./language.js";
import { $, Note, debounced, explained, label, textButtons } from "./page.js";
import { Singlish } from "./singlish.js";
import { StoredList, keep } from "./storage.js";

const editor = new Editor(keep($("dictated")));
const note = new Note("dictate-note");
const lines = keep($("lines"));
const settings = [keep($("punctuation")), keep($("digits"))];
const style = () => settings.map((box) => `${box.id}=${box.checked}`).join("&");
new Singlish(editor, $("dictate-candidates"), note);
textButtons("dictate", editor, note);

function markDoubt({ start, text, alternatives }) {
  const choices = alternatives.map((label) => ({ label, action: (mark) => editor.replace(mark, label) }));
  choices.push({ label: t("doubt.keep"), action: (mark) => editor.unmark((other) => other === mark) });
  editor.mark({ start, end: start + text.length, text, alternatives, kind: "doubt", title: "doubt.title", choices });
}

const doubts = new StoredList("dictated-doubts");
for (const doubt of doubts.read()) {
  if (doubt?.text && Array.isArray(doubt.alternatives) && editor.text.startsWith(doubt.text, doubt.start)) markDoubt(doubt);
}

function keepDoubts() {
  const marks = [...editor.marks].filter((mark) => mark.kind === "doubt");
  doubts.write(marks.map(({ start, text, alternatives }) => ({ start, text, alternatives })));
}
editor.onMarks = debounced(keepDoubts, 200);

const [CLINGS_LEFT, CLINGS_RIGHT] = [/^(?:$|\s|[.,?!;:…\p{Pe}\p{Pf}])/u, /(?:^|\s|[\p{Ps}\p{Pi}])$/u];

/** Writes an utterance as if it had been typed: in place of the selection, and spaced from its neighbours. */
function land(phrase) {
  if (!phrase.text) return;
  const { selectionStart: start, selectionEnd: end } = editor.area;
  const [before, after] = [editor.text.slice(0, start).slice(-1), editor.text.slice(end, end + 1)];
  const separator = lines.checked && ["", "\n"].includes(after) ? "\n" : " ";
  const lead = CLINGS_RIGHT.test(before) || CLINGS_LEFT.test(phrase.text) ? "" : separator;
  const trail = CLINGS_RIGHT.test(phrase.text) || CLINGS_LEFT.test(after) ? "" : " ";
  editor.replace({ start, end }, lead + phrase.text + trail);
  const caret = start + lead.length + phrase.text.length;
  editor.area.setSelectionRange(caret, caret);
  let place = start;
  for (const word of phrase.words) {
    const text = word.text.trim();
    place = editor.text.indexOf(text, place);
    if (word.doubtful) markDoubt({ start: place, text, alternatives: word.alternatives.map((one) => one.trim()) });
    place += text.length;
  }
}

/** Keeps the words of an utterance that will never be finished. */
function landPartial() {
  land({ text: $("partial").textContent, words: [] });
  showPartial();
}

addEventListener("pagehide", () => {
  landPartial();
  keepDoubts();
});

function showPartial({ text = "", tags = "" } = {}) {
  $("partial").textContent = text;
  $("partial-tags").textContent = tags;
}

const refreshTags = debounced(async () => {
  if (!$("show-tags").checked) return;
  label("tags", await ask("POST", "tags", { text: editor.text }).then((answer) => answer.tags, explained));
}, 150);

export function show() {
  $("tags").hidden = $("partial-tags").hidden = !$("show-tags").checked;
  refreshTags();
}

keep($("show-tags")).onchange = show;
editor.area.addEventListener("input", refreshTags);

/** The dictation under way, if any. */
let live;

function showListening(listening) {
  label("listen", t(listening ? "action.stop" : "dictate.start"));
  editor.pointAtCaret(listening);
  $("listen").classList.toggle("live", listening);
  for (const box of settings) box.disabled = listening;
}

async function start() {
  let socket, ended;
  const early = [];
  function send(data) {
    if (!socket || socket.readyState === WebSocket.CONNECTING) early.push(data);
    else if (socket.readyState === WebSocket.OPEN) socket.send(data);
  }
  const microphone = await openMicrophone($("dictate-level"), send, () => stop(t("microphone.lost")));
  socket = new WebSocket(`ws://${location.host}/api/dictation?rate=${microphone.rate}&${style()}`);
  live = { microphone, send };
  showListening(true);
  note.say(t("dictate.starting"));
  socket.onopen = () => early.splice(0).forEach(send);
  socket.onmessage = ({ data }) => {
    const event = JSON.parse(data);
    if (event.type === "ready") note.say(t("dictate.listening"), "good");
    else if (event.type === "partial") showPartial(event);
    else if (event.type === "final") {
      showPartial();
      $("heard").textContent = event.text;
      editor.settled().then(() => land(event));
    } else {
      ended = true;
      const problem = event.error ? sentence(event.error) : live.problem;
      note.say(problem, problem && "error");
    }
  };
  socket.onclose = async () => {
    if (!ended) {
      note.say(t("dictate.lost"), "error");
      landPartial();
      connect();
    }
    showPartial();
    await microphone.close();
    live = null;
    showListening(false);
  };
}

async function stop(problem) {
  if (!live || live.stopping) return;
  const { microphone, send } = Object.assign(live, { stopping: true, problem });
  note.say(t("dictate.finishing"));
  await microphone.close();
  send("end");
}

$("listen").onclick = note.handler(() => (live ? stop() : start()));
export const hide = () => stop();
