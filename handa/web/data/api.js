// Talking to the server, and saying so when it has gone.

import { Problem, sentence, t } from "./language.js";
import { $, label } from "./page.js";

/** The server's limits, once `connect` has succeeded. */
export const limits = {};
/** Fires "online" whenever the server is reached after being away. */
export const server = new EventTarget();

let retry;

export async function connect() {
  clearTimeout(retry);
  try {
    Object.assign(limits, (await (await fetch("api/status")).json()).limits);
  } catch {
    label("offline", t("page.offline"));
    clearTimeout(retry);
    retry = setTimeout(connect, 1500);
    return;
  }
  if ($("offline").textContent) {
    label("offline", "");
    server.dispatchEvent(new Event("online"));
  }
}

/** A plain object is sent as JSON, and a Blob as it is. A refusal is thrown with the server's reason. */
export async function request(method, path, body, signal) {
  const options = { method, body, signal };
  if (body && !(body instanceof Blob)) {
    options.body = JSON.stringify(body, (_, value) => value?.toWellFormed?.() ?? value);
    options.headers = { "Content-Type": "application/json" };
  }
  let response;
  try {
    response = await fetch(`api/${path}`, options);
  } catch (error) {
    if (error.name === "AbortError") throw error;
    connect();
    throw new Problem(t("page.no_answer"), { unreachable: true });
  }
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  const { status } = response;
  throw new Problem(error ? sentence(error) : t("page.server_failed", { status }), { status });
}

export const ask = async (...what) => (await request(...what)).json();

export const warningsOf = (response) => JSON.parse(response.headers.get("Handa-Warnings"));

/** Shows a job's progress until it is no longer running, and gives its last status. */
export async function follow(status, bar, show) {
  try {
    for (;;) {
      const job = await status();
      if (job.state !== "running") return job;
      bar.hidden = false;
      if (job.total > 1) bar.value = job.done / job.total;
      else bar.removeAttribute("value");
      show(job);
      await new Promise((resolve) => setTimeout(resolve, 700));
    }
  } finally {
    bar.hidden = true;
  }
}
