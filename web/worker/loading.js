// Starts Pyodide, with our Python package in it.
//
// Some hosts compress nothing, or know no type for .wasm and .mjs files. So the build gzips the
// large files itself, and names each script .js.

const PACKAGES = '/packages';
const PAGE = 2 ** 16;
const USUAL_MEMORY = 2 ** 30;
const SPARE_MEMORY = 2 ** 27;
const MOST_MEMORY = 2 ** 31;

async function fetchGzipped(url, type) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the site answered ${response.status} for ${url}`);
  const body = response.body.pipeThrough(new DecompressionStream('gzip'));
  return new Response(body, { headers: { 'Content-Type': type } });
}

export async function loadPython(folder, home) {
  const ours = new URL('packages.bin', import.meta.url);
  const [{ loadPyodide }, { default: createPyodideModule }, binary, sources] = await Promise.all([
    import(`${folder}pyodide.js`),
    import(`${folder}pyodide.asm.js`),
    fetchGzipped(`${folder}pyodide.asm.bin`, 'application/wasm'),
    fetchGzipped(ours, 'application/json'),
  ]);
  // Pyodide has no option for where its binary comes from.
  const usualFetch = self.fetch;
  self.fetch = async (url, options) =>
    `${url}`.endsWith('/pyodide.asm.wasm') ? binary : usualFetch(url, options);
  const options = { indexURL: folder, packageBaseUrl: folder, env: { HOME: home } };
  const pyodide = await loadPyodide({ ...options, createPyodideModule });

  for (const [path, text] of Object.entries(await sources.json())) {
    const place = `${PACKAGES}/${path}`;
    pyodide.FS.mkdirTree(pyodide.PATH.dirname(place));
    pyodide.FS.writeFile(place, text);
  }
  pyodide.runPython(`import sys; sys.dont_write_bytecode = True; sys.path.insert(0, "${PACKAGES}")`);
  return pyodide;
}

/**
 * Past the limit, a program gets an error. Otherwise a small laptop would close the whole page.
 * Gives a function to call before each request. It raises the limit a little if memory is full, so
 * that a cell which frees some can still be compiled.
 */
export function limitMemory({ _module: { memory } }) {
  let limit = USUAL_MEMORY;
  const grow = memory.grow.bind(memory);
  memory.grow = pages => {
    if (memory.buffer.byteLength + pages * PAGE > limit) throw new RangeError('too large');
    return grow(pages);
  };
  return () => {
    limit = Math.min(Math.max(limit, memory.buffer.byteLength + SPARE_MEMORY), MOST_MEMORY);
  };
}
