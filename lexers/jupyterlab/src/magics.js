// Reads the magics at the top of a cell, as the kernel does.

import { dialectNamed, dialectOfMagic } from './dialects.js';

const MAGIC_LINE = /\s*(%%?[^\s%]*)([^\n]*)\n?/gy;

/**
 * Gives the dialect of this cell's code, and the one that it leaves in force.
 * `before` is in force above the cell, and `home` is the kernel's own.
 */
export function dialectsOfCell(source, before, home) {
  let own = before;
  let after = before;
  for (const [, head, rest] of source.matchAll(MAGIC_LINE)) {
    const lasting = head === '%reset' ? home : head === '%dialect' && dialectNamed(rest.trim());
    after = lasting || after;
    own = lasting || dialectOfMagic(head) || own;
  }
  return { own, after };
}

/** Where the code below the magics starts. */
export function endOfMagics(source) {
  return [...source.matchAll(MAGIC_LINE)].reduce((end, [line]) => end + line.length, 0);
}
