// Holds the spec, and joins the form, the preview, the history and the buttons to it.

import * as api from "./api.js";
import { drafts } from "./controls.js";
import { byId, download } from "./dom.js";
import { showCounts, showForm } from "./form.js";
import { adopt, record } from "./history.js";
import { Memory } from "./memory.js";
import { cancelPreview, shownChart, showPreview } from "./preview.js";
import { showOutcome } from "./remarks.js";
import { only, same, Slot } from "./spec.js";
import { inWords, learnWords } from "./words.js";

/** The keys that suit any table, and those that suit any strategy of one table. */
const STYLE = ["theme", "locale", "width", "height"];
const TABLE = ["data", "read", "filter", "fields", "as_of"];

/** The candidates that are tried when the form chooses a field. Each costs a chart. */
const MOST_TRIED = 24;

const isShared = (key) => key === "strategy" || STYLE.includes(key) || TABLE.includes(key);
const among = (table, keys) => structuredClone(only(table ?? {}, (key) => keys.includes(key)));

let offer, about, spec, described;
let latest = 0;
const memories = new Map();
const tasks = new Set();

const tableName = (data) => (Array.isArray(data) ? "" : data);

function memoryOf({ data }) {
  if (!memories.has(tableName(data))) memories.set(tableName(data), new Memory(isShared));
  return memories.get(tableName(data));
}

const leave = () => spec && memoryOf(spec).leave(spec, about.measures);

/** The page is busy until all such tasks are done. */
function busy(work) {
  const task = work.catch(showOutcome).finally(() => {
    tasks.delete(task);
    byId("stage").ariaBusy = String(tasks.size > 0);
  });
  tasks.add(task);
  byId("stage").ariaBusy = "true";
}

/** What the form's description depends on: the table, the fields whose values it lists, and the fields' types. */
function subject({ data, read, filter, fields }) {
  const types = Object.entries(fields ?? {}).map(([name, it]) => [name, it?.type, it?.suggested_validation]);
  return JSON.stringify([data, read, Object.keys(filter ?? {}), types]);
}

/** Shows a spec once it has come, unless another was asked for since. `arrived` may return a notice. */
async function load(coming, arrived, focus) {
  const turn = ++latest;
  const next = await coming;
  const wanted = subject(next);
  const description = wanted === described ? about : await api.describe(among(next, TABLE));
  if (turn !== latest) return;
  const before = spec;
  if (next !== before) leave();
  if (!same(next.data, before?.data)) drafts.clear();
  [spec, about, described] = [next, description, wanted];
  learnWords(about);
  // The form spells out short forms in the spec. That is no change of the user's, and so comes first.
  layOut(focus);
  const notice = arrived?.(before);
  await showPreview(spec);
  if (notice && turn === latest) showOutcome({ message: notice }, "notice");
}

function layOut(focus) {
  const root = Slot.root(spec, { edited, reshaped, choose: (...choice) => busy(choose(...choice)) });
  showForm(root, { offer, about, changeTable, changeStrategy }, focus);
}

function edited(path) {
  // Only typing, or dragging in the colour picker, makes a run of changes.
  record(spec, document.activeElement?.matches("textarea, input:not([type=checkbox])") && path);
  showCounts(spec);
  busy(subject(spec) === described ? showPreview(spec) : load(spec));
}

function reshaped(focus) {
  busy(load(spec, () => record(spec), focus));
}

/** Sets the first of `values` with which the chart is drawn. If the chart has an error already, that is the first. */
async function choose(slot, values, focus) {
  const [asked, before] = [spec, slot.value];
  const trials = values.slice(0, MOST_TRIED).map((value) => {
    slot.put(value);
    return [value, structuredClone(spec)];
  });
  slot.put(before);
  const draws = async (trial) => !(await api.preview(trial)).error;
  const take = (value) => spec === asked && slot.reshape(value, focus);
  for (const [value, trial] of trials) if (await draws(trial)) return take(value);
  if (!(await draws(spec))) return take(values[0]);
  const { error } = await api.preview(trials[0][1]);
  await load(spec);
  showOutcome({ message: "no field of the table fits there", help: error?.message });
}

