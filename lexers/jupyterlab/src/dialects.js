// The list of dialects. `name` is what `%dialect` takes, and `magics` also choose it for a cell.

import { bbb } from './modes/bbb.js';
import { boa } from './modes/boa.js';
import { boboscript } from './modes/boboscript.js';
import { directive } from './modes/directive.js';

export const DIALECTS = [
  { name: 'boa', kernel: 'boa', title: 'Boa', extensions: ['boa'], mode: boa },
  {
    name: 'directive',
    kernel: 'boa-directive',
    title: 'Boa (directive)',
    // It shares `.boa`, so only a file's text can choose it.
    extensions: [],
    magics: ['%%module'],
    mode: directive,
  },
  {
    name: 'boboscript',
    kernel: 'boboscript',
    title: 'Boboscript',
    extensions: ['bs'],
    mode: boboscript,
  },
  { name: 'bbb', kernel: 'bbb', title: 'BBB BASIC', extensions: ['bbb', 'bas'], mode: bbb },
].map(dialect => ({
  ...dialect,
  mime: `text/x-${dialect.kernel}`,
  magics: [`%%${dialect.name}`, ...(dialect.magics ?? [])],
}));

export const dialectNamed = name => DIALECTS.find(each => each.name === name);
export const dialectOfKernel = kernel => DIALECTS.find(each => each.kernel === kernel);
export const dialectOfMagic = magic => DIALECTS.find(each => each.magics.includes(magic));
