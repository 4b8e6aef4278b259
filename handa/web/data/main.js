// The tabs, the theme and the language. Each tab's module may export `show` and `hide`.

import { connect, server } from "./api.js";
import * as dictate from "./dictate.js";
import { otherLanguage, put, switchLanguage, t } from "./language.js";
import { closeMenu } from "./menu.js";
import { $, label } from "./page.js";
import * as pronounce from "./pronounce.js";
import * as record from "./record.js";
import { recall, remember, storage } from "./storage.js";
import * as teach from "./teach.js";
import * as transcribe from "./transcribe.js";
import * as write from "./write.js";

const tabs = { dictate, transcribe, teach, write, pronounce, record };
const names = Object.keys(tabs);
let current;

function open(name) {
  if (name === current) return;
  closeMenu();
  tabs[current]?.hide?.();
  current = name;
  for (const other of names) {
    $(other).hidden = other !== name;
    Object.assign($(`tab-${other}`), { ariaSelected: String(other === name), tabIndex: other === name ? 0 : -1 });
  }
  history.replaceState(null, "", `#/${name}`);
  tabs[name].show?.();
}

names.forEach((name, place) => {
  $(`tab-${name}`).onclick = () => open(name);
  $(`tab-${name}`).onkeydown = (event) => {
    const target = { ArrowLeft: place - 1, ArrowRight: place + 1, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    open(names.at(target % names.length));
    $(`tab-${current}`).focus();
  };
});

function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  $("theme").ariaPressed = String(dark);
}

const system = matchMedia("(prefers-color-scheme: dark)");
system.onchange = () => setTheme(recall("theme") ? recall("theme") === "dark" : system.matches);
system.onchange();
$("theme").onclick = () => {
  const dark = $("theme").ariaPressed !== "true";
  remember("theme", dark === system.matches ? "" : dark ? "dark" : "light");
  setTheme(dark);
};

function offerLanguage() {
  const { code, name } = otherLanguage();
  Object.assign($("language"), { lang: code, textContent: name });
}

offerLanguage();
$("language").onclick = () => {
  switchLanguage();
  offerLanguage();
};

// A file dropped on any tab is transcribed. Left to the browser, it would replace the page.
for (const type of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type !== "drop") return;
    open("transcribe");
    transcribe.add([...event.dataTransfer.files]);
  });
}

storage.addEventListener("refused", () => label("unkept", t("page.storage_refused")));
await connect();
server.addEventListener("online", () => {
  for (const note of document.querySelectorAll(".note[data-unreachable=true]")) put(note, { text: "" });
  tabs[current].show?.();
});
onhashchange = () => open(names.find((name) => location.hash === `#/${name}`) ?? names[0]);
onhashchange();
