// Bundles the editor extension.

import { buildExtension } from './extension-builder.js';

// The application provides these. A second copy of any would not work with its editors.
const PROVIDED = {
  '@codemirror/language': '^6.0.0',
  '@codemirror/state': '^6.0.0',
  '@codemirror/view': '^6.0.0',
  '@jupyterlab/codeeditor': '^4.0.0',
  '@jupyterlab/codemirror': '^4.0.0',
  '@jupyterlab/console': '^4.0.0',
  '@jupyterlab/fileeditor': '^4.0.0',
  '@jupyterlab/notebook': '^4.0.0',
};

const TABLES = ['below', 'comments', 'words'].map(name => `../boa_lexers/${name}.json`);

await buildExtension(new URL('.', import.meta.url), PROVIDED, TABLES);
