// The player of a transcript's recording. The browser fetches only what it plays, and decodes none ahead.

import { request } from "./api.js";
import { Problem, t } from "./language.js";
import { $, Note, clock, label } from "./page.js";
import { StoredList, keep } from "./storage.js";
import { PIXELS_PER_SECOND, drawAround, drawWhole } from "./waveform.js";

const [audio, slider, note] = [$("sound"), $("position"), new Note("lines-note")];
const SKIP_SECONDS = 5;
/** A time that was asked for comes back rounded, and must still fall in its word. */
const NUDGE = 0.002;
const place = new StoredList("playhead");
/** `span` is the stretch being played, if it is not the whole; `frame` is the drawing that is due. */
let transcript, shape, span, frame;

/** Fires "time" whenever the playhead has moved. */
export const player = new EventTarget();
export const isPlayingOn = () => !audio.paused && !span;
export const isPlaying = () => !audio.paused;
export const now = () => Math.min(audio.currentTime, (span?.end ?? Infinity) - 2 * NUDGE) + NUDGE;

export function redraw() {
  frame ??= requestAnimationFrame(() => {
    frame = null;
    if (!shape) return;
    stopAtEnd();
    const [time, total] = [clock(now()), clock(transcript.about.seconds)];
    if ($("clock").textContent !== `${time} / ${total}`) $("clock").textContent = `${time} / ${total}`;
    Object.assign(slider, { value: now(), ariaValueText: time });
    drawAround($("near"), shape, now(), transcript.lines);
    player.dispatchEvent(new Event("time"));
    if (!audio.paused) redraw();
  });
}

/** The playhead goes back to the start of what was played, so that the same words stay lit. */
function stopAtEnd() {
  if (!span || (audio.currentTime < span.end && !audio.ended)) return;
  audio.pause();
  seek(span.start);
}

export function seek(time) {
  if (!shape) return;
  span = null;
  audio.currentTime = Math.max(0, Math.min(time, transcript.about.seconds));
  redraw();
}

function play() {
  if (!shape) return;
  if (audio.error) reload();
  audio.play().catch((error) => error.name === "AbortError" || note.fail(new Problem(t("sound.failed"))));
}

/** After the server has been away. */
function reload() {
  const time = audio.currentTime;
  audio.load();
  audio.currentTime = time;
}

export function playSpan({ start, end }) {
  seek(start);
  span = { start, end };
  play();
}

export function pause() {
  span = null;
  audio.pause();
}

export const toggle = () => (audio.paused ? play() : pause());

export function unload() {
  pause();
  transcript = shape = null;
  audio.removeAttribute("src");
  audio.load();
  $("player").hidden = true;
}

export async function load(wanted) {
  if (transcript === wanted) return;
  transcript = wanted;
  let peaks;
  try {
    peaks = new Uint8Array(await (await request("GET", `${wanted.path}/peaks`)).arrayBuffer());
  } catch (error) {
    transcript = null;
    throw error;
  }
  if (transcript !== wanted) return;
  shape = { peaks, perSecond: wanted.about.peaks_per_second };
  audio.src = `api/${wanted.path}/sound`;
  slider.max = wanted.about.seconds;
  $("player").hidden = false;
  const [id, time] = place.read();
  seek(id === wanted.id && Number.isFinite(time) ? time : 0);
  drawAll();
}

function drawAll() {
  if (shape) drawWhole($("whole"), shape);
  redraw();
}

audio.onplay = audio.onpause = () => {
  label("play", t(audio.paused ? "player.play" : "player.pause"));
  $("play").classList.toggle("live", !audio.paused);
  redraw();
};
audio.ontimeupdate = stopAtEnd; // a hidden page draws no frames
audio.onseeked = redraw;
addEventListener("pagehide", () => shape && place.write([transcript.id, audio.currentTime]));

$("play").onclick = toggle;
slider.oninput = () => seek(slider.valueAsNumber);
slider.onkeydown = (event) => {
  const step = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
  if (step) seek(now() + step * SKIP_SECONDS);
  else if (event.key === " ") toggle();
  else return;
  event.preventDefault();
};
$("near").onclick = ({ offsetX, target }) => seek(now() + (offsetX - target.clientWidth / 2) / PIXELS_PER_SECOND);
keep($("speed")).onchange = () => (audio.playbackRate = audio.defaultPlaybackRate = Number($("speed").value) || 1);
$("speed").onchange();
new ResizeObserver(drawAll).observe($("whole"));
new MutationObserver(drawAll).observe(document.documentElement, { attributeFilter: ["data-theme"] });
