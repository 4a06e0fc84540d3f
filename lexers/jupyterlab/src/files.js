// Tells the two kinds of `.boa` file apart. JupyterLab knows the other files by their names.

import words from '../../boa_lexers/words.json';
import { batched } from './batching.js';
import { dialectNamed } from './dialects.js';

const DIRECTIVE_LINE = /^[^\S\n]*[@\\]/m;
const TYPED_STRING_OR_COMMENT = /"[^"\\]*(?:\\[^][^"\\]*)*"|#[^#]*#/g;
const ADJACENT_WORDS = /\b(\w+)\s+(?=(\w+))/g;
const { keywords, operators, types } = words.boa;
const TYPED_KEYWORDS = new Set([...keywords, ...operators, ...types]);

export function followFile(widget) {
  const { context } = widget;
  let guess;
  const update = batched(widget, () => {
    if (!/\.boa$/i.test(context.path)) return;
    const previous = guess;
    guess = dialectOfText(context.model.toString());
    // Acting only on a change leaves alone a language that the user has picked from the menu.
    if (guess !== previous) widget.content.model.mimeType = guess.mime;
  });
  context.model.contentChanged.connect(update, widget);
  context.pathChanged.connect(() => {
    guess = undefined;
    update();
  }, widget);
  context.ready.then(update);
}

function dialectOfText(text) {
  return dialectNamed(DIRECTIVE_LINE.test(text) && !couldBeTyped(text) ? 'directive' : 'boa');
}

/** The command line parses the file to decide. This looks for what could never parse. */
function couldBeTyped(text) {
  const code = text.replace(TYPED_STRING_OR_COMMENT, ' ');
  const isProse = ([, first, second]) => !TYPED_KEYWORDS.has(first) && !operators.includes(second);
  return !/[@\\$#'"]/.test(code) && ![...code.matchAll(ADJACENT_WORDS)].some(isProse);
}
