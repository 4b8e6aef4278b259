// Drawing a recording from its peaks: all of it, and the seconds round the playhead with their words.

import { startedBy, wordsOf } from "./transcript.js";

export const PIXELS_PER_SECOND = 120;
const [BAR, WORD_STRIP] = [3, 24];

/** A cleared canvas that takes CSS pixels. The style sheet lends its colours through ordinary properties. */
function sheet(canvas) {
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const [pen, { color, accentColor, caretColor, fontFamily }] = [canvas.getContext("2d"), getComputedStyle(canvas)];
  pen.reset();
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: `13px ${fontFamily}`, textAlign: "center", fillStyle: color });
  return { pen, width, height, accent: accentColor, ink: caretColor };
}

function bar(pen, x, height, peaks) {
  const size = Math.max(1, (height * peaks.reduce((most, peak) => Math.max(most, peak), 0)) / 255);
  pen.fillRect(x, (height - size) / 2, BAR - 1, size);
}

export function drawWhole(canvas, { peaks }) {
  const { pen, width, height } = sheet(canvas);
  const at = (x) => Math.floor((x / width) * peaks.length);
  for (let x = 0; x < width; x += BAR) {
    // The mean, since over many seconds the highest is always full.
    const some = peaks.subarray(at(x), Math.max(at(x + BAR), at(x) + 1));
    bar(pen, x, height, [Math.min(255, (2 * some.reduce((sum, peak) => sum + peak, 0)) / some.length)]);
  }
}

export function drawAround(canvas, { peaks, perSecond }, time, lines) {
  const { pen, width, height, accent, ink } = sheet(canvas);
  const xOf = (seconds) => width / 2 + (seconds - time) * PIXELS_PER_SECOND;
  const [from, to] = [-1, 1].map((side) => time + (side * width) / 2 / PIXELS_PER_SECOND);
  const step = BAR / PIXELS_PER_SECOND;
  for (let n = Math.max(0, Math.floor(from / step)); n * step < Math.min(to, peaks.length / perSecond); n++) {
    const some = peaks.subarray(n * step * perSecond, Math.ceil((n + 1) * step * perSecond));
    bar(pen, xOf(n * step), height - WORD_STRIP, some);
  }
  const near = lines.slice(Math.max(0, startedBy(lines, from) - 1), startedBy(lines, to) + 1);
  for (const { text, start, end } of near.flatMap(wordsOf)) {
    const [x, size, lit] = [xOf(start), xOf(end) - xOf(start), start <= time && time < end];
    Object.assign(pen, { fillStyle: accent, globalAlpha: lit ? 0.2 : 0.1 });
    pen.fillRect(x + 1, lit ? 0 : height - WORD_STRIP, size - 2, height);
    Object.assign(pen, { fillStyle: ink, globalAlpha: 1 });
    pen.fillText(text, x + size / 2, height - 7, Math.max(size - 4, 1));
  }
  pen.fillStyle = accent;
  pen.fillRect(width / 2 - 1, 0, 2, height - WORD_STRIP);
}
