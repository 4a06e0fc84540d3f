// Reads a magic that stands below the code. The rules are those of boa_lexers/below.py.

import NAMES from '../../boa_lexers/below.json';

const MAGIC = new RegExp(`^(${NAMES.join('|')})(?!\\S)(\\s+\\w)?`);

/** Keeps track of which magics' names the cell has used as variables. Call it after each token. */
export function noteVariable(stream, state) {
  const name = `%${stream.current()}`;
  const isNew = NAMES.includes(name) && !state.variablesLikeMagics.includes(name);
  if (isNew && !stream.match(/^\s*\(/, false)) state.variablesLikeMagics.push(name);
}

/** Whether the rest of the line is such a magic. If it is, it has been read. */
export function readMagicBelow(mode, stream, state) {
  const match = stream.match(MAGIC, false);
  if (!match || stream.string.slice(0, stream.pos).trim()) return false;
  const [, name, argument] = match;
  const isOperator =
    mode.hasInfixPercent &&
    state.variablesLikeMagics.includes(name) &&
    !argument &&
    !/[;}]$/.test(state.previous);
  if (isOperator) return false;
  stream.skipToEnd();
  state.previous = ';';
  return true;
}

/** The offset of each line that looks like such a magic. */
export function startsBelow(source) {
  const lines = source.matchAll(/^([^\S\n]*)(%.*)/gm);
  return [...lines].filter(line => MAGIC.test(line[2])).map(line => line.index + line[1].length);
}
