// Remembers the user's choices for one table, so that they follow from one strategy to the next, and come back.

import { isGiven, only, same } from "./spec.js";

export class Memory {
  /** The chart that the table showed last. */
  last;
  /** The changes of each visit to a strategy. A key that was cleared is undefined. */
  #log = [];
  /** For each strategy, its spec when it was left, and the length of the log then. */
  #left = new Map();
  #arrived = {};
  #isSuggested = false;

  /** `isShared` tells the keys that belong to no strategy. They are left to the caller. */
  constructor(isShared) {
    this.own = (spec) => structuredClone(only(spec, (key) => !isShared(key)));
  }

  /** For a spec that the server made up. What it chose becomes the user's with their first change. */
  suggest(spec) {
    [this.#arrived, this.#isSuggested] = [this.own(spec), true];
  }

  /** For a spec that the user made, as from a file or the browser's history. */
  resume(spec) {
    [this.#arrived, this.#isSuggested] = [this.#left.get(spec.strategy)?.keys ?? {}, false];
  }

  leave(spec, measures) {
    const [keys, before, chosen] = [this.own(spec), this.#arrived, this.#since(0)];
    const changed = Object.keys({ ...keys, ...before }).filter((key) => !same(keys[key], before[key]));
    if (changed.length > 0) {
      const adopted = only(keys, (key) => this.#isSuggested && !(key in chosen));
      const changes = { ...adopted, ...Object.fromEntries(changed.map((key) => [key, keys[key]])) };
      this.#log.push({ ...sameValue(changes, chosen, measures), ...changes });
    }
    this.#left.set(spec.strategy, { keys, seen: this.#log.length });
    [this.#arrived, this.last] = [keys, spec];
  }

  /** A strategy's own keys. `complete` has the server fill in what they lack, and leave out what doesn't draw. */
  async recall(strategy, complete) {
    const entries = { ...strategy.variables, ...strategy.options, color_rules: { optional: true } };
    const { keys, seen } = this.#left.get(strategy.name) ?? {};
    const applies = (key, value) => key in entries && (isGiven(value) || entries[key].optional);
    const changes = only(this.#since(seen ?? 0), applies);
    if (keys && Object.keys(changes).length === 0) return structuredClone(keys);
    const drawn = this.own(await complete({ ...keys, ...changes }));
    if (!keys) return drawn;
    const taken = only(changes, (key, value) => !isGiven(value) || same(value, drawn[key]));
    return structuredClone(only({ ...keys, ...taken }, (_, value) => isGiven(value)));
  }

  /** The keys that the user chose in one spec, and that another lacks or differs in. */
  setAside(from, to) {
    const chosen = this.#since(0);
    const taken = { value_variable: to.aggregation?.field, ...to };
    return Object.keys(this.own(from)).filter((key) => same(from[key], chosen[key]) && !same(from[key], taken[key]));
  }

  #since(start) {
    return Object.assign({}, ...this.#log.slice(start));
  }
}

/** Bars aggregate a field, and boxes take it as it is. To choose it for one is to choose it for the other. */
function sameValue({ aggregation, value_variable }, chosen, measures) {
  const field = aggregation?.field ?? value_variable?.field ?? value_variable;
  if (!measures.includes(field)) return {};
  if (aggregation) return { value_variable: field };
  const earlier = chosen.aggregation ?? { function: "average", field };
  return measures.includes(earlier.field) ? { aggregation: { function: earlier.function, field } } : {};
}
