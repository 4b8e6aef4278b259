// The microphone and the loudspeaker.

import { limits, request, warningsOf } from "./api.js";
import { Problem, joined, put, sentence, t } from "./language.js";

const REFUSALS = {
  NotAllowedError: t("microphone.refused"),
  NotFoundError: t("microphone.none"),
  NotReadableError: t("microphone.busy"),
};
const [METER_DECIBELS, METER_FALL] = [50, 0.06];

/**
 * Opens the microphone. `onBlock` gets Int16Arrays at the returned `rate` until `close` has finished, and
 * `onLost` is called if the device goes away.
 */
export async function openMicrophone(meter, onBlock, onLost) {
  stopPlaying();
  // The browser's processing for calls would hide clipping, and the models were not trained on it.
  const audio = { channelCount: 1, echoCancellation: false, noiseSuppression: false, autoGainControl: false };
  const stream = await navigator.mediaDevices.getUserMedia({ audio }).catch((error) => {
    throw new Problem(REFUSALS[error.name] ?? t("microphone.failed", { said: error.message }));
  });
  const context = new AudioContext();
  await context.audioWorklet.addModule(await captureModule);
  const node = new AudioWorkletNode(context, "capture", { channelCount: 1, channelCountMode: "explicit" });
  context.createMediaStreamSource(stream).connect(node).connect(context.destination);
  stream.getTracks()[0].onended = onLost;
  const flushed = new Promise((resolve) => {
    node.port.onmessage = ({ data: { block, last } }) => {
      const peak = block.reduce((most, sample) => Math.max(most, Math.abs(sample)), 1) / 32767;
      meter.value = Math.max(1 + (20 * Math.log10(peak)) / METER_DECIBELS, meter.value - METER_FALL);
      onBlock(block);
      if (last) resolve((node.port.onmessage = null));
    };
  });
  async function close() {
    node.port.postMessage("flush");
    await flushed;
    stream.getTracks().forEach((track) => track.stop());
    meter.value = 0;
    await context.close();
  }
  let closing;
  return { rate: context.sampleRate, close: () => (closing ??= close()) };
}

// Fetched now, so that the microphone still opens while the server is away.
const captureModule = fetch("capture.js").then(async (response) => URL.createObjectURL(await response.blob()));

function wav(blocks, rate) {
  const size = blocks.reduce((sum, block) => sum + block.byteLength, 0);
  const [words, halves] = [(...n) => new Uint32Array(n), (...n) => new Uint16Array(n)];
  const format = [words(16), halves(1, 1), words(rate, 2 * rate), halves(2, 16)];
  return new Blob(["RIFF", words(size + 36), "WAVEfmt ", ...format, "data", words(size), ...blocks], {
    type: "audio/wav",
  });
}

/** A button that records one take, and hands it to `onTake` as a WAV file. */
export class Recorder {
  #microphone;
  #blocks;
  #timer;
  /** From the first press until the take has been dealt with. */
  busy = false;

  constructor(button, meter, note, { onTake, onChange }) {
    Object.assign(this, { button, meter, note, onTake, onChange });
    this.toggle = button.onclick = note.handler(async () => {
      this.busy = true;
      onChange();
      try {
        await (this.#microphone ? this.#stop() : this.#start());
      } finally {
        this.busy = Boolean(this.#microphone);
        onChange();
      }
    });
  }

  finish() {
    if (this.#microphone) this.toggle();
  }

  async #start() {
    const blocks = (this.#blocks = []);
    this.#microphone = await openMicrophone(this.meter, (block) => blocks.push(block), () => this.finish());
    this.#timer = setTimeout(() => this.finish(), 1000 * ((limits.take_seconds ?? 60) - 2));
    put(this.button, { text: t("action.stop") });
    this.button.classList.add("live");
    this.note.say(t("take.recording"));
  }

  async #stop() {
    const microphone = this.#microphone;
    this.#microphone = null;
    clearTimeout(this.#timer);
    await microphone.close();
    this.button.classList.remove("live");
    this.note.say(t("take.saving"));
    await this.onTake(wav(this.#blocks, microphone.rate));
  }
}

export async function drawWaveform(canvas, take) {
  const decoded = take && (await new OfflineAudioContext(1, 1, 16000).decodeAudioData(await take.arrayBuffer()));
  const samples = decoded?.getChannelData(0) ?? new Float32Array();
  const [pen, { width, height }, pitch] = [canvas.getContext("2d"), canvas, 6];
  pen.clearRect(0, 0, width, height);
  pen.fillStyle = take ? getComputedStyle(canvas).color : "#8888";
  for (let x = 0; x < width; x += pitch) {
    const slice = samples.subarray((x / width) * samples.length, ((x + pitch) / width) * samples.length);
    const size = height * slice.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0.015);
    pen.fillRect(x, (height - size) / 2, pitch - 2, size);
  }
}

let playing;

export function stopPlaying() {
  playing?.pause();
}

/** Resolves to whether the sound was heard to its end. */
export async function play(sound) {
  stopPlaying();
  const audio = (playing = new Audio(URL.createObjectURL(sound)));
  try {
    return await new Promise((resolve, reject) => {
      audio.onpause = () => resolve(audio.ended);
      audio.onerror = () => reject(new Problem(t("sound.failed")));
      audio.play().catch(reject);
    });
  } finally {
    URL.revokeObjectURL(audio.src);
  }
}

/** Speaks `what`, the body of a request for speech, without waiting for the sound to end. */
export async function speak(what, note) {
  note.say(t("sound.making"));
  const response = await request("POST", "speech", what);
  note.say(joined(warningsOf(response).map(sentence)));
  play(await response.blob()).catch((error) => note.fail(error));
}
