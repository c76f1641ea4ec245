// Keeps the picture, its remarks and the address in step with the spec.

import * as api from "./api.js";
import { byId } from "./dom.js";
import { store } from "./history.js";
import { showNames } from "./lists.js";
import { showRemarks } from "./remarks.js";

/** Typing pauses for longer than this between words. */
const PAUSE_MS = 90;

let latest = 0;
let shown;

/** The `spec` of the picture and its file, `saved`, unless the form has an error. */
export const shownChart = () => shown;

/** Drops the answer that is on its way. */
export function cancelPreview() {
  latest++;
}

/** Only the last of quick changes is drawn, and an answer that comes late is dropped. */
export async function showPreview(changing) {
  const turn = ++latest;
  await new Promise((resume) => setTimeout(resume, PAUSE_MS));
  if (turn !== latest) return;
  const spec = structuredClone(changing);
  const answer = await api.preview(spec).catch((error) => ({ error }));
  if (turn !== latest) return;
  store(answer.address);
  if (answer.svg) showPicture(answer);
  if (answer.names) showNames(answer.names);
  const own = unfinishedFields();
  const errors = answer.error && !own.some(({ key }) => key === answer.error.key) ? [...own, answer.error] : own;
  shown = errors.length === 0 ? { spec, saved: answer.saved } : undefined;
  byId("stage").classList.toggle("stale", !shown);
  for (const button of [byId("save"), ...byId("downloads").querySelectorAll("button")]) button.disabled = !shown;
  showRemarks(errors, shown ? answer.warnings : []);
}

/** An image, unlike inline SVG, can run no script. */
function showPicture({ svg, alt, caption, description }) {
  const chart = byId("chart");
  URL.revokeObjectURL(chart.src);
  Object.assign(chart, { alt, src: URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" })) });
  byId("caption").textContent = [caption, description].filter(Boolean).join("\n");
  chart.parentNode.hidden = byId("downloads").hidden = false;
}

/** What is typed but not yet in the spec, and the server so knows nothing of. */
function unfinishedFields() {
  const inputs = [...byId("form").querySelectorAll(":invalid")].filter(({ validity }) => validity?.customError);
  return inputs.map((input) => ({ key: input.closest("[data-path]").dataset.path, message: input.validationMessage }));
}
