// What the application loads. Voilà loads every extension too, but has no editors, and lacks the
// packages that the plugin imports. There the extension has no plugins.

function plugins() {
  try {
    // A top-level `await import` would hide from JupyterLab which extension the plugin is from.
    return [require('./plugin.js').default];
  } catch (failure) {
    if (/Shared module .* doesn't exist in shared scope/.test(failure.message)) return [];
    throw failure;
  }
}

export default plugins();
