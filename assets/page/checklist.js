// A list of a field's real values, to tick.

import { element } from "./dom.js";

/** A longer list gets a box to search it. */
const MOST_UNSEARCHED = 10;

/**
 * `options` are pairs of a value and its label. Ticked values that are none of them are listed too, and what is
 * searched for can be ticked as typed where the options are not `isWhole`.
 */
export function checklist(id, { options, isWhole = true }, given, choose) {
  let ticked = [given].flat().filter((value) => value !== undefined);
  const matches = (value) => (other) => String(other) === String(value);
  const box = ([value, label]) => {
    const onchange = ({ target }) => {
      ticked = target.checked ? [...ticked, value] : ticked.filter((other) => !matches(value)(other));
      choose(ticked);
    };
    const checked = ticked.some(matches(value));
    return element("label", {}, element("input", { id: `${id}:${value}`, type: "checkbox", checked, onchange }), label);
  };
  const boxes = element("div", { class: "checklist" });
  const show = (sought) => {
    const isListed = (value) => options.some(([known]) => matches(value)(known));
    const typed = !isWhole && sought && !ticked.some(matches(sought)) ? [sought] : [];
    const others = [...ticked, ...typed].filter((value) => !isListed(value)).map((value) => [value, String(value)]);
    const found = [...others, ...options].filter(([, label]) => label.toLowerCase().includes(sought.toLowerCase()));
    boxes.replaceChildren(...(found.length > 0 ? found.map(box) : [sought ? "No value matches." : "No values."]));
  };
  show("");
  const placeholder = isWhole ? `Search ${options.length} values` : "Search, or type a value";
  const oninput = ({ target }) => show(target.value);
  const search = element("input", { id: `${id}:search`, type: "search", "aria-label": "Search", placeholder, oninput });
  const isSearched = !isWhole || options.length > MOST_UNSEARCHED;
  return element("div", { class: "stack", id, role: "group" }, isSearched && search, boxes);
}
