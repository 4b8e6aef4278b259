// Transcribe: the recordings that the server keeps, and how far it has recognised the one on show.

import { ask, limits } from "./api.js";
import { correct, save } from "./corrector.js";
import { Problem, joined, sentence, t } from "./language.js";
import { finishTyping } from "./line-editor.js";
import { $, Note, clock, explained } from "./page.js";
import { load, pause, redraw, unload } from "./player.js";
import { offerToSave } from "./saving.js";
import { keep, recall, remember } from "./storage.js";
import { Transcript, extentOf } from "./transcript.js";

const [fileNote, note] = [new Note("file-note"), new Note("recognition-note")];
const settings = { punctuation: keep($("file-punctuation")), digits: keep($("file-digits")) };
const BUSY = {
  waiting: t("recognition.waiting"),
  converting: t("recognition.converting"),
  recognising: t("recognition.running"),
};
const POLL = 600;
let transcript, timer;
let uploads = 0;

// One thing at a time, so that a slow answer never replaces a later one.
let turn = Promise.resolve();
const inTurn = (action) => (turn = turn.then(action).catch((error) => (transcript ? note : fileNote).fail(error)));

function drawState() {
  const [{ about, lines }, bar] = [transcript, $("file-progress")];
  const [busy, unfinished] = [BUSY[about.state], ["stopped", "failed"].includes(about.state)];
  [bar.hidden, $("file-stop").hidden, $("file-resume").hidden] = [!busy, !busy, !unfinished];
  if (about.state === "recognising" && lines.length) bar.value = extentOf(lines.at(-1)).end / about.seconds;
  else bar.removeAttribute("value");
  const problem = about.error ? sentence(about.error) : about.state === "done" && !lines.length && t("recognition.silent");
  const state = problem || busy || (unfinished && t("recognition.stopped"));
  note.say(joined([state, ...about.warnings.map(sentence)]), problem ? "error" : "");
}

async function watch() {
  clearTimeout(timer);
  if (!transcript) return;
  await transcript.refresh();
  drawState();
  if (transcript.about.playable) await load(transcript);
  redraw();
  if (BUSY[transcript.about.state] && !$("transcribe").hidden) timer = setTimeout(() => inTurn(watch), POLL);
}

async function open(id) {
  if (id !== transcript?.id) {
    await finishTyping();
    const wanted = id && new Transcript(id);
    await wanted?.refresh();
    unload();
    transcript = wanted;
    $("corrector").hidden = $("saving").hidden = !wanted;
    $("drop").classList.toggle("alone", !wanted);
    correct(wanted);
    if (wanted) offerToSave(wanted);
  }
  if (!transcript) return;
  remember("transcript", ($("recordings").value = id));
  if (!transcript.isSaved) await save();
  await watch();
}

async function list(wanted = recall("transcript")) {
  const { transcripts, warnings } = await ask("GET", "transcripts");
  if (warnings.length) fileNote.say(joined(warnings.map(sentence)), "error");
  const option = ({ id, name, seconds }) => new Option(`${name} (${clock(seconds)})`, id);
  $("recordings").replaceChildren(...transcripts.reverse().map(option));
  await open((transcripts.find(({ id }) => id === wanted) ?? transcripts[0])?.id);
}

async function upload(file) {
  if (file.size > limits.recording_bytes) throw new Problem(t("file.too_large", { most: limits.recording_bytes / 1e6 }));
  const name = [...file.name].slice(-limits.word_characters).join("");
  const query = new URLSearchParams({ name, punctuation: settings.punctuation.checked, digits: settings.digits.checked });
  await list((await ask("POST", `transcripts?${query}`, file)).id);
}

/** Has the server keep and recognise these files, and shows the last. */
export function add(files) {
  uploads++;
  inTurn(async () => {
    const refusals = [];
    for (const file of files) {
      fileNote.say(t("file.sending", { name: file.name }));
      await upload(file).catch((error) => refusals.push(t("file.refused", { name: file.name, reason: explained(error) })));
    }
    fileNote.say(joined(refusals), "error");
    uploads--;
  });
}

function recognition(method, next) {
  return () =>
    inTurn(async () => {
      await ask(method, `${transcript.path}/recognition`);
      await watch();
      $($(next).hidden ? "recordings" : next).focus();
    });
}

$("choose").onclick = () => $("file").click();
$("file").onchange = ({ target }) => {
  add([...target.files]);
  target.value = "";
};
$("recordings").onchange = ({ target: { value } }) => inTurn(() => open(value));
$("file-stop").onclick = recognition("DELETE", "file-resume");
$("file-resume").onclick = recognition("POST", "file-stop");
$("file-delete").onclick = () => {
  const doomed = transcript;
  if (!confirm(t("file.delete_question", { name: doomed.about.name }))) return;
  inTurn(async () => {
    await finishTyping();
    await ask("DELETE", doomed.path);
    doomed.forget();
    await list();
    fileNote.say(t("file.deleted", { name: doomed.about.name }));
    $("choose").focus();
  });
};
addEventListener("beforeunload", (event) => uploads && event.preventDefault());

export const show = () => inTurn(() => list());

export function hide() {
  pause();
  finishTyping();
}
