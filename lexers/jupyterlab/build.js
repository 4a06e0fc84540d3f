// Bundles src/ into labextension/, as the kind of federated module that JupyterLab loads.
//
// JupyterLab's own builder would demand the minor version that it was run against.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import webpack from 'webpack';

const HERE = fileURLToPath(new URL('.', import.meta.url));
const OUTPUT = join(HERE, 'labextension');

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

const read = path => readFileSync(join(HERE, path), 'utf8');
const write = (name, data) =>
  writeFileSync(join(OUTPUT, name), `${JSON.stringify(data, null, 2)}\n`);
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** Gives the name of the file that JupyterLab loads first. */
async function bundle(name) {
  const stats = await promisify(webpack)({
    mode: 'production',
    context: HERE,
    entry: {},
    devtool: false,
    // index.js has a `require`, which webpack would leave alone in a strict ES module.
    module: { rules: [{ test: /index\.js$/, type: 'javascript/auto' }] },
    output: {
      path: join(OUTPUT, 'static'),
      filename: '[name].[contenthash].js',
      publicPath: 'auto',
    },
    plugins: [
      new webpack.container.ModuleFederationPlugin({
        name,
        library: { type: 'var', name: ['_JUPYTERLAB', name] },
        filename: 'remoteEntry.[contenthash].js',
        exposes: { './extension': { import: './src/index.js', name: 'extension' } },
        shared: mapValues(PROVIDED, requiredVersion => ({
          requiredVersion,
          import: false,
          singleton: true,
        })),
      }),
    ],
  });
  if (stats.hasErrors() || stats.hasWarnings()) {
    throw new Error(stats.toString('errors-warnings'));
  }
  return Object.keys(stats.compilation.assets).find(asset => asset.startsWith('remoteEntry.'));
}

/** A test compares these with the checkout, where git may have changed the line ends. */
function sourceHashes() {
  const modules = readdirSync(join(HERE, 'src'), { recursive: true })
    .filter(path => path.endsWith('.js'))
    .map(path => `src/${path.replaceAll(sep, '/')}`);
  const tables = ['below', 'comments', 'words'].map(name => `../boa_lexers/${name}.json`);
  const paths = [...tables, 'build.js', 'package-lock.json', 'package.json'];
  const hash = path =>
    createHash('sha256').update(read(path).replaceAll('\r\n', '\n')).digest('hex');
  return Object.fromEntries([...paths, ...modules.sort()].map(path => [path, hash(path)]));
}

const { name, version, description } = JSON.parse(read('package.json'));
rmSync(OUTPUT, { recursive: true, force: true });
const entry = await bundle(name);
write('package.json', {
  name,
  version,
  description,
  dependencies: PROVIDED,
  jupyterlab: { extension: true, _build: { load: `static/${entry}`, extension: './extension' } },
});
write('install.json', { packageManager: 'python', packageName: 'boa-kernel' });
write('sources.json', sourceHashes());
