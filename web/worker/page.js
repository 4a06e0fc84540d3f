// The page, as the worker's Python sees it: `Page` in boa_kernel/site/kernel.py lists the methods.

const SIGINT = 2;
const POLL_MS = 100;

/** Whether Python can be suspended while it waits for a promise. Older browsers cannot do that. */
export const CAN_SUSPEND = 'Suspending' in WebAssembly;

export class Page {
  #identity;
  #drive;
  #request = null;
  #unsent = '';
  #nextPoll = Infinity;
  #wake = null;
  #wasInterrupted = false;

  constructor(identity, drive) {
    this.#identity = identity;
    this.#drive = drive;
    const page = this;
    /** Python reads element 0 every so often, and takes it for the number of a signal. */
    this.signals = {
      get 0() {
        return performance.now() >= page.#nextPoll && page.poll() ? SIGINT : 0;
      },
      set 0(_cleared) {},
    };
  }

  begin(request) {
    this.#request = request;
    this.#wasInterrupted = false;
    this.#nextPoll = performance.now() + POLL_MS;
  }

  /** Sends the output and the files that are still here. */
  catchUp() {
    this.flush();
    postMessage({ files: this.#drive.takeChanges() });
  }

  /** Sends the output so far. Gives true, once for each request, if it has been interrupted. */
  poll() {
    this.flush();
    const isNew = !this.#wasInterrupted && !isAlive(this.#request.token);
    this.#wasInterrupted ||= isNew;
    this.#nextPoll = performance.now() + POLL_MS;
    return isNew;
  }

  write(text) {
    this.#unsent += text;
  }

  flush() {
    if (this.#unsent) postMessage({ publish: ['stream', { name: 'stdout', text: this.#unsent }] });
    this.#unsent = '';
  }

  publish(type, json) {
    this.flush();
    postMessage({ publish: [type, JSON.parse(json)] });
  }

  /** Gives a promise if `CAN_SUSPEND`. Undefined, which is Python's None, means an interrupt. */
  ask(prompt) {
    this.catchUp();
    postMessage({ prompt });
    if (!CAN_SUSPEND) return this.#askServiceWorker();
    return new Promise(resolve => (this.#wake = resolve));
  }

  /** Resolves after this time, or at an interrupt. */
  pause(seconds) {
    return new Promise(resolve => {
      this.#wake = resolve;
      setTimeout(resolve, seconds * 1000);
    });
  }

  wake(line) {
    this.#wake?.(line ?? undefined);
  }

  canAsk() {
    return CAN_SUSPEND || this.#request.hasServiceWorker;
  }

  /** JupyterLite's service worker passes this request to the page, and holds it until answered. */
  #askServiceWorker() {
    const { answers, browsingContextId, kernelId } = this.#identity;
    while (isAlive(this.#request.token)) {
      const request = new XMLHttpRequest();
      request.open('POST', answers, false);
      request.send(JSON.stringify({ browsingContextId, data: { kernelId } }));
      const { line } = JSON.parse(request.responseText);
      if (typeof line === 'string') return line;
    }
    return undefined;
  }
}

/** The page interrupts by revoking a blob's address. Shared memory would need special headers. */
function isAlive(token) {
  const request = new XMLHttpRequest();
  try {
    request.open('GET', token, false);
    request.send();
  } catch {
    return false;
  }
  return request.status === 200;
}
