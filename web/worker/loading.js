// Starts Pyodide, with our Python package in it.
//
// Some hosts compress nothing, or know no type for .wasm and .mjs files. So the build gzips the
// large files itself, and names each script .js.

export const PACKAGES = '/packages';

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

/** Past this, a program gets an error. Otherwise a small laptop would close the whole page. */
export function limitMemory({ _module: { memory } }, mostBytes) {
  const grow = memory.grow.bind(memory);
  memory.grow = pages => {
    if (memory.buffer.byteLength + pages * 65_536 > mostBytes) throw new RangeError('too large');
    return grow(pages);
  };
}
