// Teach it my voice: read the prompts, and the model adapts.

import { ask, follow } from "./api.js";
import { Recorder } from "./audio.js";
import { Problem, joined, sentence, t } from "./language.js";
import { $, Note, label } from "./page.js";

const [note, adaptNote] = [new Note("teach-note"), new Note("adapt-note")];
let profile = { takes: 0, prompts: [], job: {} };
let [prompts, place] = [[], 0];

const recorder = new Recorder($("teach-record"), $("teach-level"), note, {
  onChange: draw,
  async onTake(take) {
    profile = await ask("POST", `profile/takes?text=${encodeURIComponent(prompts[place])}`, take);
    note.say(t("take.saved"), "good");
    advance();
  },
});

function draw() {
  if (place >= prompts.length) [prompts, place] = [profile.prompts, 0];
  const adapting = profile.job.state === "running";
  label("teach-count", prompts.length ? t("take.place", { number: place + 1, total: prompts.length }) : "");
  $("teach-prompt").textContent = prompts[place] ?? "";
  if (!recorder.busy) label("teach-record", t("take.record"));
  $("teach-record").disabled = adapting || !prompts.length;
  $("teach-skip").disabled = adapting || recorder.busy;
  $("adapt").disabled = $("forget").disabled = adapting || recorder.busy || !profile.takes;
  const model = t(profile.adapted ? "teach.own_model" : "teach.bundled_model");
  label("profile", t("teach.readings", { count: profile.takes, model }));
}

function advance() {
  if (++place === prompts.length && profile.takes) adapt();
  draw();
}

const watch = adaptNote.handler(async () => {
  const status = async () => (profile = await ask("GET", "profile")).job;
  const job = await follow(status, $("adapt-progress"), () => {
    adaptNote.say(t("teach.adapting"));
    draw();
  });
  draw();
  if (job.state === "failed") throw new Problem(sentence(job.error));
  const done = [t("teach.done"), ...(job.warnings ?? []).map(sentence)];
  adaptNote.say(job.state === "done" ? joined(done) : "", "good");
});

const adapt = adaptNote.handler(async () => {
  profile = await ask("POST", "profile/adapt");
  await watch();
});

$("teach-skip").onclick = advance;
$("adapt").onclick = adapt;
$("forget").onclick = adaptNote.handler(async () => {
  if (!confirm(t("teach.forget_question", { count: profile.takes }))) return;
  [profile, prompts] = [await ask("DELETE", "profile"), []];
  adaptNote.say(t("teach.forgotten"));
  draw();
});

export const show = watch;
export const hide = () => recorder.finish();
