// One kernel's web worker. It passes each request from ../src/python.js to Python.

import { Drive, ROOT } from './drive.js';
import { limitMemory, loadPython } from './loading.js';
import { CAN_SUSPEND, Page } from './page.js';
import { limitStack, padFreeing } from './stack.js';

/** A promise of the function that answers a request. */
let started;
let page;

async function start(identity) {
  const pyodide = await loadPython(identity.pyodide, ROOT);
  const { BrowserKernel } = pyodide.pyimport('boa_kernel.site.kernel');
  padFreeing(pyodide, pyodide.pyimport('boa_kernel.site.stack').container_types());
  const keepMemorySpare = limitMemory(pyodide);
  const drive = new Drive(pyodide);
  page = new Page(identity, drive);
  const { answer } = BrowserKernel(identity.dialect, page, bytes => limitStack(pyodide, bytes));
  // C's `getchar` then finds the end of its input.
  pyodide.setStdin({ stdin: () => null });
  pyodide.setInterruptBuffer(page.signals);
  postMessage({ isReady: true });

  return async request => {
    const { type, content, count, files } = request;
    keepMemorySpare();
    drive.apply(files);
    pyodide.FS.mkdirTree(`${ROOT}/${identity.folder}`);
    pyodide.FS.chdir(`${ROOT}/${identity.folder}`);
    page.begin(request);
    const parts = [type, JSON.stringify(content), count];
    const reply = await (CAN_SUSPEND ? answer.callPromising(...parts) : answer(...parts));
    page.catchUp();
    postMessage({ reply: JSON.parse(reply) });
  };
}

function reportEnd(failure) {
  console.error(failure);
  // A Python traceback ends with what went wrong.
  const reason = `${failure?.message ?? failure}`.trim().split('\n').at(-1);
  try {
    page?.catchUp();
  } finally {
    postMessage(page ? { died: reason } : { failedToStart: reason });
  }
}

self.onmessage = ({ data }) => {
  if (data.start) started = start(data.start);
  else if (data.request) started.then(answer => answer(data.request));
  else page?.wake(data.wake.line);
};
self.onunhandledrejection = ({ reason }) => reportEnd(reason);
self.onerror = (message, _file, _line, _column, error) => {
  reportEnd(error ?? message);
  return true;
};
