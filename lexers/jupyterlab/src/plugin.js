// The plugin: it registers the modes, gives each editor the right one, and boxes long outputs.

import { IEditorServices } from '@jupyterlab/codeeditor';
import { IEditorLanguageRegistry } from '@jupyterlab/codemirror';
import { IConsoleTracker } from '@jupyterlab/console';
import { IEditorTracker } from '@jupyterlab/fileeditor';
import { INotebookTracker } from '@jupyterlab/notebook';

import { followConsole } from './consoles.js';
import { DIALECTS, dialectOfKernel } from './dialects.js';
import { followFile } from './files.js';
import { followNotebook } from './notebooks.js';
import { addOutputStyles } from './outputs.js';
import { languageSupport } from './support.js';

export default {
  id: 'boa-kernel-editor:highlighting',
  description: "Highlights boa-kernel's dialects in notebooks, consoles and files.",
  autoStart: true,
  requires: [IEditorLanguageRegistry, IEditorServices],
  // Each page of Notebook 7 has only some of these.
  optional: [INotebookTracker, IConsoleTracker, IEditorTracker],

  activate(_app, languages, editorServices, notebooks, consoles, files) {
    for (const dialect of DIALECTS) {
      const { kernel, title, mime, extensions } = dialect;
      const support = languageSupport(dialect);
      languages.addLanguage({ name: title, alias: [kernel], mime, extensions, support });
    }
    overrideFallbackModes(editorServices.mimeTypeService);
    addOutputStyles();
    followEach(notebooks, followNotebook);
    followEach(consoles, followConsole);
    followEach(files, followFile);
  },
};

/**
 * The kernels name a built-in mode, for servers without this extension. Correcting each cell
 * afterwards would not do: built-in modes load slowly, and an editor keeps the last to arrive.
 */
function overrideFallbackModes(service) {
  const usual = service.getMimeTypeByLanguage.bind(service);
  service.getMimeTypeByLanguage = info => dialectOfKernel(info.name)?.mime ?? usual(info);
}

function followEach(tracker, follow) {
  tracker?.forEach(follow);
  tracker?.widgetAdded.connect((_tracker, widget) => follow(widget));
}
