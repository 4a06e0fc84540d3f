// Bundles a folder's src/ into its labextension/, as the kind of federated module that JupyterLab
// loads. It serves this folder and web/.
//
// JupyterLab's own builder would demand the minor version that it was run against.

import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import webpack from 'webpack';

const TOOLS = ['extension-builder.js', 'package-lock.json'].map(name =>
  fileURLToPath(new URL(name, import.meta.url)),
);

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/**
 * `provided` gives the version of each package that the application must supply. `imported` names
 * the files outside src/ that go into the bundle.
 */
export async function buildExtension(url, provided, imported = []) {
  const folder = fileURLToPath(url);
  const output = join(folder, 'labextension');
  const write = (name, data) =>
    writeFileSync(join(output, name), `${JSON.stringify(data, null, 2)}\n`);

  const { name, version, description } = JSON.parse(readFileSync(join(folder, 'package.json')));
  rmSync(output, { recursive: true, force: true });
  const entry = await bundle(name, folder, output, provided);
  write('package.json', {
    name,
    version,
    description,
    dependencies: provided,
    jupyterlab: { extension: true, _build: { load: `static/${entry}`, extension: './extension' } },
  });
  write('install.json', { packageManager: 'python', packageName: 'boa-kernel' });
  write('sources.json', sourceHashes(folder, imported));
}

/** Gives the name of the file that JupyterLab loads first. */
async function bundle(name, folder, output, provided) {
  const stats = await promisify(webpack)({
    mode: 'production',
    context: folder,
    entry: {},
    devtool: false,
    // The editor's index.js has a `require`, which webpack leaves alone in a strict ES module.
    module: { rules: [{ test: /index\.js$/, type: 'javascript/auto' }] },
    output: {
      path: join(output, 'static'),
      filename: '[name].[contenthash].js',
      publicPath: 'auto',
    },
    plugins: [
      new webpack.container.ModuleFederationPlugin({
        name,
        library: { type: 'var', name: ['_JUPYTERLAB', name] },
        filename: 'remoteEntry.[contenthash].js',
        exposes: { './extension': { import: './src/index.js', name: 'extension' } },
        shared: mapValues(provided, requiredVersion => ({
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
function sourceHashes(folder, imported) {
  const modules = readdirSync(join(folder, 'src'), { recursive: true })
    .filter(path => path.endsWith('.js'))
    .map(path => join('src', path));
  const tools = TOOLS.map(path => relative(folder, path));
  const paths = [...imported, ...tools, 'build.js', 'package.json', ...modules.sort()];
  const read = path => readFileSync(join(folder, path), 'utf8').replaceAll('\r\n', '\n');
  const hash = path => createHash('sha256').update(read(path)).digest('hex');
  return Object.fromEntries(paths.map(path => [path.replaceAll(sep, '/'), hash(path)]));
}
