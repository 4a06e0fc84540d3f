// The plugins: one offers our kernels to JupyterLite, and one opens the first notebook.

import { IServiceWorkerManager } from '@jupyterlite/apputils';
import { IKernelClient, IKernelSpecs } from '@jupyterlite/services';

import { Kernel } from './kernel.js';
import { address, SETTINGS } from './settings.js';

// JupyterLite takes the name out of the address once it has opened the file.
const LINK_NAMES_A_FILE = new URLSearchParams(location.search).has('path');

const kernels = {
  id: 'boa-kernel-site:kernels',
  description: "Runs boa-kernel's dialects in the browser.",
  autoStart: true,
  requires: [IKernelSpecs, IKernelClient],
  optional: [IServiceWorkerManager],

  activate(app, specs, client, serviceWorker) {
    const services = { contents: app.serviceManager.contents, serviceWorker };
    const running = new Map();
    for (const { name, title, dialect, logo, info } of SETTINGS.kernels) {
      const resources = { 'logo-svg': address(logo) };
      specs.register({
        spec: { name, display_name: title, language: name, argv: [], resources },
        async create(options) {
          const kernel = new Kernel(options, dialect, info, services);
          running.set(kernel.id, kernel);
          kernel.disposed.connect(() => running.delete(kernel.id));
          return kernel;
        },
      });
    }
    // JupyterLite's own interrupt only drops the cells that are waiting, and tells no kernel.
    const usual = client.interrupt.bind(client);
    client.interrupt = async id => (running.has(id) ? running.get(id).interrupt() : usual(id));
    serviceWorker?.registerStdinHandler('boa-kernel', async ({ kernelId }) =>
      running.get(kernelId)?.python.answerIfReady(),
    );
  },
};

const welcome = {
  id: 'boa-kernel-site:welcome',
  description: 'Opens the first notebook, if nothing else is open.',
  autoStart: true,

  activate(app) {
    if (!SETTINGS.firstNotebook || LINK_NAMES_A_FILE) return;
    app.restored.then(async () => {
      if ([...app.shell.widgets('main')].some(widget => widget.context)) return;
      await app.commands.execute('filebrowser:open-path', { path: SETTINGS.firstNotebook });
    });
  },
};

export default [kernels, welcome];
