// Gives each code cell the dialect that it would have if the notebook ran from the top.

import { batched } from './batching.js';
import { dialectOfKernel } from './dialects.js';
import { dialectsOfCell } from './magics.js';

export function followNotebook(panel) {
  const { model } = panel.context;
  const update = batched(panel, () => assignDialects(model));
  // A cloned view shares the model. Naming the panel disconnects these when it closes.
  for (const signal of [model.contentChanged, model.cells.changed, model.metadataChanged]) {
    signal.connect(update, panel);
  }
  panel.context.ready.then(update);
}

function assignDialects(model) {
  // A notebook that has never met its kernel has no language_info.
  const kernel = model.getMetadata('language_info')?.name || model.getMetadata('kernelspec')?.name;
  const home = dialectOfKernel(kernel);
  if (!home) return;
  let current = home;
  for (const cell of model.cells) {
    if (cell.type !== 'code') continue;
    const { own, after } = dialectsOfCell(cell.sharedModel.getSource(), current, home);
    cell.mimeType = own.mime;
    current = after;
  }
}
