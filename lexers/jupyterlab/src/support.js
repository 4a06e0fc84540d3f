// Turns a mode's description into a CodeMirror language.
//
// A mode has `token(stream, state)`, which reads one token of code and gives its style;
// `indent(state, textAfter, unit)`; `lineComment`, for comments.js; and `languageData`. It sets
// `hasInfixPercent` if `%` is an operator even outside brackets.

import { LanguageSupport, ParseContext, StreamLanguage } from '@codemirror/language';
import { Prec } from '@codemirror/state';
import { keymap } from '@codemirror/view';

import { noteVariable, readMagicBelow, startsBelow } from './below.js';
import { toggleComments } from './comments.js';
import { magicStarts } from './magics.js';
import { STYLE } from './modes/tokens.js';

export function languageSupport(dialect) {
  const { kernel, mode } = dialect;
  const language = StreamLanguage.define({
    name: kernel,
    languageData: mode.languageData,
    startState: () => ({
      isAtTop: true,
      headerStyles: headerStyles(ParseContext.get()?.state.doc, dialect),
      // The string or comment that is still open, if any.
      enclosure: null,
      // For each open bracket or loop, the indentation of the line that it belongs to.
      openers: [],
      margin: 0,
      // The last token other than a comment.
      previous: '',
      variablesLikeMagics: [],
    }),
    token: (stream, state) => readToken(mode, stream, state),
    indent: (state, textAfter, { unit }) =>
      state.enclosure ? null : mode.indent(state, textAfter, unit),
  });
  const run = view => {
    const source = view.state.doc.toString();
    const starts = [...magicStarts(source, dialect), ...startsBelow(source)];
    return toggleComments(view, mode.lineComment, starts);
  };
  return new LanguageSupport(language, Prec.high(keymap.of([{ key: 'Mod-/', run }])));
}

/**
 * The style of each line that is not blank, down to the last magic. A mode sees one line at a time,
 * and so cannot tell by itself whether a magic follows a comment. There is no `doc` when CodeMirror
 * is only working out an indentation.
 */
function headerStyles(doc, dialect) {
  if (!doc) return [];
  const magics = magicStarts(doc.toString(), dialect).map(start => doc.lineAt(start).number);
  return Array.from({ length: magics.at(-1) ?? 0 }, (_, index) => doc.line(index + 1))
    .filter(({ text }) => text.trim())
    .map(({ number }) => (magics.includes(number) ? STYLE.magic : STYLE.comment));
}

function readToken(mode, stream, state) {
  if (state.enclosure) return state.enclosure(stream, state);
  if (stream.sol()) state.margin = stream.indentation();
  if (stream.eatSpace()) return null;
  if (state.headerStyles.length) {
    stream.skipToEnd();
    return state.headerStyles.shift();
  }
  if (state.isAtTop && stream.match(/^%.*/)) return STYLE.magic;
  state.isAtTop = false;
  if (readMagicBelow(mode, stream, state)) return STYLE.magic;
  const style = mode.token(stream, state);
  if (style === STYLE.name) noteVariable(stream, state);
  if (style !== STYLE.comment) state.previous = stream.current();
  return style;
}
