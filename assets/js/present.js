// How the page is shown: light or dark, on a projector, or inside another page. And the keys.

import { nudge } from "./controls.js";
import { byId, panel } from "./dom.js";
import { jumpTo, stepBy, togglePlay } from "./playback.js";
import { isDark } from "./plot.js";
import { goTo, pageDraws } from "./session.js";
import { emit, on, state } from "./state.js";

export function startTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const apply = (dark) => {
    document.documentElement.dataset.theme = dark ? "dark" : "light";
    emit("look");
  };
  apply(system.matches);
  system.onchange = () => apply(system.matches);
  return () => apply(!isDark());
}

export function startPresent() {
  const lab = byId("lab");
  const present = (presenting) => {
    if (presenting && !pageDraws()) goTo("explore");
    if (presenting) lab.dataset.presenting = "yes";
    else delete lab.dataset.presenting;
    if (presenting)
      document.activeElement.blur(); // or Space would press a button
    else byId("present").focus();
    emit("look");
  };
  byId("present").onclick = () => present(true);
  byId("leave-present").onclick = () => present(false);

  lab.toggleAttribute("data-embedded", /[?&;]embed=1/.test(location.search));
  on("opened", () => lab.toggleAttribute("data-embedded", state.view.embed === "1"));

  const keys = panel("keys");
  const actions = {
    " ": togglePlay,
    ArrowLeft: () => stepBy(-1),
    ArrowRight: () => stepBy(1),
    ArrowUp: () => nudge("eps", 5),
    ArrowDown: () => nudge("eps", -5),
    Home: () => jumpTo(0),
  };
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (document.querySelector(".panel:popover-open")) return;
    if (key === "Escape" && lab.dataset.presenting) return present(false);
    if (target.matches("input[type=text], select, textarea")) return;
    if (key === "?") return keys.open();
    // Elsewhere these keys scroll the page, and a focused control keeps its own.
    const taken = key === " " ? target.matches("button, a, summary") : target.matches("input");
    if (!lab.dataset.presenting || taken || !(key in actions)) return;
    event.preventDefault();
    actions[key]();
  });
}
