// BBB BASIC.

import words from '../../../boa_lexers/words.json';
import { prefixComment } from '../comments.js';
import { firstMatch, STYLE, wordStyles } from './tokens.js';

const { keywords, operators, library, spellings, additions, commands } = words.bbb;
const RESERVED = wordStyles([STYLE.keyword, keywords], [STYLE.operator, operators]);
// A number that starts an expression, as in `10 mod 3`, is not a line's number.
const LINE_NUMBER = /^\s*\d+\s*(?=(?!mod(?![a-z\d$]))[a-z'])/i;
const BEFORE_TARGET = /(?:^|[^a-z$])(?:go\s*to|go\s*sub|then)\s*$/i;
const BEFORE_STATEMENT = /(?:^\s*\d*|:|(?:^|[^a-z$])then\s)\s*$/i;
// A remark beside a statement stands apart from it, and follows no operator.
const BEFORE_SIDE_REMARK = /[\w$)"](?:\s\s+|\t)$/;
const SIDE_REMARK = /^rem(?![a-z\d$])(?!\s*[=,;]).*/i;
// After `rem`, only an expression with no additions makes an assignment.
const PLAIN_TOKEN = /"[^"]*"|(?:abs|len|str|val|mod)\s*\(|[a-z][a-z\d]*\$?(?![a-z\d$]|\s*\()|[-+*/()\d\s]/;
const REMARK = new RegExp(`^rem(?![a-z\\d$])(?!\\s*=(?:${PLAIN_TOKEN.source})+(?:'.*)?$).*`, 'i');
const ASSIGNMENT = /^\s*(?:\([^:=]*\)\s*)?=/;
// An unquoted item of `data` is plain text, whatever words it holds.
const NUMBER_ITEM = /^[-+]?\d+(?=\s*(?:[,:']|$))/;
const TEXT_ITEM = /^[^\s,:'"][^,:'"]*/;
const RULES = [
  [/^'.*/, STYLE.comment],
  [/^"[^"]*"?/, STYLE.string],
  [/^[-+*/^=<>]/, STYLE.operator],
  [/^[()]/, STYLE.bracket],
];

const lineNumberWidth = text => LINE_NUMBER.exec(text)?.[0].length ?? 0;

function token(stream, state) {
  const before = stream.string.slice(0, stream.pos);
  const isFirst = !before.trim();
  const startsStatement = BEFORE_STATEMENT.test(before);
  if (isFirst || stream.peek() === ':') state.isInData = false;
  if (state.isInData) {
    if (stream.match(NUMBER_ITEM)) return STYLE.number;
    return stream.match(TEXT_ITEM) ? null : firstMatch(stream, RULES);
  }
  if (stream.match(/^\d+/)) {
    const isLabel = isFirst ? LINE_NUMBER.test(stream.string) : BEFORE_TARGET.test(before);
    return isLabel ? STYLE.label : STYLE.number;
  }
  if (startsStatement && stream.match(REMARK)) return STYLE.comment;
  if (!startsStatement && BEFORE_SIDE_REMARK.test(before) && stream.match(SIDE_REMARK)) {
    return STYLE.comment;
  }
  if (!stream.match(/^[a-z][a-z\d]*\$?/i)) return firstMatch(stream, RULES);

  const word = stream.current().toLowerCase();
  if (!LINE_NUMBER.test(stream.string)) {
    if (word === 'for') state.openers.push(state.margin);
    if (word === 'next') state.openers.pop();
  }
  if (RESERVED.has(word)) return RESERVED.get(word);
  if (library.includes(word) && stream.match(/^\s*\(/, false)) return STYLE.builtin;
  const isUnreservedKeyword =
    spellings.includes(word) ||
    (startsStatement && additions.includes(word)) ||
    (isFirst && commands.includes(word));
  if (!isUnreservedKeyword || stream.match(ASSIGNMENT, false)) return STYLE.name;
  state.isInData = word === 'data';
  return STYLE.keyword;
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
