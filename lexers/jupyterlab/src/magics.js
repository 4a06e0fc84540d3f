// Reads the magics at the top of a cell, and the comments above and between them.
//
// The rules are the kernel's (boa_kernel/session/cells.py), except that nothing is parsed here to
// decide whether another dialect's comment is really code.

import comments from '../../boa_lexers/comments.json';
import { DIALECTS, dialectNamed, dialectOfMagic } from './dialects.js';

const patterns = suffix =>
  new Map(
    DIALECTS.map(dialect => {
      const comment = comments.dialects[dialect.name] + suffix;
      return [dialect, new RegExp(`\\s*(?:${comment})`, 'y')];
    }),
  );
const OWN_COMMENT = patterns('');
const FOREIGN_COMMENT = patterns(`|${comments.remark}`);
const SPACE = /\s*/y;
const MAGIC = /(%%?[^\s%]*)([^\n]*)/y;

/**
 * `before` is the dialect in force above the cell, and `home` is the kernel's own. The result has:
 * `own`, the dialect of this cell's code; `after`, the one that the cell leaves in force; and
 * `starts`, the offset of each magic.
 */
export function readMagics(source, before, home) {
  let own = before;
  let after = before;
  const starts = [];
  let magic = nextMagic(source, 0, own, home);
  while (magic) {
    starts.push(magic.start);
    own = magic.chosen ?? own;
    if (!magic.name.startsWith('%%')) after = magic.chosen ?? after;
    magic = magic.name === '%%writefile' ? null : nextMagic(source, magic.end, own, home);
  }
  return { own, after, starts };
}

/**
 * The offset of each magic, for an editor, which knows only the dialect of its own code. If the
 * cell switches to that dialect, the comments above the switch may have been read by another.
 */
export function magicStarts(source, dialect) {
  const usual = readMagics(source, dialect, dialect).starts;
  if (usual.length) return usual;
  const switching = DIALECTS.filter(other => other !== dialect)
    .map(other => readMagics(source, other, other))
    .find(({ own }) => own === dialect);
  return switching?.starts ?? [];
}

function matchAt(pattern, source, offset) {
  pattern.lastIndex = offset;
  return pattern.exec(source);
}

/** The magic that starts the first line after any comments, or null. */
function nextMagic(source, offset, dialect, home) {
  const own = skipComments(source, offset, OWN_COMMENT.get(dialect), home);
  if (own.magic) return own.magic;
  let commentedUntil = own.end;
  for (const comment of FOREIGN_COMMENT.values()) {
    const { magic, end } = skipComments(source, offset, comment, home);
    if (magic) {
      // Below `'a'`, which would be a comment in BBB, `% 7` is a remainder.
      if (magic.start < commentedUntil || !/^%%?[a-z]/.test(magic.name)) return null;
      // In typed Boa a lone `#` opens a comment, unless the magic below it switches dialect.
      const opener = dialect.mode.languageData.commentTokens.block?.open;
      const isUnclosed = opener && source.slice(own.end).trimStart().startsWith(opener);
      const isSwitch = magic.chosen && magic.name !== '%reset';
      return isUnclosed && !isSwitch ? null : magic;
    }
    commentedUntil = Math.max(commentedUntil, end);
  }
  return null;
}

/** Gives the `end` of the comments, and the `magic` that starts the next line, if one does. */
function skipComments(source, offset, comment, home) {
  let end = offset;
  while (matchAt(comment, source, end)) end = comment.lastIndex;
  const [space] = matchAt(SPACE, source, end);
  const start = end + space.length;
  const match = (end === offset || space.includes('\n')) && matchAt(MAGIC, source, start);
  if (!match) return { end };
  const [line, name, rest] = match;
  const chosen = chosenDialect(name, rest, home);
  return { end, magic: { name, chosen, start, end: start + line.length } };
}

function chosenDialect(name, rest, home) {
  if (name === '%reset') return home;
  return name === '%dialect' ? dialectNamed(rest.trim()) : dialectOfMagic(name);
}
