// Boboscript.

import words from '../../../boa_lexers/words.json';
import { prefixComment } from '../comments.js';
import { CLOSER_TYPED, indentByBrackets, readBracket } from './brackets.js';
import { firstMatch, isCalled, openComment, openString, STYLE, wordStyles } from './tokens.js';

const { keywords, contextual, constants, types, library } = words.boboscript;
const WORDS = wordStyles(
  [STYLE.keyword, [...keywords, ...contextual]],
  [STYLE.constant, constants],
  [STYLE.type, types],
);
const DEFINERS = ['function', 'class', 'struct', 'enum', 'module'];
const STRING = { escape: /^\\(?:x[\da-fA-F]+|[0-7]{1,3}|.?)/, spansLines: false };
const RULES = [
  [/^\/\/.*/, STYLE.comment],
  [/^'(?:\\.|[^'\\])*'/, STYLE.string],
  [/^(?:0x[\da-f]+|(?:\d*\.)?\d+(?:e[-+]?\d+)?)/i, STYLE.number],
  [/^[-+*/%&|^~<>=!?:]/, STYLE.operator],
];

function token(stream, state) {
  if (stream.match('/*')) return openComment(stream, state, '*/');
  if (stream.eat('"')) return openString(stream, state, STRING);
  if (stream.match(/^[\p{L}_][\p{L}\p{N}_]*/u)) return styleOfWord(stream, state);
  return readBracket(stream, state) ?? firstMatch(stream, RULES);
}

function styleOfWord(stream, { previous }) {
  const word = stream.current();
  if (previous === '.') return STYLE.member;
  if (WORDS.has(word)) return WORDS.get(word);
  if (DEFINERS.includes(previous)) return STYLE.definition;
  // Types start with a capital. Modules, and by habit enum values, are all capitals.
  if (/^\p{Lu}[\p{Lu}\p{N}_]+$/u.test(word)) return STYLE.constant;
  if (/^\p{Lu}/u.test(word)) return STYLE.type;
  return library.includes(word) && isCalled(stream) ? STYLE.builtin : STYLE.name;
}

export const boboscript = {
  token,
  hasInfixPercent: true,
  indent: indentByBrackets,
  lineComment: prefixComment('//'),
  languageData: {
    commentTokens: { line: '//', block: { open: '/*', close: '*/' } },
    indentOnInput: CLOSER_TYPED,
  },
};
