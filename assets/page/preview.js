// Keeps the picture, its remarks and the address in step with the spec.

import * as api from "./api.js";
import { byId } from "./dom.js";
import { showRemarks } from "./remarks.js";

/** Typing pauses for longer than this between words. */
const PAUSE_MS = 90;

let latest = 0;

/** Only the last of quick changes is drawn, and an answer that comes late is dropped. */
export async function showPreview(spec) {
  const turn = ++latest;
  byId("stage").ariaBusy = "true";
  await new Promise((resume) => setTimeout(resume, PAUSE_MS));
  if (turn !== latest) return;
  const answer = await api.preview(spec).catch((error) => ({ error }));
  if (turn !== latest) return;
  if (answer.address) history.replaceState(null, "", `#${answer.address}`);
  if (answer.svg) showPicture(answer);
  const errors = [answer.error, ...unreadFields()].filter(Boolean);
  byId("stage").classList.toggle("stale", errors.length > 0);
  byId("downloads").querySelectorAll("button").forEach((button) => (button.disabled = errors.length > 0));
  showRemarks(errors, answer.warnings);
  byId("stage").ariaBusy = "false";
}

/** An image, unlike inline SVG, can run no script. */
function showPicture({ svg, alt, caption, description }) {
  const chart = byId("chart");
  URL.revokeObjectURL(chart.src);
  Object.assign(chart, { alt, src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
  byId("caption").textContent = [caption, description].filter(Boolean).join("\n");
  chart.parentNode.hidden = byId("downloads").hidden = false;
}

/** The JSON that the spec has not taken, and the server so knows nothing of. */
function unreadFields() {
  return [...byId("form").querySelectorAll("textarea:invalid")].map((input) => ({
    key: input.closest("[data-path]").dataset.path,
    message: "this is not JSON",
    help: input.validationMessage,
  }));
}
