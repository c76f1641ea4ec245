// Asks the server. A request waits while the server is away, and while the user is asked for its token.

import { byId } from "./dom.js";
import { showWaiting } from "./remarks.js";

const TOKEN = "stillplot-token";
const RETRY_MS = 1000;

/** A proxy whose server is away answers so, and the server itself when its queue is full. */
const AWAY = [502, 503, 504];

/** What the requests that failed wait for, together. */
let remedy;

/** An error has the `message`, `key` and `help` of the server's. */
async function ask(address, body) {
  for (;;) {
    const token = sessionStorage.getItem(TOKEN);
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    const method = body === undefined ? "GET" : "POST";
    const response = await fetch(address, { method, headers, body }).catch(() => {});
    if (response && !AWAY.includes(response.status) && response.status !== 401) {
      if (!remedy) showWaiting();
      if (response.ok) return response;
      const answer = await response.json().catch(() => ({}));
      throw Object.assign(new Error(`the server answered ${response.status}`), answer.error);
    }
    remedy ??= (response?.status === 401 ? askForToken(token) : waitForServer()).finally(() => (remedy = undefined));
    await remedy;
  }
}

async function waitForServer() {
  const help = "is `stillplot serve` still running? Your chart is kept, and the page tries again by itself.";
  showWaiting({ message: "the server does not answer", help });
  do await new Promise((resume) => setTimeout(resume, RETRY_MS));
  while (!(await fetch("healthz").catch(() => {}))?.ok);
}

function askForToken(refused) {
  const [dialog, input] = [byId("gate"), byId("token")];
  byId("refusal").hidden = !refused;
  [input.value, input.ariaInvalid] = ["", String(Boolean(refused))];
  const again = { name: "Enter the token", onclick: () => dialog.showModal() };
  dialog.onclose = () => {
    if (!dialog.open && !dialog.returnValue) showWaiting({ message: "this server needs a token" }, again);
  };
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((given) => {
    input.form.onsubmit = () => given(sessionStorage.setItem(TOKEN, input.value.trim()));
  });
}

const json = async (...request) => (await ask(...request)).json();

export const offer = () => json("page/offer");
export const start = (spec) => json("page/start", JSON.stringify(spec));
export const describe = (spec) => json("page/form", JSON.stringify(spec));
export const preview = (spec) => json("page/preview", JSON.stringify(spec));
// A file that can't be read would look like a server that is away, so it is read first.
export const openFile = async (file) => json("page/open", await file.arrayBuffer());
export const openAddress = (fields) => json("page/open", new URLSearchParams(fields));
export const render = async (spec, options) =>
  (await ask(`render?${new URLSearchParams(options)}`, JSON.stringify(spec))).blob();
