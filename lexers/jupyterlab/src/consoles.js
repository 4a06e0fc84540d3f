// Gives a console's prompt the dialect that its kernel is in, and boxes long outputs.

import { batched } from './batching.js';
import { dialectOfKernel } from './dialects.js';
import { readMagics } from './magics.js';
import { boxLongOutput } from './outputs.js';

export function followConsole(panel) {
  const { console: codeConsole, sessionContext } = panel;
  let home;
  let current;

  const update = batched(panel, () => {
    const prompt = codeConsole.promptCell?.model;
    if (home && prompt) {
      prompt.mimeType = readMagics(prompt.sharedModel.getSource(), current, home).own.mime;
    }
  });

  const updateOutputs = batched(panel, () => {
    for (const cell of codeConsole.cells) boxLongOutput(cell, Boolean(home));
  });

  function watchPrompt() {
    const prompt = codeConsole.promptCell?.model;
    prompt?.contentChanged.connect(update, panel);
    prompt?.mimeTypeChanged.connect(update, panel);
    // The prompt becomes the cell that holds the output.
    prompt?.outputs.changed.connect(updateOutputs, panel);
    prompt?.outputs.stateChanged.connect(updateOutputs, panel);
    update();
  }

  async function readKernelDialect() {
    home = undefined;
    const kernel = sessionContext.session?.kernel;
    const info = await kernel?.info;
    if (kernel !== sessionContext.session?.kernel) return;
    current = home = dialectOfKernel(info?.language_info?.name);
    update();
  }

  // The kernel echoes all that it runs, so a switch made in an attached notebook counts too.
  function followSwitches(_sender, { header, content }) {
    if (home && header.msg_type === 'execute_input') {
      current = readMagics(content.code, current, home).after;
      update();
    }
  }

  function noticeRestart(_sender, status) {
    if (status === 'restarting' || status === 'autorestarting') {
      current = home;
      update();
    }
  }

  codeConsole.promptCellCreated.connect(watchPrompt, panel);
  sessionContext.kernelChanged.connect(readKernelDialect, panel);
  sessionContext.iopubMessage.connect(followSwitches, panel);
  sessionContext.statusChanged.connect(noticeRestart, panel);
  watchPrompt();
  readKernelDialect();
}
