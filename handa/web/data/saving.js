// A corrected transcript as files to download, and as a corpus.

import { ask, request } from "./api.js";
import { Problem, joined, t, told } from "./language.js";
import { finishTyping } from "./line-editor.js";
import { $, Note, clock, copy, download } from "./page.js";
import { keep } from "./storage.js";
import { textOf } from "./transcript.js";

const [downloadNote, corpusNote] = [new Note("download-note"), new Note("corpus-note")];
const LEFT_OUT_SHOWN = 20;
let transcript;
keep($("speaker"));
keep($("only-checked"));

function showCorpus(folder, { adapt, train }) {
  $("corpus-saved").hidden = !folder;
  $("corpus-folder").textContent = folder;
  $("adapt-command").textContent = adapt;
  $("train-command").textContent = train;
}

export function offerToSave(wanted) {
  transcript = wanted;
  downloadNote.say();
  corpusNote.say();
  showCorpus(wanted.about.corpus, wanted.about.commands);
}

/** The transcript, once the server has all of it. */
async function saved() {
  const wanted = transcript;
  await finishTyping();
  await wanted.save();
  if (!wanted.lines.some(textOf)) throw new Problem(t("save.no_words"));
  return wanted;
}

for (const button of $("downloads").querySelectorAll("[data-format]")) {
  const { format, suffix = format } = button.dataset;
  button.onclick = downloadNote.handler(async () => {
    const { path, about } = await saved();
    const name = `${about.name.replace(/(?<=.)\.[^.]*$/, "")}.${suffix}`;
    download(await (await request("GET", `${path}/text?format=${format}`)).blob(), name);
    downloadNote.say(t("text.downloaded", { name }), "good");
  });
}

$("transcript-copy").onclick = downloadNote.handler(async () => {
  await finishTyping();
  await copy(transcript.lines.map(textOf).filter(Boolean).join("\n"), downloadNote);
});

$("corpus-form").onsubmit = corpusNote.handler(async () => {
  const wanted = await saved();
  corpusNote.say(t("corpus.saving"));
  const options = { speaker: $("speaker").value, only_checked: $("only-checked").checked };
  const { folder, commands, clips, seconds, left_out: unused } = await ask("POST", `${wanted.path}/corpus`, options);
  if (wanted !== transcript) return;
  const reason = (line) => t("corpus.reason", { time: clock(line.start), reason: told(line.reason) });
  const report = [
    folder ? t("corpus.saved", { count: clips, length: clock(seconds) }) : t("corpus.none"),
    unused.length && t("corpus.left_out", { count: unused.length }),
    ...unused.slice(0, LEFT_OUT_SHOWN).map(reason),
    unused.length > LEFT_OUT_SHOWN && "…",
  ];
  corpusNote.say(joined(report), folder ? (unused.length ? "" : "good") : "error");
  if (folder) showCorpus(folder, commands);
});
