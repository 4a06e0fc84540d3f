// Bundles the page's half of the site's kernels. The files in worker/ are served as they are.

import { buildExtension } from '../lexers/jupyterlab/extension-builder.js';

const PROVIDED = {
  '@jupyterlab/coreutils': '^6.0.0',
  '@jupyterlab/services': '^7.0.0',
  '@jupyterlite/apputils': '^0.8.0',
  '@jupyterlite/services': '^0.8.0',
};

await buildExtension(new URL('.', import.meta.url), PROVIDED);
