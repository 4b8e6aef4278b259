// What the mouse and the keys do to a transcript's words.

import { historyKey } from "./history.js";
import { t } from "./language.js";
import { beginTyping, cancelTyping, finishTyping, isTyping } from "./line-editor.js";
import { closeMenu, focusMenu, isMenuOpen, openMenu } from "./menu.js";
import { $, Note, debounced, label } from "./page.js";
import { isPlaying, isPlayingOn, now, pause, playSpan, player, redraw, seek, toggle } from "./player.js";
import * as rows from "./rows.js";
import { extentOf, isDoubtful, isLine, startedBy, textOf, withWord, wordsOf } from "./transcript.js";

const [list, note] = [$("transcript"), new Note("lines-note")];
/** Seconds: the least pause that can take a line, and the longest line that is made in one. */
const [LEAST_GAP, LONGEST_LINE] = [0.5, 15];
const RETRY = 3000;
let transcript, retry;
/** The selected word: its line's `start`, its `index`, and whether it has been `visited` by the focus. */
let selected;

const selectedLine = () => transcript.lineAt(selected.start);
const lastIndex = (line) => Math.max(0, wordsOf(line).length - 1);

function select(line, index, { focus = true } = {}) {
  selected = { start: line.start, index: Math.max(0, Math.min(index, lastIndex(line))) };
  const word = rows.wordAt(line, selected.index);
  rows.makeTabStop(word);
  if (!focus) return;
  selected.visited = true;
  rows.reveal(word);
  word.focus();
}

/** Selects a word and takes the playhead there. */
function goTo(line, index) {
  if (!line) return;
  select(line, index);
  if (!isPlayingOn()) pause();
  seek((wordsOf(line)[selected.index] ?? line).start);
}

function doubts() {
  const within = (line) => wordsOf(line).flatMap((word, index) => (isDoubtful(line, word) ? [{ line, index }] : []));
  return transcript.lines.flatMap(within);
}

const drawCounts = debounced(() => {
  if (!transcript) return;
  const { lines } = transcript;
  const checked = lines.filter((line) => line.checked).length;
  const doubtful = doubts().length;
  label("line-counts", t("lines.counts", { checked, total: lines.length, doubtful }));
  $("next-doubt").disabled = !doubtful;
}, 0);

function drawUndo() {
  $("lines-undo").disabled = !transcript.history.canUndo;
  $("lines-redo").disabled = !transcript.history.canRedo;
}

function draw({ detail: line }) {
  const focus = Boolean(rows.rowOf(line)?.querySelector(".words").contains(document.activeElement));
  rows.drawLine(line, transcript.lines);
  if (!selected || selected.start === line.start) select(line, selected?.index ?? 0, { focus });
  drawCounts();
  redraw();
}

/** Sends the edits that are waiting, and says so if they must wait longer. */
export async function save() {
  clearTimeout(retry);
  if (!transcript) return;
  drawUndo();
  try {
    await transcript.save();
    note.say();
  } catch (error) {
    if (!error.unreachable) return note.fail(error);
    note.say(t("lines.unsent"), "error");
    retry = setTimeout(save, RETRY);
  }
}

function edit(line) {
  transcript.edit(line);
  save();
}

function travel(way) {
  const line = transcript[way]();
  if (!line) return;
  select(line, line.start === selected.start ? selected.index : 0);
  save();
}

function type(line, index, text) {
  closeMenu();
  if (isPlayingOn()) pause();
  if (!rows.rowOf(line)) rows.drawLine(line, transcript.lines);
  function onEnd(typed, focus) {
    const present = transcript.lineAt(line.start);
    if (typed !== undefined && typed !== (present ? textOf(present) : "")) edit({ ...(present ?? line), text: typed });
    const result = transcript.lineAt(line.start);
    if (result) return select(result, index < 0 ? Infinity : index, { focus });
    rows.removeLine(line);
    if (focus) $("play").focus();
  }
  beginTyping({ line, row: rows.rowOf(line), draft: transcript.draft, index, text, onEnd });
}

function offer(line, index) {
  const word = wordsOf(line)[index];
  if (!word) return;
  const settle = (text) => () => {
    const alternatives = [word.text, ...word.alternatives].filter((other) => other !== text);
    const settled = { ...word, text, alternatives, confidence: null, doubtful: false };
    edit(withWord(transcript.lineAt(line.start), index, settled));
  };
  const choices = [
    ...word.alternatives.map((text) => ({ label: text, action: settle(text) })),
    { label: t("doubt.type"), action: () => type(selectedLine(), index) },
    ...(word.doubtful ? [{ label: t("doubt.keep"), action: settle(word.text) }] : []),
  ];
  const [owner, title] = [rows.wordAt(line, index), t("doubt.title", { word: word.text })];
  openMenu({ title, choices, box: () => owner.getBoundingClientRect(), owner, onKey });
}

/** Plays one word. While the recording plays on, it only jumps there. */
function activate(line, index) {
  const word = wordsOf(line)[index];
  if (!word) return type(line, -1);
  select(line, index);
  if (isPlayingOn() && !isDoubtful(line, word)) seek(word.start);
  else playSpan(word);
  if (isDoubtful(line, word)) offer(line, index);
}

/** The first doubtful word after the selection, or else the first of all. */
function nextDoubt() {
  const from = selected.index + (selected.visited ? 1 : 0);
  const isAhead = ({ line, index }) => line.start > selected.start || (line.start === selected.start && index >= from);
  const next = doubts().find(isAhead) ?? doubts()[0];
  if (!next) return;
  activate(next.line, next.index);
  focusMenu();
}

