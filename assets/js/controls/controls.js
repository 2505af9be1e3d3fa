// The sliders, boxes and menus: they change the settings, and show those that were used.

import { showBoundary, startBoundary } from "./boundaries.js";
import { byId, formula, onTyped, showInBox } from "../parts/dom.js";
import { plain, short } from "../parts/format.js";
import { arrangeMethodMenu, showAboutMethod, showEffort, showMethodNote, startMethodButtons } from "./method-menu.js";
import { pointer } from "../parts/notices.js";
import { withPaperLinks } from "../parts/paper-links.js";
import { change, expect, initialTime, releaseSlider, slide } from "../core/session.js";
import { on, onShow, state } from "../core/state.js";

const NOTCH = 5; // places to the left of a logarithmic scale, which stand for zero
const AHEAD = 3; // stops that are asked for before the slider reaches them
const OPTIONAL = ["source", "exact"]; // their boxes are empty unless they are set
const ALWAYS_SHOWN = ["elements", "dt", ...OPTIONAL];
let held = null; // the slider under the user's hand, which an answer must not move
let lastProblem = null;

const lastPlace = () => Number(byId("eps-slider").max); // the same for every setting's slider

export function startControls() {
  for (const [name, setting] of Object.entries(state.catalogue.settings)) {
    const input = byId(name);
    if (input.tagName === "SELECT") input.onchange = () => change({ [name]: input.value });
    else if (byId(`${name}-kind`)) startBoundary(name);
    else onTyped(name, (text) => change({ [name]: text }));
    if (setting.slider) startSlider(name, setting);
    byId(`${name}-auto`)?.addEventListener("click", () => {
      change({ [name]: name in state.given ? "auto" : valueOf(name) });
    });
  }
  startMethodButtons();
  byId("edit-problem").onclick = () => change(state.resolved.as_custom);
  on("given", () => (byId("edit-problem").disabled = true)); // until it is known what to edit
  on("settled refused", () => (byId("edit-problem").disabled = false));
  enable(false); // until the first answer says what the settings are
  byId("problem").value = "";
  on("resolved", showResolved);
  on("given page glimpse", showValues);
  on("refused", showFault);
  on("picture frame", showEffort);
  if (!state.catalogue.settings.eps.slider) return; // a saved page has a slider of its own
  on("nudge", (direction) => nudge("eps", 5 * direction));
  on("look", () => byId("lab").dataset.presenting && state.resolved && expectKey("eps", 5));
}

function enable(enabled) {
  for (const input of byId("controls").querySelectorAll("input, textarea, select, button"))
    input.disabled = !enabled;
}

function startSlider(name, setting) {
  const slider = byId(`${name}-slider`);
  if (setting.number.zero && setting.slider.logarithmic) slider.min = -NOTCH;
  slider.setAttribute("role", "slider");
  slider.ariaLabel = `${setting.label}, slider`;
  slider.addEventListener("pointerdown", () => (held = name));
  for (const event of ["pointerup", "pointercancel", "blur"])
    slider.addEventListener(event, () => (held = null));
  slider.addEventListener("pointerup", releaseSlider);
  slider.addEventListener("focus", () => held || expectKey(name, 2));
  slider.addEventListener("input", () => {
    const value = valueAt(name, Number(slider.value));
    moveTo(name, value, value < Number(valueOf(name)) ? -1 : 1);
  });
  slider.addEventListener("keydown", (event) => {
    const direction = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    nudge(name, direction * 2);
  });
}

/** Move a slider by at least `steps`, and on until its rounded value changes. */
function nudge(name, steps) {
  const value = stopAfter(name, Number(valueOf(name)), steps);
  if (value) moveTo(name, value, steps);
}

function expectKey(name, steps) {
  const stops = [-steps, steps].map((either) => stopAfter(name, Number(valueOf(name)), either));
  expect(name, stops.filter(Boolean));
}

function moveTo(name, value, steps) {
  if (value === state.given[name]) return showValues(); // neighbouring places may round alike
  const stops = [value];
  while (stops.length <= AHEAD && stops.at(-1))
    stops.push(stopAfter(name, Number(stops.at(-1)), steps));
  slide(name, value, stops.slice(1).filter(Boolean));
}

function stopAfter(name, now, steps) {
  const first = Number(byId(`${name}-slider`).min);
  for (let place = placeOf(name, now) + steps; ; place += Math.sign(steps)) {
    const value = valueAt(name, Math.min(Math.max(place, first), lastPlace()));
    if ((value - now) * steps > 0) return value;
    if (steps < 0 ? place <= first : place >= lastPlace()) return;
  }
}

/** The slider's range, which for two of them depends on the other settings. */
function scaleOf(name) {
  const { low, high, logarithmic } = state.catalogue.settings[name].slider;
  const origin = name === "t_end" ? initialTime() : 0;
  const [fewest, most] = state.resolved.elements;
  const ends = name === "elements" ? [Math.max(low, fewest), Math.min(high, most)] : [low, high];
  const [there, back] = logarithmic ? [Math.log, Math.exp] : [Number, Number];
  return {
    origin,
    first: there(ends[0]),
    length: there(ends[1]) - there(ends[0]),
    there,
    back,
    logarithmic,
  };
}

