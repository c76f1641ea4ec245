// Asks the server, and asks the user for the token if the server wants one.

import { byId } from "./dom.js";

const TOKEN = "stillplot-token";

/** An error has the `message`, `key` and `help` of the server's. */
async function ask(address, body, headers = {}) {
  const token = sessionStorage.getItem(TOKEN);
  const response = await fetch(address, {
    method: body === undefined ? "GET" : "POST",
    headers: token ? { ...headers, Authorization: `Bearer ${token}` } : headers,
    body,
  }).catch(() => {
    throw Object.assign(new Error("the server does not answer"), { help: "is `stillplot serve` still running?" });
  });
  if (response.status === 401 && (await askForToken())) return ask(address, body, headers);
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  throw Object.assign(new Error(`the server answered ${response.status}`), answer.error);
}

async function askForToken() {
  const [dialog, input] = [byId("gate"), byId("token")];
  input.value = "";
  dialog.showModal();
  await new Promise((closed) => dialog.addEventListener("close", closed, { once: true }));
  if (input.validity.valid) sessionStorage.setItem(TOKEN, input.value);
  return input.validity.valid;
}

const json = async (...request) => (await ask(...request)).json();

export const offer = () => json("page/offer");
export const start = (spec) => json("page/start", JSON.stringify(spec));
export const describe = (spec) => json("page/form", JSON.stringify(spec));
export const preview = (spec) => json("page/preview", JSON.stringify(spec));
export const openFile = (file) => json("page/open", file);
export const openAddress = (fields) => json("page/open", new URLSearchParams(fields));
export const render = async (spec, options) =>
  (await ask(`render?${new URLSearchParams(options)}`, JSON.stringify(spec))).blob();
