// The page's end of the web worker that runs one kernel's Python. It replaces a worker that dies.

import { FileExchange } from './files.js';
import { address, SETTINGS } from './settings.js';

// A browser stops a service worker that takes minutes over one request.
const LONGEST_WAIT_MS = 10_000;

export class Python {
  #identity;
  #services;
  #notebook;
  #worker = null;
  #isLoading;
  #files;
  /** Why the last worker ended, until another is started. */
  #failure = null;
  /** The request in progress: `{ token, finish, isWaiting, answer, giveAnswer }`. */
  #current = null;

  /** `notebook` has `publish(type, content)` and `prompt(text)`. */
  constructor(identity, services, notebook) {
    this.#identity = identity;
    this.#services = services;
    this.#notebook = notebook;
    this.#start();
  }

  /** Gives the reply's content, whatever happens. Only one request may be in progress. */
  async request(type, content, count) {
    const isCell = type === 'execute_request';
    // The connection may be back by now.
    if (isCell && this.#failure?.isAtStart) this.#start();
    const reply = this.#failure ? null : await this.#forward(type, content, count);
    if (reply) return reply;
    const error = { ename: 'RuntimeError', evalue: this.#failure.message };
    error.traceback = [`${error.ename}: ${error.evalue}`, this.#failure.hint];
    if (isCell) this.#notebook.publish('error', error);
    if (isCell && !this.#failure.isAtStart) this.#start();
    return { status: 'error', execution_count: count, ...error };
  }

  /** A busy worker reads no messages, but it can test whether a blob's address still works. */
  interrupt() {
    if (!this.#current) return;
    URL.revokeObjectURL(this.#current.token);
    this.answer(null);
  }

  /** Ends the worker's wait for input, or its sleep. Null means that it was interrupted. */
  answer(line) {
    this.#worker?.postMessage({ wake: { line } });
    this.#current?.giveAnswer?.({ line });
  }

  /** For a worker that must wait through the service worker. It asks until there is an answer. */
  answerIfReady() {
    const later = new Promise(resolve => setTimeout(resolve, LONGEST_WAIT_MS, {}));
    return Promise.race([this.#current?.answer ?? {}, later]);
  }

  stop() {
    if (!this.#worker) return;
    // A worker that dies may say so more than once.
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = null;
  }

  #start() {
    const { contents, serviceWorker } = this.#services;
    this.#failure = null;
    this.#isLoading = true;
    this.#files = new FileExchange(contents);
    this.#worker = new Worker(address(SETTINGS.worker), { type: 'module' });
    this.#worker.onmessage = ({ data }) => this.#receive(data);
    this.#worker.onerror = event => this.#receive({ failedToStart: event.message ?? 'no script' });
    const start = {
      ...this.#identity,
      pyodide: address(SETTINGS.pyodide),
      answers: address('api/stdin/boa-kernel'),
      browsingContextId: serviceWorker?.browsingContextId,
    };
    this.#worker.postMessage({ start });
  }

  /** Gives null if the worker ends instead of replying. */
  async #forward(type, content, count) {
    const token = URL.createObjectURL(new Blob());
    const finished = new Promise(finish => (this.#current = { token, finish }));
    if (this.#isLoading && type === 'execute_request' && !content.silent) {
      this.#current.isWaiting = true;
      this.#show('The kernel is loading, and this cell will run when it is ready.');
    }
    // File names are completed too.
    const usesFiles = type === 'execute_request' || type === 'complete_request';
    const files = usesFiles ? await this.#files.changes() : [];
    const hasServiceWorker = Boolean(navigator.serviceWorker?.controller);
    this.#worker?.postMessage({ request: { type, content, count, token, files, hasServiceWorker } });
    const reply = await finished;
    this.#current = null;
    URL.revokeObjectURL(token);
    for (const notice of await this.#files.takeProblems()) this.#show(notice);
    return reply;
  }

  #receive(message) {
    if ('publish' in message) {
      this.#notebook.publish(...message.publish);
    } else if ('isReady' in message) {
      this.#stopWaiting();
    } else if ('prompt' in message) {
      this.#current.answer = new Promise(resolve => (this.#current.giveAnswer = resolve));
      this.#notebook.prompt(message.prompt);
    } else if ('files' in message) {
      this.#files.save(message.files);
    } else if ('reply' in message) {
      this.#current.finish(message.reply);
    } else if ('died' in message) {
      this.#end(
        `the kernel crashed, and has been started again (${message.died})`,
        'Your files are kept, but not your variables or functions. Run their cells again.',
      );
    } else if ('failedToStart' in message) {
      this.#end(
        `the kernel could not start (${message.failedToStart})`,
        'Check your connection, and run the cell again. An old browser may need an update.',
      );
    }
  }

  #show(text) {
    this.#notebook.publish('display_data', { data: { 'text/plain': text }, metadata: {} });
  }

  #stopWaiting() {
    if (this.#isLoading && this.#current?.isWaiting) {
      this.#notebook.publish('clear_output', { wait: false });
    }
    this.#isLoading = false;
  }

  #end(message, hint) {
    this.#failure = { message, hint, isAtStart: this.#isLoading };
    this.#stopWaiting();
    this.stop();
    this.#current?.finish(null);
  }
}
