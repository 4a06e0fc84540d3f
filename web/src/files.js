// The page's half of keeping a worker's files the same as those in the file browser.
//
// Changes go to the worker before a cell runs, and come back after it. JupyterLite's own file
// system would need a service worker, which a site without HTTPS cannot have.
//
// A change is `{ path }` with one of `isGone`, `isFolder`, `bytes`, or the `url` of a file
// that is still as it was published. The worker fetches such a file only if it is opened.

import { address } from './settings.js';

// JupyterLite decodes each path as if it were a URL.
const escaped = path => path.replaceAll('%', '%25');
const versionOf = model =>
  model.type === 'directory' ? 'folder' : `${model.last_modified} ${model.size}`;

export class FileExchange {
  #contents;
  /** What the worker has, by path. */
  #versions = new Map();
  #saving = Promise.resolve();
  #problems = [];

  constructor(contents) {
    this.#contents = contents;
  }

  /** What has changed since the worker was last told. A folder comes before what it holds. */
  async changes() {
    try {
      const models = await this.#list('');
      const versions = new Map(models.map(model => [model.path, versionOf(model)]));
      const gone = [...this.#versions.keys()].filter(path => !versions.has(path));
      const changed = models.filter(model => this.#versions.get(model.path) !== versionOf(model));
      const changes = [...gone.map(path => ({ path, isGone: true })), ...changed.map(asChange)];
      this.#versions = versions;
      return changes;
    } catch (failure) {
      this.#problems.push(`Warning: the browser's files could not be read (${failure.message})`);
      return [];
    }
  }

  /** Stores what a program changed, in the background. */
  save(changes) {
    for (const change of changes) {
      this.#saving = this.#saving
        .then(() => this.#store(change))
        .catch(failure => {
          const reason = failure.message || failure.name;
          this.#problems.push(
            `Warning: the browser could not save ${change.path} (${reason})\n` +
              'Programs can still use it, until the kernel restarts.',
          );
        });
    }
  }

  /** Waits until all is saved, and gives what the user should be told. */
  async takeProblems() {
    await this.#saving;
    return this.#problems.splice(0);
  }

  async #list(folder) {
    const { content: models } = await this.#contents.get(escaped(folder), { content: true });
    const folders = models.filter(model => model.type === 'directory');
    return models.concat(...(await Promise.all(folders.map(({ path }) => this.#list(path)))));
  }

  async #store({ path, isGone, isFolder, bytes }) {
    if (isGone) {
      this.#versions.delete(path);
      await this.#contents.delete(escaped(path));
    } else {
      const options = isFolder
        ? { type: 'directory', format: 'json' }
        : { type: 'file', format: 'base64', content: toBase64(bytes) };
      this.#versions.set(path, versionOf(await this.#contents.save(escaped(path), options)));
    }
  }
}

/** JupyterLite's listing has the content of each file that the browser stores, and of no other. */
function asChange({ path, type, format, content }) {
  if (type === 'directory') return { path, isFolder: true };
  if (content === null) {
    return { path, url: address(`files/${path.split('/').map(encodeURIComponent).join('/')}`) };
  }
  if (format === 'base64') return { path, bytes: fromBase64(content) };
  const text = format === 'json' ? JSON.stringify(content, null, 1) : content;
  return { path, bytes: new TextEncoder().encode(text) };
}

function toBase64(bytes) {
  // A call can take only so many arguments.
  const step = 8192;
  let binary = '';
  for (let start = 0; start < bytes.length; start += step) {
    binary += String.fromCharCode(...bytes.subarray(start, start + step));
  }
  return btoa(binary);
}

function fromBase64(text) {
  const binary = atob(text);
  return new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));
}
