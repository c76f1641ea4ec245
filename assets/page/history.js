// Keeps each change as an entry of the browser's history, so that Back undoes it.

/** The spec of the current entry. There is none at an address that could not be opened, which is then left alone. */
let recorded;
let lastControl;

/** Takes the current entry for a spec that came from it. */
export function adopt(spec) {
  [recorded, lastControl] = [structuredClone(spec), undefined];
}

/** Changes in a row to one `control`, as in typing, are one entry. */
export function record(spec, control) {
  if (JSON.stringify(spec) === JSON.stringify(recorded)) return;
  if (!control || control !== lastControl) {
    store();
    history.pushState(spec, "");
  }
  [recorded, lastControl] = [structuredClone(spec), control];
}

/** `address` is the spec as form data. The entry also holds the spec itself, with any rows that are still blank. */
export function store(address) {
  if (recorded) history.replaceState(recorded, "", address && `#${address}`);
}
