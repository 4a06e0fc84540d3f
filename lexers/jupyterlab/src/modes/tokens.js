// What the modes share for reading tokens.

/** CodeMirror's names for the styles. Each is one that JupyterLab's themes give a colour. */
export const STYLE = {
  bracket: 'paren',
  builtin: 'variableName.standard',
  comment: 'comment',
  constant: 'atom',
  definition: 'variableName.definition',
  keyword: 'keyword',
  label: 'labelName',
  magic: 'meta',
  member: 'propertyName',
  name: 'variableName',
  number: 'number',
  operator: 'operator',
  string: 'string',
  escape: 'string.special',
  // JupyterLab leaves `typeName` plain.
  type: 'variableName.special',
  variable: 'variableName.special',
};

/** Maps words to styles, from pairs of a style and its words. The first pair wins. */
export function wordStyles(...groups) {
  return new Map(groups.reverse().flatMap(([style, words]) => words.map(word => [word, style])));
}

/** Reads by the first of these pairs of a pattern and a style that fits, or skips a character. */
export function firstMatch(stream, rules) {
  const rule = rules.find(([pattern]) => stream.match(pattern));
  if (!rule) stream.next();
  return rule ? rule[1] : null;
}

/** Library names are not reserved, so only a call shows that one is meant. */
export const isCalled = stream => Boolean(stream.match(/^\s*\(/, false));

/** Starts a comment that runs to `closer`, across lines. Its opener has been read. */
export function openComment(stream, state, closer) {
  state.enclosure = (stream, state) => {
    if (stream.skipTo(closer)) {
      stream.match(closer);
      state.enclosure = null;
    } else {
      stream.skipToEnd();
    }
    return STYLE.comment;
  };
  return state.enclosure(stream, state);
}

/** Starts a string with backslash escapes. Its opening quote has been read. */
export function openString(stream, state, { escape, spansLines }) {
  const continues = stream => spansLines || !stream.eol();
  const readPiece = (stream, state) => {
    const isEscape = stream.match(escape);
    const isClosed = !isEscape && stream.match(/^[^"\\]*("?)/)[1];
    if (isClosed || !continues(stream)) state.enclosure = null;
    return isEscape ? STYLE.escape : STYLE.string;
  };
  if (continues(stream)) state.enclosure = readPiece;
  return STYLE.string;
}
