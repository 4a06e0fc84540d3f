// Gives a console's prompt the dialect that its kernel is in.

import { batched } from './batching.js';
import { dialectOfKernel } from './dialects.js';
import { dialectsOfCell } from './magics.js';

export function followConsole(panel) {
  const { console: codeConsole, sessionContext } = panel;
  let home;
  let current;

  const update = batched(panel, () => {
    const prompt = codeConsole.promptCell?.model;
    if (home && prompt) {
      prompt.mimeType = dialectsOfCell(prompt.sharedModel.getSource(), current, home).own.mime;
    }
  });

  function watchPrompt() {
    const prompt = codeConsole.promptCell?.model;
    prompt?.contentChanged.connect(update, panel);
    prompt?.mimeTypeChanged.connect(update, panel);
    update();
  }

  async function meetKernel() {
    home = undefined;
    const kernel = sessionContext.session?.kernel;
    const info = await kernel?.info;
    if (kernel !== sessionContext.session?.kernel) return;
    current = home = dialectOfKernel(info?.language_info?.name);
    update();
  }

  // The kernel echoes all that it runs, so a switch made in an attached notebook counts too.
  function overhear(_sender, { header, content }) {
    if (home && header.msg_type === 'execute_input') {
      current = dialectsOfCell(content.code, current, home).after;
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
  sessionContext.kernelChanged.connect(meetKernel, panel);
  sessionContext.iopubMessage.connect(overhear, panel);
  sessionContext.statusChanged.connect(noticeRestart, panel);
  watchPrompt();
  meetKernel();
}
