// The worker's copy of the user's files, in Pyodide's memory. ../src/files.js is the other half,
// and describes the changes that they exchange.

export const ROOT = '/drive';

export class Drive {
  #fs;
  #errors;
  /** What the page has, by path. */
  #stamps = new Map();
  /** The address of each file that has not been fetched yet, by its node. */
  #unfetched = new WeakMap();

  constructor({ FS, ERRNO_CODES }) {
    this.#fs = FS;
    this.#errors = ERRNO_CODES;
    FS.mkdirTree(ROOT);
    const open = FS.open;
    FS.open = (path, ...more) => {
      if (typeof path === 'string') this.#fetchIfNeeded(path);
      return open(path, ...more);
    };
  }

  apply(changes) {
    for (const { path, isGone, isFolder, bytes, url } of changes) {
      const place = `${ROOT}/${path}`;
      this.#stamps.delete(path);
      this.#remove(place);
      if (isGone) continue;
      if (isFolder) this.#fs.mkdirTree(place);
      else this.#fs.writeFile(place, bytes ?? '');
      if (url) this.#unfetched.set(this.#node(place), url);
      // A change within this same millisecond must still show.
      this.#fs.utime(place, 0, 0);
      this.#stamps.set(path, this.#stamp(place));
    }
  }

  /** What programs have changed since the page was last told. */
  takeChanges() {
    const places = this.#everythingIn(ROOT);
    const paths = new Set(places.map(place => place.slice(ROOT.length + 1)));
    const gone = [...this.#stamps.keys()].filter(path => !paths.has(path));
    gone.forEach(path => this.#stamps.delete(path));
    const changes = gone.map(path => ({ path, isGone: true }));
    for (const path of paths) {
      const place = `${ROOT}/${path}`;
      if (this.#stamps.get(path) === this.#stamp(place)) continue;
      const isFolder = this.#isFolder(place);
      changes.push(isFolder ? { path, isFolder } : { path, bytes: this.#fs.readFile(place) });
      this.#stamps.set(path, this.#stamp(place));
    }
    return changes;
  }

  #fetchIfNeeded(place) {
    const node = this.#node(place);
    if (!this.#unfetched.has(node)) return;
    const request = new XMLHttpRequest();
    request.open('GET', this.#unfetched.get(node), false);
    request.responseType = 'arraybuffer';
    try {
      request.send();
    } catch {
      throw new this.#fs.ErrnoError(this.#errors.ENETUNREACH);
    }
    if (request.status !== 200) throw new this.#fs.ErrnoError(this.#errors.EIO);
    this.#unfetched.delete(node);
    this.#fs.writeFile(place, new Uint8Array(request.response));
    this.#fs.utime(place, 0, 0);
  }

  #remove(place) {
    if (!this.#node(place)) return;
    if (!this.#isFolder(place)) return this.#fs.unlink(place);
    this.#namesIn(place).forEach(name => this.#remove(`${place}/${name}`));
    // The current folder cannot be removed.
    if (!`${this.#fs.cwd()}/`.startsWith(`${place}/`)) this.#fs.rmdir(place);
  }

  #everythingIn(folder) {
    return this.#namesIn(folder)
      .map(name => `${folder}/${name}`)
      .filter(place => !this.#fs.isLink(this.#fs.lstat(place).mode))
      .flatMap(place => (this.#isFolder(place) ? [place, ...this.#everythingIn(place)] : [place]));
  }

  #stamp(place) {
    const { ino, mtime } = this.#fs.stat(place);
    return this.#isFolder(place) ? 'folder' : `${ino} ${mtime.getTime()}`;
  }

  #namesIn(folder) {
    return this.#fs.readdir(folder).filter(name => name !== '.' && name !== '..');
  }

  #isFolder(place) {
    return this.#fs.isDir(this.#fs.stat(place).mode);
  }

  /** Null if there is no such file. */
  #node(place) {
    return this.#fs.analyzePath(place).object;
  }
}
