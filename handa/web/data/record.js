// Record a voice: one prompt at a time, then build it and hear it.

import { ask, follow, limits, request } from "./api.js";
import { Recorder, drawWaveform, play, speak } from "./audio.js";
import { Problem, joined, sentence, t, told } from "./language.js";
import { $, Note, label, required } from "./page.js";
import { keep, recall, remember } from "./storage.js";

const [note, buildNote, beginNote] = ["booth", "build", "begin"].map((part) => new Note(`${part}-note`));
/** The voice being recorded, the place of the prompt on show, and the take that Replay plays. */
let voice, place, take;
/** A take that the server could not be given. It is sent when the server is back. */
let unsent;

const recorder = new Recorder($("booth-record"), $("booth-level"), note, { onTake: save, onChange: draw });
const takePath = () => `voices/${voice.id}/takes/${place + 1}`;
const isGood = (prompt) => prompt.take === "good";

function draw() {
  const [{ prompts }, { busy }] = [voice, recorder];
  const [prompt, good] = [prompts[place], prompts.filter(isGood).length];
  const total = prompts.length;
  label("booth-count", t(isGood(prompt) ? "booth.place_recorded" : "take.place", { number: place + 1, total }));
  if ($("booth-prompt").textContent !== prompt.text) $("booth-prompt").textContent = prompt.text;
  $("recorded").value = good / prompts.length;
  label("recorded-count", t("booth.recorded", { good, total }));
  if (!busy) label("booth-record", t(prompt.take ? "take.retake" : "take.record"));
  $("replay").disabled = busy || !take;
  $("voice").disabled = busy || Boolean(unsent);
  $("previous").disabled = $("voice").disabled || place === 0;
  $("next").disabled = $("voice").disabled || place === prompts.length - 1;
}

function showTake(sound, faulty) {
  take = sound;
  $("waveform").classList.toggle("faulty", Boolean(faulty));
  draw();
  return drawWaveform($("waveform"), sound);
}

const warning = (problem) => t("booth.unusable", { problem: told(problem) });

async function save(sound) {
  const prompt = voice.prompts[place];
  let problem;
  try {
    unsent = null;
    ({ problem } = await ask("PUT", takePath(), sound));
  } catch (error) {
    if (!error.unreachable) throw error;
    unsent = sound;
    note.say(t("booth.unsent"), "error");
    return showTake(sound, true);
  }
  if (!problem) note.say(t("take.saved"), "good");
  else note.say(joined([warning(problem), isGood(prompt) && t("booth.earlier_kept")]), "error");
  if (!isGood(prompt)) Object.assign(prompt, { take: problem ? "faulty" : "good", problem });
  await showTake(sound, problem);
}

async function goTo(wanted) {
  const prompt = voice.prompts[(place = wanted)];
  note.say(prompt.problem ? warning(prompt.problem) : "", "error");
  await showTake(null);
  if (!prompt.take) return;
  const sound = await (await request("GET", takePath())).blob();
  if (voice.prompts[place] === prompt) await showTake(sound, !isGood(prompt));
}

const move = (wanted) => goTo(wanted).catch((error) => note.fail(error));

function nextNeeded(after) {
  const later = voice.prompts.findIndex((prompt, n) => n > after && !isGood(prompt));
  return later >= 0 ? later : voice.prompts.findIndex((prompt) => !isGood(prompt));
}

async function open(id) {
  voice = await ask("GET", `voices/${id}`);
  remember("voice", ($("voice").value = id));
  $("corpus").textContent = voice.corpus;
  $("booth").hidden = $("building").hidden = false;
  $("audition").hidden = !voice.voice;
  await goTo(Math.max(nextNeeded(-1), 0));
  watch();
}

async function list(wanted) {
  const { voices, warnings } = await ask("GET", "voices");
  beginNote.say(joined(warnings.map(sentence)), "error");
  $("voice").replaceChildren(...voices.map((one) => new Option(one.label, one.id)));
  $("new-voice").open = !voices.length;
  if (voices.length) await open((voices.find(({ id }) => id === wanted) ?? voices.at(-1)).id);
}

const watch = buildNote.handler(async () => {
  const showRunning = (running) => ([$("build").hidden, $("build-stop").hidden] = [running, !running]);
  const job = await follow(
    () => ask("GET", `voices/${voice.id}/build`),
    $("build-progress"),
    ({ stage }) => {
      showRunning(true);
      buildNote.say(t("build.stage", { stage: told(stage) }));
    },
  ).finally(() => showRunning(false));
  $("report").hidden = job.state !== "done";
  if (job.state === "failed") throw new Problem(sentence(job.error));
  if (job.state !== "done") return buildNote.say();
  buildNote.say(joined([t("build.done"), ...job.warnings.slice(0, 3).map(sentence)]), "good");
  $("report").lastChild.textContent = job.report;
  $("audition").hidden = false;
});

$("previous").onclick = () => move(place - 1);
$("next").onclick = () => move(place + 1);
$("replay").onclick = () => play(take).catch((error) => note.fail(error));
$("voice").onchange = note.handler(() => open(Number($("voice").value)));
$("build").onclick = buildNote.handler(async () => {
  await ask("POST", `voices/${voice.id}/build`);
  watch();
});
$("build-stop").onclick = buildNote.handler(() => ask("DELETE", `voices/${voice.id}/build`));
$("audition").onsubmit = buildNote.handler(() => {
  return speak({ text: required($("audition-text"), t("write.nothing_to_read")), voice: voice.id }, buildNote);
});
$("audition-text").value = t("build.sample");

keep($("prompt-text"));
$("begin").onsubmit = beginNote.handler(async () => {
  if (recorder.busy || unsent) throw new Problem(t("begin.take_first"));
  const name = required($("voice-label"), t("begin.name_needed"));
  const count = Number(required($("prompt-count"), t("begin.count_needed", { most: limits.prompts })));
  beginNote.say(t("begin.choosing"));
  const { id, warnings } = await ask("POST", "voices", { label: name, text: $("prompt-text").value, count });
  await list(id);
  beginNote.say(joined(warnings.map(sentence)));
  $("booth-record").focus();
});

document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("input, textarea, select");
  if ($("record").hidden || !voice || typing || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  // By the key's place, since the layout may be Sinhala.
  if (event.code === "KeyR") $("booth-record").click();
  if (event.code === "KeyP") $("replay").click();
  if (event.code === "KeyN" && !$("voice").disabled) {
    if (nextNeeded(place) >= 0) move(nextNeeded(place));
    else note.say(t("booth.complete"), "good");
  }
});
addEventListener("beforeunload", (event) => (unsent || recorder.busy) && event.preventDefault());

export const show = beginNote.handler(async () => {
  $("prompt-count").max = limits.prompts;
  if (unsent) await save(unsent);
  else if (!recorder.busy) await list(Number(recall("voice")));
});
export const hide = () => recorder.finish();
