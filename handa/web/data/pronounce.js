// Pronounce: how a word is said and why, the user's corrections, and lexicons to download.

import { ask, request, warningsOf } from "./api.js";
import { speak } from "./audio.js";
import { Editor } from "./editor.js";
import { joined, put, sentence, t, told } from "./language.js";
import { $, Note, download, element, required } from "./page.js";
import { Singlish } from "./singlish.js";
import { keep } from "./storage.js";

const [note, lexiconNote] = [new Note("pronounce-note"), new Note("lexicon-note")];
const phones = $("phones");
let word;
const wordTyping = new Singlish(new Editor(keep($("word"))), $("word-candidates"), note, () => {
  $("look-up").requestSubmit();
});
const textTyping = new Singlish(new Editor(keep($("lexicon-text"))), $("lexicon-candidates"), lexiconNote);

const key = (text, onclick) => element("button", { type: "button", className: "ipa", translate: false, onclick }, text);

function insert(phone) {
  const { value, selectionStart, selectionEnd } = phones;
  const before = `${value.slice(0, selectionStart).trim()} ${phone}`.trim();
  phones.value = `${before} ${value.slice(selectionEnd).trim()}`.trim();
  phones.setSelectionRange(before.length, before.length);
}

function ruleItem(step) {
  const result = element("span", { className: "ipa", translate: false }, step.phones);
  return element("li", {}, element("span", { text: told(step.rule) }), result);
}

async function lookUp(wanted) {
  const said = await ask("POST", "pronunciation", { word: wanted });
  word = said.word;
  phones.value = said.phones;
  const fields = { ...said, source: told(said.source) };
  for (const field of $("said").querySelectorAll("[data-field]")) put(field, { text: fields[field.dataset.field] });
  $("rules").replaceChildren(...said.rules.map(ruleItem));
  const others = said.guesses.filter((guess) => guess !== said.phones);
  const guesses = others.map((guess) => key(guess, () => (phones.value = guess)));
  $("guesses").replaceChildren(element("span", { className: "hint", text: t("pronounce.perhaps") }), ...guesses);
  $("guesses").hidden = !others.length;
  $("inventory").replaceChildren(...said.inventory.map((phone) => key(phone, () => insert(phone))));
  $("said").hidden = false;
}

$("look-up").onsubmit = note.handler(async () => {
  required($("word"), t("pronounce.word_needed"));
  note.say(t("pronounce.looking"));
  $("said").hidden = true;
  await wordTyping.finish();
  await lookUp($("word").value);
  note.say();
});

const typedPhones = () => required(phones, t("pronounce.phones_needed"));
$("hear").onclick = note.handler(() => speak({ phones: typedPhones() }, note));

$("correct").onsubmit = note.handler(async () => {
  const { file } = await ask("POST", "lexicon/entries", { word, phones: typedPhones() });
  await lookUp(word);
  note.say(t("pronounce.saved", { file }), "good");
});

for (const button of $("exports").children) {
  button.onclick = lexiconNote.handler(async () => {
    await textTyping.finish();
    const text = required($("lexicon-text"), t("lexicon.text_needed"));
    lexiconNote.say(t("lexicon.making"));
    const response = await request("POST", "lexicon/export", { text, format: button.dataset.format });
    const [, name] = response.headers.get("Content-Disposition").split('"');
    download(await response.blob(), name);
    lexiconNote.say(joined([t("text.downloaded", { name }), ...warningsOf(response).map(sentence)]), "good");
  });
}
