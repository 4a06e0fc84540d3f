// Gives each code cell the dialect that it would have if the notebook ran from the top, and boxes
// its output if that is long.

import { batched } from './batching.js';
import { dialectOfKernel } from './dialects.js';
import { readMagics } from './magics.js';
import { boxLongOutput } from './outputs.js';

export function followNotebook(panel) {
  const { model } = panel.context;
  const update = batched(panel, () => {
    // A notebook that has never met its kernel has no language_info.
    const { name } = model.getMetadata('language_info') ?? {};
    const home = dialectOfKernel(name || model.getMetadata('kernelspec')?.name);
    if (home) assignDialects(model, home);
    for (const cell of panel.content.widgets) boxLongOutput(cell, Boolean(home));
  });
  // A cloned view shares the model. Naming the panel disconnects these when it closes.
  for (const signal of [model.contentChanged, model.cells.changed, model.metadataChanged]) {
    signal.connect(update, panel);
  }
  panel.context.ready.then(update);
}

function assignDialects(model, home) {
  let current = home;
  for (const cell of model.cells) {
    if (cell.type !== 'code') continue;
    const { own, after } = readMagics(cell.sharedModel.getSource(), current, home);
    cell.mimeType = own.mime;
    current = after;
  }
}
