// Turns a mode's description into a CodeMirror language.
//
// A mode has `token(stream, state)`, which reads one token of code and gives its style;
// `indent(state, textAfter, unit)`; `lineComment`, for comments.js; and `languageData`.

import { LanguageSupport, StreamLanguage } from '@codemirror/language';
import { Prec } from '@codemirror/state';
import { keymap } from '@codemirror/view';

import { toggleComments } from './comments.js';
import { STYLE } from './modes/tokens.js';

export function languageSupport(name, mode) {
  const language = StreamLanguage.define({
    name,
    languageData: mode.languageData,
    startState: () => ({
      isAtTop: true,
      // The string or comment that is still open, if any.
      enclosure: null,
      // For each open bracket or loop, the indentation of the line that it belongs to.
      openers: [],
      margin: 0,
      // The last token other than a comment.
      previous: '',
    }),
    token: (stream, state) => readToken(mode, stream, state),
    indent: (state, textAfter, { unit }) =>
      state.enclosure ? null : mode.indent(state, textAfter, unit),
  });
  const run = view => toggleComments(view, mode.lineComment);
  return new LanguageSupport(language, Prec.high(keymap.of([{ key: 'Mod-/', run }])));
}

function readToken(mode, stream, state) {
  if (state.enclosure) return state.enclosure(stream, state);
  if (stream.sol()) state.margin = stream.indentation();
  if (stream.eatSpace()) return null;
  if (state.isAtTop && stream.match(/^%.*/)) return STYLE.magic;
  state.isAtTop = false;
  const style = mode.token(stream, state);
  if (style !== STYLE.comment) state.previous = stream.current();
  return style;
}
