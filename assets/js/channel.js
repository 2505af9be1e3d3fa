// Requests to a server callback: one at a time, the latest first, and again if they fail.

import { byId, setInput } from "./dom.js";
import { setNotices } from "./notices.js";

const PATIENCE = 20000; // milliseconds after which a request counts as lost
const TROUBLE = {
  busy: "The server is busy. Trying again…",
  offline: "The server does not answer. Your settings are kept, and the page keeps trying…",
};
const channels = new Map();
const session = Math.random().toString(36).slice(2, 8);
let tickets = 0;

/**
 * `send(fields)` asks; `answered(payload, fields)` gets the payload or {refused: notice}.
 *
 * Dash drops an answer once a newer request is out, so a dragged slider would never see one.
 * Here the newest request waits instead, until the one under way has been answered.
 */
export function channel(name, answered) {
  const self = { name, answered, underWay: null, waiting: null, failures: 0, timer: 0 };
  channels.set(name, self);
  return {
    send(fields) {
      self.waiting = fields;
      if (!self.underWay && !self.failures) dispatch(self);
    },
    /** Forget what is waiting, and ignore the answer to what is under way. */
    cancel() {
      self.waiting = null;
      if (self.underWay) self.underWay.cancelled = true;
    },
    get idle() {
      return !self.underWay && !self.waiting;
    },
    get superseded() {
      return Boolean(self.waiting);
    },
  };
}

function dispatch(self) {
  clearTimeout(self.timer);
  if (self.waiting) {
    const ticket = `${session}-${++tickets}`;
    self.underWay = { ticket, fields: self.waiting };
    const data = { ...self.waiting, ticket };
    setTimeout(() => setInput(`request-${self.name}`, { data })); // not from within a callback
    self.waiting = null;
    self.timer = setTimeout(() => retry(self, "offline"), PATIENCE);
  } else {
    self.failures = 0;
    self.trouble = null;
  }
  showStatus();
}

function retry(self, trouble) {
  clearTimeout(self.timer);
  if (!self.underWay.cancelled) self.waiting ??= self.underWay.fields;
  self.underWay = null;
  self.trouble = trouble;
  // The random part keeps a whole class from coming back at the same moment.
  const pause = Math.min(400 * 2 ** self.failures++, 4000) * (0.6 + 0.8 * Math.random());
  self.timer = setTimeout(() => dispatch(self), pause);
  showStatus();
}

function showStatus() {
  const all = [...channels.values()];
  const working = all.some((one) => one.underWay || one.waiting);
  byId("lab").toggleAttribute("data-working", working);
  const code = all.find((one) => one.trouble)?.trouble;
  setNotices("connection", code ? [{ code, message: TROUBLE[code] }] : []);
}

/** Dash calls this with each answer. */
export function receive({ channel: name, ticket, body }) {
  const self = channels.get(name);
  if (self.underWay?.ticket !== ticket) return;
  const payload = JSON.parse(body);
  if (payload.busy) return retry(self, "busy");
  const { fields, cancelled } = self.underWay;
  Object.assign(self, { underWay: null, failures: 0, trouble: null });
  try {
    if (!cancelled) self.answered(payload, fields);
  } finally {
    if (!self.underWay) dispatch(self);
  }
}

/** Dash calls this when any callback ends, well or not. */
export function callbackEnded(callback, result) {
  const self = channels.get(callback.output.match(/^answer-(.+)\.data$/)?.[1]);
  if (result.error && self?.underWay) retry(self, "offline");
}
