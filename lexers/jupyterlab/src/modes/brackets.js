// Indentation for the dialects whose brackets give their structure.

import { STYLE } from './tokens.js';

export const CLOSER_TYPED = /^\s*[)\]}]$/;

/** Reads a bracket, if one is next. All get one style, which is how CodeMirror pairs them. */
export function readBracket(stream, state) {
  if (stream.eat(/[([{]/)) {
    state.openers.push(state.margin);
  } else if (stream.eat(/[)\]}]/)) {
    // After a condition of several lines, the block belongs to the line where that began.
    state.margin = state.openers.pop() ?? state.margin;
  } else {
    return null;
  }
  return STYLE.bracket;
}

export function indentByBrackets({ openers }, textAfter, unit) {
  if (!openers.length) return 0;
  return openers.at(-1) + (/^[)\]}]/.test(textAfter) ? 0 : unit);
}