/** When the sound stops, the keys act on the word at which it did. */
function playOrPause() {
  const said = isPlaying() && rows.saidAt(transcript.lines, now());
  toggle();
  if (said) select(said.line, said.index);
}

function onKey(event) {
  if (!selected) return;
  const [{ key, altKey, shiftKey }, { index }, line] = [event, selected, selectedLine()];
  const [command, way] = [event.ctrlKey || event.metaKey, historyKey(event)];
  const along = (step) => transcript.lines[startedBy(transcript.lines, line.start) - 1 + step];
  if (key === "ArrowDown" && (altKey || isMenuOpen())) {
    offer(line, index);
    focusMenu();
    return event.preventDefault();
  }
  closeMenu();
  if (way) travel(way);
  else if (key === "F8") nextDoubt();
  else if (!event.target.matches(".word")) return;
  else if (key === "Enter" && command) {
    edit({ ...line, checked: true });
    goTo(along(1), 0);
    if (along(1)) playSpan(extentOf(along(1)));
  } else if (key === "Enter" && shiftKey) playSpan(extentOf(line));
  else if (key === "Enter") {
    activate(line, index);
    focusMenu();
  } else if (key === "Home") goTo(command ? transcript.lines[0] : line, 0);
  else if (key === "End") goTo(command ? transcript.lines.at(-1) : line, Infinity);
  else if ((command || altKey) && !event.getModifierState("AltGraph")) return;
  else if (key === " ") playOrPause();
  else if (key === "ArrowRight") goTo(...(index < lastIndex(line) ? [line, index + 1] : [along(1), 0]));
  else if (key === "ArrowLeft") goTo(...(index ? [line, index - 1] : [along(-1), Infinity]));
  else if (key === "ArrowDown" || key === "ArrowUp") goTo(along(key === "ArrowUp" ? -1 : 1), 0);
  else if (key === "Delete" || key === "Backspace") wordsOf(line).length && edit(withWord(line, index, null));
  else if (key === "F2") type(line, index);
  else if (/^(.|\P{ASCII}+|Process|Dead)$/u.test(key)) return type(line, index); // and the letter goes in the form
  else return;
  event.preventDefault();
}

list.onkeydown = onKey;
// A screen reader may move the focus by itself.
list.addEventListener("focusin", ({ target }) => {
  if (!target.matches(".word")) return;
  const { start, index } = rows.placeOf(target);
  selected = { start, index, visited: true };
  rows.makeTabStop(target);
});
list.onclick = async ({ target, detail: clicks }) => {
  const place = target.matches(".word, .time, .change, .tick, .words") && rows.placeOf(target);
  if (!place) return;
  const { checked } = target;
  await finishTyping();
  const line = transcript.lineAt(place.start);
  if (!line) return;
  if (target.matches(".word")) return (clicks > 1 ? type : activate)(line, place.index);
  select(line, 0, { focus: false });
  if (target.matches(".time")) playSpan(extentOf(line));
  else if (target.matches(".tick")) edit({ ...line, checked });
  else if (target.matches(".change") || clicks > 1) type(line, -1);
};

/** The pause that the playhead is in, if it is long enough to hold speech that the recogniser missed. */
function gapHere() {
  const [{ lines, about }, time] = [transcript, now()];
  const [before, after] = [-1, 0].map((step) => lines[startedBy(lines, time) + step]);
  if (!after && about.state !== "done") return;
  let [start, end] = [before ? extentOf(before).end : 0, after ? extentOf(after).start : about.seconds];
  if (time < start || time > end || end - start < LEAST_GAP || transcript.lineAt(start)) return;
  if (end - start > LONGEST_LINE) [start, end] = [time, Math.min(end, time + LONGEST_LINE)];
  return { start: Math.round(start * 1000) / 1000, end };
}

player.addEventListener("time", () => {
  const said = rows.saidAt(transcript.lines, now());
  rows.light(said && rows.wordAt(said.line, said.index), !isTyping() && !isMenuOpen());
  $("add-line").disabled = !gapHere();
});

/** A button's action, which waits until the line being typed has been taken. */
const afterTyping = (action) => () => finishTyping().then(action);

$("add-line").onclick = afterTyping(() => {
  const gap = gapHere();
  if (!gap) return;
  type({ ...gap, words: [] }, -1);
  playSpan(gap);
});
$("next-doubt").onclick = afterTyping(nextDoubt);
$("lines-undo").onclick = afterTyping(() => travel("undo"));
$("lines-redo").onclick = afterTyping(() => travel("redo"));

/** Shows a transcript, or none, with the line that was being typed when the page was last left. */
export function correct(wanted) {
  cancelTyping();
  closeMenu();
  transcript?.removeEventListener("line", draw);
  [transcript, selected] = [wanted, null];
  rows.clear();
  note.say();
  if (!wanted) return;
  transcript.addEventListener("line", draw);
  for (const line of transcript.lines) rows.drawLine(line, transcript.lines);
  if (transcript.lines.length) select(transcript.lines[0], 0, { focus: false });
  drawCounts();
  drawUndo();
  const [draft] = transcript.draft.read().filter(isLine);
  if (draft) type(transcript.lineAt(draft.start) ?? { ...draft, text: undefined }, -1, draft.text);
}
