// Jupyter's protocol for one kernel: the queue of requests, and the messages around each reply.
// What the replies say comes from Python, in boa_kernel/site/kernel.py.

import { KernelMessage } from '@jupyterlab/services';
import { BaseKernel } from '@jupyterlite/services';

import { Python } from './python.js';

const ANSWERED_BY_PYTHON = /^(execute|complete|inspect|is_complete|history)_request$/;

export class Kernel extends BaseKernel {
  #sendMessage;
  #info;
  #count = 0;
  /** The request that Python is answering, and then those that wait. */
  #queue = [];

  constructor(options, dialect, info, services) {
    super(options);
    this.#sendMessage = options.sendMessage;
    this.#info = info;
    this.python = new Python({ kernelId: this.id, dialect, folder: this.location }, services, {
      publish: (type, content) => this.#send('iopub', type, content, this.#queue[0]),
      prompt: prompt =>
        this.#send('stdin', 'input_request', { prompt, password: false }, this.#queue[0]),
    });
  }

  /**
   * Returns at once, so that requests wait in our queue. After an error, JupyterLite would drop
   * those in its own without a reply, even if the cell is tagged `raises-exception`.
   */
  async handleMessage(message) {
    const { msg_type: type } = message.header;
    if (type === 'input_reply') {
      this.python.answer(message.content.value);
    } else if (ANSWERED_BY_PYTHON.test(type)) {
      if (this.#queue.push(message) === 1) void this.#answerQueue();
    } else if (type === 'kernel_info_request') {
      this.#replyAtOnce(message, this.#info);
    } else if (type === 'comm_info_request') {
      this.#replyAtOnce(message, { status: 'ok', comms: {} });
    }
  }

  interrupt() {
    this.python.interrupt();
  }

  dispose() {
    this.python.stop();
    super.dispose();
  }

  async #answerQueue() {
    while (this.#queue.length && !this.isDisposed) {
      const [request] = this.#queue;
      const { header, content } = request;
      const isCell = header.msg_type === 'execute_request';
      this.#setStatus('busy', request);
      if (isCell && !content.silent) {
        if (content.store_history) this.#count += 1;
        const input = { code: content.code, execution_count: this.#count };
        this.#send('iopub', 'execute_input', input, request);
      }
      const reply = await this.python.request(header.msg_type, content, this.#count);
      this.#reply(request, reply);
      this.#setStatus('idle', request);
      this.#queue.shift();
      if (isCell && reply.status === 'error' && content.stop_on_error !== false) this.#abortCells();
    }
  }

  #abortCells() {
    const isCell = request => request.header.msg_type === 'execute_request';
    const cells = this.#queue.filter(isCell);
    this.#queue = this.#queue.filter(request => !isCell(request));
    for (const cell of cells) this.#replyAtOnce(cell, { status: 'aborted' });
  }

  #replyAtOnce(request, content) {
    this.#setStatus('busy', request);
    this.#reply(request, content);
    this.#setStatus('idle', request);
  }

  #reply(request, content) {
    this.#send('shell', request.header.msg_type.replace('_request', '_reply'), content, request);
  }

  #setStatus(state, request) {
    this.#send('iopub', 'status', { execution_state: state }, request);
  }

  #send(channel, msgType, content, { header: parentHeader }) {
    // After a restart, the notebook would take the message for the new kernel's.
    if (this.isDisposed) return;
    const { session } = parentHeader;
    this.#sendMessage(
      KernelMessage.createMessage({ channel, msgType, content, parentHeader, session }),
    );
  }
}
