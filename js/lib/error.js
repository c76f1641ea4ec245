// The package's exception, and the library's messages in the package's words.

/** @import { ErrorKind } from "./index.js" */

// The remedies that name a flag of the command, and what they are here.
const REMEDIES = [
  ["with --font FILE (system fonts are switched off)", "in `fonts`"],
  ["use --fit", "use `fit: true`"],
  ["; --fit draws", "; `fit: true` draws"],
  [", or give --column", ""],
];

/** @param {string} text */
export function inOptions(text) {
  return REMEDIES.reduce((text, [flag, option]) => text.replaceAll(flag, option), text);
}

export class StillplotError extends Error {
  /**
   * @param {ErrorKind} kind
   * @param {string} message
   * @param {{ key?: string | null, line?: number | null, help?: string | null, cause?: unknown }} details
   */
  constructor(kind, message, { key = null, line = null, help = null, cause } = {}) {
    const place = [line && `line ${line}`, key].filter(Boolean).join("  ");
    const text = [message, place, help && `help: ${help}`].filter(Boolean).join("\n  ");
    super(inOptions(text), cause === undefined ? undefined : { cause });
    this.name = "StillplotError";
    this.kind = kind;
    this.key = key;
    this.line = line;
    this.help = help && inOptions(help);
  }
}
