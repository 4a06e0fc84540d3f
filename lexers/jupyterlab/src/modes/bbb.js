// BBB BASIC.

import words from '../../../boa_lexers/words.json';
import { prefixComment } from '../comments.js';
import { firstMatch, STYLE, wordStyles } from './tokens.js';

const { keywords, operators, library, spellings, commands } = words.bbb;
const RESERVED = wordStyles(
  [STYLE.keyword, keywords],
  [STYLE.operator, operators],
  [STYLE.builtin, library],
);
// A number that starts an expression, as in `10 mod 3`, is not a line's number.
const LINE_NUMBER = /^\s*\d+\s*(?=(?!mod(?![a-z\d$]))[a-z'])/i;
const BEFORE_TARGET = /(?:^|[^a-z$])(?:go\s*to|go\s*sub|then)\s*$/i;
const REMARK = /^rem(?![a-z\d$])(?!\s*=\s*[-+\w(]).*/i;
const RULES = [
  [/^'.*/, STYLE.comment],
  [/^"[^"]*"?/, STYLE.string],
  [/^[-+*/=<>]/, STYLE.operator],
  [/^[()]/, STYLE.bracket],
];

const lineNumberWidth = text => LINE_NUMBER.exec(text)?.[0].length ?? 0;

function token(stream, state) {
  const before = stream.string.slice(0, stream.pos);
  const isFirst = !before.trim();
  if (stream.match(/^\d+/)) {
    const isLabel = isFirst ? LINE_NUMBER.test(stream.string) : BEFORE_TARGET.test(before);
    return isLabel ? STYLE.label : STYLE.number;
  }
  if (/^\s*(?:\d+\s*)?$/.test(before) && stream.match(REMARK)) return STYLE.comment;
  if (!stream.match(/^[a-z][a-z\d]*\$?/i)) return firstMatch(stream, RULES);

  const word = stream.current().toLowerCase();
  if (isFirst && word === 'for') state.openers.push(state.margin);
  if (isFirst && word === 'next') state.openers.pop();
  if (RESERVED.has(word)) return RESERVED.get(word);
  const isUnreservedKeyword = spellings.includes(word) || (isFirst && commands.includes(word));
  const isAssigned = stream.match(/^\s*=/, false);
  return isUnreservedKeyword && !isAssigned ? STYLE.keyword : STYLE.name;
}

/** Only loops without line numbers are indented, since a line's number stays at the margin. */
function indent({ openers }, textAfter, unit) {
  if (!openers.length || LINE_NUMBER.test(textAfter)) return null;
  return openers.at(-1) + (/^next(?![a-z\d$])/i.test(textAfter) ? 0 : unit);
}

export const bbb = {
  token,
  indent,
  // The number stays, so that jumps to the line still land.
  lineComment: prefixComment("'", lineNumberWidth),
  languageData: {
    commentTokens: { line: "'" },
    closeBrackets: { brackets: ['(', '"'] },
    indentOnInput: /^\s*next $/i,
    wordChars: '$',
  },
};
