/**
 * Makes a listener that runs `update` once after a burst of signals. By then JupyterLab's own
 * listeners, which also set MIME types, have all run, and nothing has been painted.
 */
export function batched(widget, update) {
  let isDue = false;
  return () => {
    if (isDue) return;
    isDue = true;
    queueMicrotask(() => {
      isDue = false;
      if (!widget.isDisposed) update();
    });
  };
}
