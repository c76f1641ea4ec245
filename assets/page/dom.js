// Makes elements. All text goes in as text nodes, so nothing from a table or a spec can become markup.

export const byId = (id) => document.getElementById(id);

/** `on…` attributes are listeners. Attributes and children that are false, null or undefined are left out. */
export function element(tag, attributes = {}, ...children) {
  const isGiven = (value) => value !== false && value !== null && value !== undefined;
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes).filter(([, value]) => isGiven(value))) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat().filter(isGiven));
  return node;
}

export function icon(outline) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 14 14");
  path.setAttribute("d", outline);
  svg.append(path);
  return svg;
}

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