function valueAt(name, place) {
  if (place < 0) return "0";
  const { origin, first, length, back, logarithmic } = scaleOf(name);
  const { whole, outside } = state.catalogue.settings[name].number;
  const exact = back(first + (length * place) / lastPlace());
  let value = Number(logarithmic ? exact.toPrecision(name === "sigma" ? 3 : 2) : exact.toFixed(2));
  if (Math.abs(value) < outside) value = value < 0 ? -outside : outside;
  return plain(whole ? Math.round(value) : origin + value);
}

function placeOf(name, value) {
  if (value === 0 && byId(`${name}-slider`).min < 0) return -NOTCH;
  const { origin, first, length, there } = scaleOf(name);
  return Math.min(
    Math.max(Math.round((lastPlace() * (there(value - origin) - first)) / length), 0),
    lastPlace(),
  );
}

/** What the user set if it is a plain number, else what the server made of it. */
function valueOf(name) {
  const given = state.given[name];
  return Number.isFinite(Number(given)) ? given : (onShow().settings[name] ?? typical(name));
}

/** For a method that takes no mesh or step, what it came to use, so that the slider has a place. */
function typical(name) {
  const { elements = [50], steps = 100 } = state.picture ?? {};
  const duration = state.resolved.settings.t_end - initialTime();
  return name === "elements" ? String(Math.max(...elements)) : plain(duration / (steps || 1), 2);
}

const usedSettings = () => ({ ...state.resolved.implied, ...onShow().settings });
const shownSettings = () => [...new Set([...Object.keys(usedSettings()), ...ALWAYS_SHOWN])];

function showValues() {
  if (!state.resolved) return;
  showMethodNote();
  for (const name of shownSettings()) {
    const used = usedSettings()[name];
    const { slider, number } = state.catalogue.settings[name];
    const given = state.given[name];
    const eachItsOwn = state.page === "compare" && number?.automatic && given === undefined;
    if (byId(name).tagName === "SELECT") byId(name).value = given ?? used;
    else if (byId(`${name}-kind`)) showBoundary(name, given ?? used);
    else if (OPTIONAL.includes(name)) showInBox(name, given ?? used ?? "");
    else if (eachItsOwn || (given ?? used) === undefined) showInBox(name, "auto");
    else showInBox(name, number && (given ?? used) === used ? plain(used, 5) : (given ?? used));
    byId(`${name}-auto`)?.setAttribute("aria-pressed", given === undefined);
    if (!slider) continue;
    const place = placeOf(name, Number(valueOf(name))) || 0;
    const input = byId(`${name}-slider`);
    input.ariaValueText = plain(valueOf(name));
    const filled = ((held === name ? input.value : place) - input.min) / (input.max - input.min);
    input.style.setProperty("--filled", `${100 * filled}%`);
    if (held !== name) input.value = place;
  }
}

function showResolved() {
  const { settings, steppers, degrees, typeset } = state.resolved;
  if (lastProblem === null) enable(true);
  arrangeMethodMenu();
  for (const name in state.catalogue.settings) {
    byId(`${name}-control`).hidden = !shownSettings().includes(name);
    byId(name).ariaInvalid = null;
    byId(`${name}-control`).classList.remove("faulty");
    byId(`${name}-note`).replaceChildren(name in typeset ? formula("Read as ", typeset[name]) : "");
  }
  for (const option of byId("stepper").options)
    option.hidden = option.disabled = !steppers.includes(option.value);
  for (const option of byId("degree").options)
    option.disabled = !degrees.includes(Number(option.value));
  if (settings.theta3)
    byId("theta3-note").textContent =
      `ϑ₂ = √(ϑ₃² − 1) = ${short(Math.sqrt(settings.theta3 ** 2 - 1), 6)}`;
  const moves = state.catalogue.methods[state.given.method]?.moves;
  // The tolerance is all that a method with a moving mesh takes, so it comes out of More.
  const place = moves ? byId("dt-control") : byId("stepper-control");
  if (place.nextSibling !== byId("tol-control")) place.after(byId("tol-control"));
  if (settings.problem === "custom" && lastProblem !== "custom") byId("more").open = true;
  lastProblem = settings.problem;
  showValues();

  const problem = state.catalogue.problems[settings.problem];
  byId("about-problem").replaceChildren(...withPaperLinks(problem.summary));
  const time = settings.exact ? "t" : initialTime();
  byId("about-initial").replaceChildren(formula(`u(x, ${time}) = `, typeset.exact ?? typeset.u0));
  const added = state.resolved.added_source;
  byId("added-source").replaceChildren(added ? formula("", added) : "");
  const { advection } = state.resolved;
  byId("advection").hidden = Boolean(advection);
  byId("other-advection").replaceChildren(advection ? formula("", advection) : "");
  byId("advection").parentElement.classList.toggle("changed", Boolean(advection || added));
  byId("edit-problem").hidden = settings.problem === "custom" || !state.resolved.as_custom.u0;
  showAboutMethod();
}

function showFault(notice) {
  const box = notice.setting in state.catalogue.settings && byId(notice.setting);
  if (!box) return;
  box.ariaInvalid = "true";
  box.closest(".control").classList.add("faulty");
  if (box.closest("#more")) byId("more").open = true;
  if (notice.position !== undefined)
    byId(`${notice.setting}-note`).replaceChildren(pointer(notice));
}