/** If the new spec fails to come, the form shows the old one again. */
function replace(coming, arrived) {
  const restore = async (error) => {
    if (spec) await load(spec);
    throw error;
  };
  busy(load(coming, arrived).catch(restore));
}

function changeStrategy(name) {
  const memory = memoryOf(spec);
  const strategy = about.strategies.find((it) => it.name === name);
  const recall = async () => {
    const asked = structuredClone(spec);
    leave();
    const keys = await memory.recall(strategy, (own) => api.start({ ...among(asked, TABLE), strategy: name, ...own }));
    // The user may have typed on.
    if (!same(asked, spec) && same(asked.data, spec.data) && asked.strategy === spec.strategy) return recall();
    return { strategy: name, ...among(asked, [...TABLE, ...STYLE]), ...keys };
  };
  replace(recall(), (before) => {
    memory.suggest(spec);
    record(spec);
    const names = memory.setAside(before, spec).map(inWords).join(", ");
    return names && `not used in this chart, and kept for when you go back: ${names}`;
  });
}

function changeTable(data) {
  const [memory, style] = [memoryOf({ data }), among(spec, STYLE)];
  const styled = async (chart) => ({ ...structuredClone(only(await chart, (key) => !STYLE.includes(key))), ...style });
  replace(styled(memory.last ?? api.start({ data })), () => {
    memory.suggest(spec);
    record(spec);
  });
}

function openFile(file) {
  replace(api.openFile(file), () => {
    memories.delete(tableName(spec.data));
    drafts.clear();
    layOut();
    record(spec);
  });
}

/** The chart of the history's current entry, or else a first one of the first table. */
async function loadEntry() {
  cancelPreview();
  adopt(undefined);
  drafts.clear();
  const fields = location.hash.slice(1);
  const resumed = () => {
    memoryOf(spec).resume(spec);
    adopt(spec);
  };
  const coming = history.state ? structuredClone(history.state) : fields && api.openAddress(fields);
  const failure = coming && (await load(coming, resumed).catch((error) => error));
  if (coming && !failure) return;
  if (spec || offer.tables.length > 0) {
    await load(spec ?? api.start({ data: offer.tables[0] }), (before) => {
      if (!before) memoryOf(spec).suggest(spec);
      if (!failure) adopt(spec);
    });
  }
  if (failure) showOutcome({ ...failure, message: `this link can't be opened: ${failure.message}` });
  else if (!spec) {
    const help = "start it as `stillplot serve sales.csv`, or open a spec that holds its rows";
    showOutcome({ message: "the server has no tables", help });
  }
}

/** A click that comes before the preview waits for it, so that a file holds just what is shown. */
function onceShown(button, deliver) {
  const act = async () => {
    while (tasks.size > 0) await Promise.all(tasks);
    const chart = shownChart();
    if (chart) await deliver(chart, `${tableName(chart.spec.data) || "chart"}-${chart.spec.strategy}`);
  };
  button.addEventListener("click", () => act().catch(showOutcome));
}

onceShown(byId("save"), ({ saved }, name) => {
  download(new Blob([`${JSON.stringify(saved, null, 2)}\n`], { type: "application/json" }), `${name}.json`);
  const place = tableName(saved.data) && `put it in the folder of \`${saved.data}\`, and `;
  showOutcome({ message: `to draw the saved spec, ${place}run \`stillplot render ${name}.json\`` }, "notice");
});
for (const button of byId("downloads").querySelectorAll("button")) {
  const options = { ...button.dataset };
  onceShown(button, async (chart, name) => {
    download(await api.render(chart.spec, options), `${name}.${options.format}`);
  });
}
byId("form").addEventListener("submit", (event) => event.preventDefault());
byId("open").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  if (target.files.length > 0) openFile(target.files[0]);
  target.value = "";
});

busy(
  api.offer().then((answer) => {
    offer = answer;
    byId("open").disabled = false;
    addEventListener("popstate", () => busy(loadEntry()));
    return loadEntry();
  }),
);
