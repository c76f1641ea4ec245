// Orders functions so that alike ones are neighbours. gzip looks back only 32 KB, and Rust makes many copies of generic
// code, so this takes a tenth off the gzipped code.

// A run of bytes that more functions have than this says nothing about any of them.
const MOST_HOLDERS = 200;

/** The hashes of a quarter of a function's runs of eight bytes, the same quarter for every function. */
function runsOf(body) {
  const runs = new Set();
  for (let at = 0; at + 8 <= body.length; at++) {
    const hash = (Math.imul(body.readInt32LE(at), 0x9e3779b1) ^ Math.imul(body.readInt32LE(at + 4), 0x85ebca6b)) >>> 2;
    if ((hash >>> 20) % 4 === 0) runs.add(hash);
  }
  return runs;
}

/** The indices of `bodies`, each followed by the one left that shares most with it. */
export function alikeTogether(bodies) {
  const runs = bodies.map(runsOf);
  const holders = new Map();
  for (const [index, own] of runs.entries()) {
    for (const run of own) {
      if (!holders.has(run)) holders.set(run, []);
      holders.get(run).push(index);
    }
  }
  const placed = new Set();
  function nearest(index) {
    const shared = new Map();
    for (const run of runs[index]) {
      if (holders.get(run).length >= MOST_HOLDERS) continue;
      for (const other of holders.get(run)) {
        if (!placed.has(other)) shared.set(other, (shared.get(other) ?? 0) + 1);
      }
    }
    let [best, most] = [undefined, 0];
    for (const [other, count] of shared) {
      const likeness = count / Math.sqrt(runs[other].size);
      if (likeness > most) [best, most] = [other, likeness];
    }
    return best;
  }
  for (const first of [...bodies.keys()].sort((one, other) => Buffer.compare(bodies[one], bodies[other]))) {
    for (let index = first; index !== undefined && !placed.has(index); index = nearest(index)) placed.add(index);
  }
  return [...placed];
}
