// The menu under a word. Only one is open at a time.

import { Message } from "./language.js";
import { element } from "./page.js";

let open;

export const isMenuOpen = () => Boolean(open);
export const focusMenu = () => open?.menu.firstChild.focus();

export function closeMenu() {
  open?.menu.remove();
  open = null;
}

function place() {
  if (!open) return;
  const [{ menu }, box] = [open, open.box()];
  const { clientWidth, clientHeight } = document.documentElement;
  const [below, above] = [box.bottom + 6, box.top - 6 - menu.offsetHeight];
  menu.style.top = `${below + menu.offsetHeight > clientHeight && above > 0 ? above : below}px`;
  menu.style.left = `${Math.max(4, Math.min(box.left - 16, clientWidth - menu.offsetWidth - 4))}px`;
}

/**
 * Each of `choices` has a `label`, which is a word or a message, and an `action`. `box` gives the word's
 * rectangle. The focus stays with the `owner`, which also gets it back, and any key that the menu has no use for.
 */
export function openMenu({ title, choices, box, owner, onKey }) {
  closeMenu();
  function leave() {
    owner.focus({ preventScroll: true });
    closeMenu();
  }
  const items = choices.map(({ label, action }) => {
    const onclick = () => {
      leave();
      action();
    };
    const item = element("button", { type: "button", role: "menuitem", tabIndex: -1, text: label, onclick });
    return label instanceof Message ? item : Object.assign(item, { lang: "si", className: "reading" });
  });
  const menu = element("div", { className: "menu", role: "menu", ariaLabel: title }, ...items);
  menu.onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) items.at((items.indexOf(event.target) + step) % items.length).focus();
    else if (["Escape", "Tab", "F8"].includes(event.key)) {
      leave();
      if (event.key === "F8") onKey(event);
    } else return;
    event.preventDefault();
  };
  document.querySelector("main").append(menu);
  open = { menu, box };
  place();
}

document.addEventListener("pointerdown", ({ target }) => open?.menu.contains(target) || closeMenu());
addEventListener("scroll", place, { capture: true, passive: true });
addEventListener("resize", place);
