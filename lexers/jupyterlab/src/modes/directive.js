// Directive Boa.

import words from '../../../boa_lexers/words.json';
import { prefixComment } from '../comments.js';
import { CLOSER_TYPED, indentByBrackets, readBracket } from './brackets.js';
import { firstMatch, openComment, openString, STYLE, wordStyles } from './tokens.js';

const { keywords, library } = words.directive;
const DIRECTIVES = wordStyles([STYLE.keyword, keywords], [STYLE.builtin, library]);
const DEFINERS = ['@def', '@class', '@method'];
// Each is followed by a word of the processor's: a mnemonic, or a register.
const ASSEMBLY = ['@asm', '@asm.reg'];
const STRING = { escape: /^\\(?:x[\da-fA-F]{2,8}|[0-7]{3}|.?)/, spansLines: true };
const RULES = [
  [/^#.*/, STYLE.comment],
  [/^'(?:[^\\]|\\.\w*)'/u, STYLE.string],
  [/^&&/, STYLE.operator],
  [/^[$&][\w.]+/, STYLE.variable],
  [/^(?:\d*\.\d+|\d\w*)/, STYLE.number],
  [/^[-+*/%<>=!~&|^?:]/, STYLE.operator],
];

function token(stream, state) {
  if (stream.eat('\\')) return openComment(stream, state, '\\');
  if (stream.eat('"')) return openString(stream, state, STRING);
  if (stream.match(/^@[\w.]*/))
    return DIRECTIVES.get(stream.current().slice(1)) ?? STYLE.definition;
  if (stream.match(/^[a-z_][\w.]*/i)) {
    if (ASSEMBLY.includes(state.previous)) return STYLE.constant;
    return DEFINERS.includes(state.previous) ? STYLE.definition : STYLE.name;
  }
  return readBracket(stream, state) ?? firstMatch(stream, RULES);
}

export const directive = {
  token,
  indent: indentByBrackets,
  lineComment: prefixComment('#'),
  languageData: {
    commentTokens: { line: '#', block: { open: '\\', close: '\\' } },
    indentOnInput: CLOSER_TYPED,
  },
};
