// Puts a long printout in a box that scrolls, and shows its end.
//
// Errors and notices stay outside the box, and nothing is saved in the notebook.

const MOST_LINES = 100;
// A program that never ends its line fills the page too, since the line wraps.
const MOST_CHARACTERS = 10_000;
const STDOUT = 'application/vnd.jupyter.stdout';
const LONG = 'boa-long-output';

// A reversed column starts scrolled to its end, and stays there until the user scrolls up.
// boa_kernel/jupyter/console.py has the same rules, for pages without this extension.
const RULES = `@media screen {
  .${LONG} .jp-RenderedText[data-mime-type="${STDOUT}"] {
    display: flex; flex-direction: column-reverse; max-height: 24em; overflow-y: auto;
  }
  .${LONG} .jp-RenderedText > pre { flex: none; }
}`;

export function addOutputStyles() {
  document.head.append(Object.assign(document.createElement('style'), { textContent: RULES }));
}

/** `isOurs` says whether the cell's kernel is one of boa-kernel's. */
export function boxLongOutput(cell, isOurs) {
  const outputs = isOurs ? cell.model?.outputs : null;
  const models = Array.from({ length: outputs?.length ?? 0 }, (_, index) => outputs.get(index));
  cell.toggleClass(LONG, models.some(({ data }) => isLong(data[STDOUT] ?? '')));
}

function isLong(printed) {
  // A saved notebook holds a list of lines.
  const text = Array.isArray(printed) ? printed.join('') : printed;
  return text.length > MOST_CHARACTERS || text.trimEnd().split('\n').length > MOST_LINES;
}
