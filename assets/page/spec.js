// A place in the spec, which a control reads and writes. Its path is the one that the server's errors give.

export const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);
export const isGiven = (value) => value !== undefined && value !== null;
export const only = (table, test) => Object.fromEntries(Object.entries(table).filter((entry) => test(...entry)));
export const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

export class Slot {
  /** `listeners.edited` is told of each change, and `listeners.reshaped` of one that needs other controls. */
  constructor(holder, key, path, listeners) {
    Object.assign(this, { holder, key, path, listeners });
  }

  static root(spec, listeners) {
    return new Slot({ spec }, "spec", "", listeners);
  }

  get value() {
    return this.holder[this.key] ?? undefined;
  }

  get id() {
    return `key:${this.path}`;
  }

  at(key) {
    const step = typeof key === "number" ? `[${key}]` : `${this.path && "."}${key}`;
    return new Slot(this.value, key, this.path + step, this.listeners);
  }

  /** Writes without telling anyone, as when a short form is spelled out. */
  put(value) {
    if (value === undefined && !Array.isArray(this.holder)) delete this.holder[this.key];
    else this.holder[this.key] = value ?? "";
  }

  set(value) {
    this.put(value);
    this.listeners.edited(this.path);
  }

  /** `focus` is the id of the control that the keyboard goes on from. */
  reshape(value, focus) {
    this.put(value);
    this.listeners.reshaped(focus);
  }

  /** As `reshape`, with the first of `values` that the chart takes. */
  choose(values, focus) {
    this.listeners.choose(this, values, focus);
  }
}
