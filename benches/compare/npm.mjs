// Run by npm.sh. It prints a Markdown table, and leaves a picture of each kind by each side in the working folder.

import { writeFileSync } from "node:fs";

import { ChartJSNodeCanvas } from "chartjs-node-canvas";
import { render } from "stillplot";

const [WIDTH, HEIGHT] = [700, 500];
const [WARM_UP, CHARTS, ROUNDS] = [100, 100, 5];
const TARGET = 10;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const COLORS = ["#636efa", "#ef553b", "#00cc96", "#ab63fa", "#ffa15a", "#19d3f3"];

const KINDS = {
  bar: { labels: MONTHS, trace: (x, y) => ({ type: "bar", x, y }), style: { backgroundColor: COLORS[0] } },
  line: {
    labels: Array.from({ length: 100 }, (_, at) => at),
    trace: (x, y) => ({ type: "scatter", mode: "lines", x, y }),
    style: { borderColor: COLORS[0], borderWidth: 2, pointRadius: 0 },
  },
  pie: {
    labels: ["North", "South", "East", "West", "Central", "Islands"],
    trace: (labels, values) => ({ type: "pie", labels, values }),
    style: { backgroundColor: COLORS },
  },
};

/** A title, values and a range of its own for each number. */
function sample(kind, number) {
  let state = (number + 1) * 7919;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const size = 10 ** (2 + 2 * random());
  let level = size;
  const next = kind === "line" ? () => (level *= 0.95 + 0.1 * random()) : () => size * (0.2 + 0.8 * random());
  return { title: `Revenue of customer ${number}`, values: KINDS[kind].labels.map(() => Math.round(next() * 10) / 10) };
}

const canvas = new ChartJSNodeCanvas({ width: WIDTH, height: HEIGHT, backgroundColour: "white" });
const SIDES = {
  async stillplot(kind, { title, values }) {
    const { labels, trace } = KINDS[kind];
    const layout = { title: { text: title }, width: WIDTH, height: HEIGHT };
    return (await render({ data: [trace(labels, values)], layout })).bytes;
  },
  chartjs(kind, { title, values }) {
    const { labels, style } = KINDS[kind];
    const plugins = { title: { display: true, text: title }, legend: { display: kind === "pie" } };
    const data = { labels, datasets: [{ data: values, ...style }] };
    return canvas.renderToBufferSync({ type: kind, data, options: { plugins } });
  },
};

/** The milliseconds and kilobytes of a chart. */
async function measure(draw, kind, first, count) {
  const samples = Array.from({ length: count }, (_, at) => sample(kind, first + at));
  let bytes = 0;
  const start = performance.now();
  for (const each of samples) bytes += (await draw(kind, each)).length;
  return { time: (performance.now() - start) / count, size: bytes / count / 1000 };
}

const start = performance.now();
await SIDES.stillplot("bar", sample("bar", 0));
console.log(`The first chart, with loading the module: ${(performance.now() - start).toFixed(0)} ms\n`);
console.log("| Chart | stillplot | chartjs-node-canvas | Ratio |\n|---|---|---|---|");
for (const kind of Object.keys(KINDS)) {
  const best = {};
  for (const [name, draw] of Object.entries(SIDES)) {
    writeFileSync(`${kind}-${name}.png`, await draw(kind, sample(kind, 0)));
    await measure(draw, kind, 1, WARM_UP);
  }
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, draw] of Object.entries(SIDES)) {
      const cost = await measure(draw, kind, 1 + WARM_UP + round * CHARTS, CHARTS);
      if (cost.time < (best[name]?.time ?? Infinity)) best[name] = cost;
    }
  }
  const shown = ({ time, size }) => `${time.toPrecision(3)} ms, ${size.toFixed(1)} KB`;
  const ratio = best.chartjs.time / best.stillplot.time;
  console.log(`| ${kind} | ${shown(best.stillplot)} | ${shown(best.chartjs)} | ${ratio.toFixed(1)} x |`);
  if (ratio < TARGET) process.exitCode = 1;
}
