// Holds the spec, and joins the form, the preview, the address and the buttons to it.

import * as api from "./api.js";
import { byId, download } from "./dom.js";
import { showCounts, showForm } from "./form.js";
import { showPreview } from "./preview.js";
import { showFailure } from "./remarks.js";
import { Slot } from "./spec.js";

/** The keys that suit any table, and those that suit any strategy too. */
const LOOK = ["theme", "locale", "width", "height"];
const TABLE = ["data", "read", "filter", "fields"];

let offer, about, spec;
/** The values that the server chose. Unlike the user's, they don't carry over to another strategy. */
let suggested = {};
let describedFields;
let latest = 0;

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const keysOf = (table, test) => Object.fromEntries(Object.entries(table).filter(([key, value]) => test(key, value)));

function layOut(focus) {
  const reshaped = (next) => {
    layOut(next);
    showPreview(spec);
  };
  showForm(Slot.root(spec, { edited, reshaped }), { offer, about, restart }, focus);
}

function edited() {
  showCounts(spec);
  // A field's type decides the roles that it can play.
  if (same(spec.fields, describedFields)) showPreview(spec);
  else load(spec).catch(showFailure);
}

/** Shows a spec once it has come, unless another was asked for since. `given` is the part that the user chose. */
async function load(coming, given) {
  const turn = ++latest;
  byId("stage").ariaBusy = "true";
  try {
    const next = await coming;
    const description = await api.describe(keysOf(next, (key) => TABLE.includes(key)));
    if (turn !== latest) return;
    if (next !== spec) suggested = structuredClone(keysOf(next, (key) => given && !(key in given)));
    [spec, about, describedFields] = [next, description, structuredClone(next.fields)];
  } catch (error) {
    byId("stage").ariaBusy = "false";
    throw error;
  }
  byId("save").disabled = false;
  layOut();
  await showPreview(spec);
}

function restart(choice) {
  const isKept = choice.strategy ? carriesOverTo(choice.strategy) : (key) => LOOK.includes(key);
  const given = { ...keysOf(spec, isKept), ...choice };
  load(api.start(given), given).catch((error) => {
    layOut();
    showFailure(error);
  });
}

function carriesOverTo(name) {
  const [from, to] = [spec.strategy, name].map((known) => about.strategies.find((it) => it.name === known));
  const shape = (strategy, key) => {
    const entry = strategy.variables[key] ?? strategy.options[key];
    return entry && [entry.type, entry.role, entry.choices];
  };
  const suits = (rule) => rule.selector.type in to.colors.selectors && rule.assigner.type in to.colors.assigners;
  return (key, value) => {
    if (LOOK.includes(key) || TABLE.includes(key)) return true;
    if (key === "color_rules") return value.every(suits);
    return shape(to, key) && same(shape(from, key), shape(to, key)) && !same(value, suggested[key]);
  };
}

/** The chart that the address holds, or else a first one of the first table. */
async function loadAddress() {
  const fields = location.hash.slice(1);
  const failure = fields ? await load(api.openAddress(fields)).catch((error) => error) : null;
  if (!spec && offer.tables.length > 0) {
    const given = { data: offer.tables[0].name };
    await load(api.start(given), given);
  }
  if (failure) throw failure;
  if (!spec) {
    const help = "start it as `stillplot serve sales.csv`, or open a spec that holds its rows";
    showFailure({ message: "the server has no tables", help });
  }
}

const fileName = (extension) => `${Array.isArray(spec.data) ? "chart" : spec.data}-${spec.strategy}.${extension}`;

/** It names the table's file, so that `stillplot render` draws it from that file's folder. */
function save() {
  const data = offer.tables.find(({ name }) => name === spec.data)?.file ?? spec.data;
  const text = `${JSON.stringify({ strategy: spec.strategy, ...spec, data }, null, 2)}\n`;
  download(new Blob([text], { type: "application/json" }), fileName("json"));
}

byId("form").addEventListener("submit", (event) => event.preventDefault());
byId("save").addEventListener("click", save);
byId("open").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", async ({ target }) => {
  if (target.files.length > 0) await load(api.openFile(target.files[0])).catch(showFailure);
  target.value = "";
});
for (const button of byId("downloads").querySelectorAll("button")) {
  const options = { ...button.dataset };
  const fetchFile = async () => download(await api.render(spec, options), fileName(options.format));
  button.addEventListener("click", () => fetchFile().catch(showFailure));
}

try {
  offer = await api.offer();
  addEventListener("hashchange", () => loadAddress().catch(showFailure));
  await loadAddress();
} catch (error) {
  showFailure(error);
}
