// Boa (typed).

import words from '../../../boa_lexers/words.json';
import { CLOSER_TYPED, indentByBrackets, readBracket } from './brackets.js';
import { firstMatch, isCalled, openComment, openString, STYLE, wordStyles } from './tokens.js';

const { keywords, operators, types, library } = words.boa;
const WORDS = wordStyles(
  [STYLE.keyword, keywords],
  [STYLE.operator, operators],
  [STYLE.type, types],
);
const STRING = { escape: /^\\.?/, spansLines: true };
const RULES = [
  [/^(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i, STYLE.number],
  [/^(?:::|[-+*/%=!<>])/, STYLE.operator],
];

function token(stream, state) {
  if (stream.eat('#')) return openComment(stream, state, '#');
  if (stream.eat('"')) return openString(stream, state, STRING);
  if (stream.match(/^\p{L}[\p{L}\p{N}_]*/u)) return styleOfWord(stream, state);
  return readBracket(stream, state) ?? firstMatch(stream, RULES);
}

function styleOfWord(stream, { previous }) {
  const word = stream.current();
  if (WORDS.has(word)) return WORDS.get(word);
  if (previous === 'function') return STYLE.definition;
  return library.includes(word) && isCalled(stream) ? STYLE.builtin : STYLE.name;
}

const hashesIn = (text, pattern) => [...text.matchAll(pattern)].map(match => match.index);

// Comments do not nest, so each `#` within the line is doubled: one closes, and one reopens.
const lineComment = {
  add: (text, margin) => [
    { from: margin, insert: '# ' },
    ...hashesIn(text, /#/g).map(from => ({ from, insert: '#' })),
    { from: text.length, insert: ' #' },
  ],
  remove(text) {
    const match = /^(\s*)(# ?)((?:[^#]|##)*?)( ?#)\s*$/.exec(text);
    if (!match) return null;
    const [, margin, opener, body, closer] = match;
    const start = margin.length + opener.length;
    const end = start + body.length;
    return [
      { from: margin.length, to: start },
      ...hashesIn(body, /##/g).map(at => ({ from: start + at, to: start + at + 1 })),
      { from: end, to: end + closer.length },
    ];
  },
};

export const boa = {
  token,
  hasInfixPercent: true,
  indent: indentByBrackets,
  lineComment,
  languageData: {
    commentTokens: { block: { open: '#', close: '#' } },
    closeBrackets: { brackets: ['(', '[', '{', '"'] },
    indentOnInput: CLOSER_TYPED,
  },
};
