// What `boa-kernel site` wrote into jupyter-lite.json for this extension.

import { PageConfig } from '@jupyterlab/coreutils';

export const SETTINGS = JSON.parse(PageConfig.getOption('litePluginSettings'))['boa-kernel-site'];

/** The site may be in any folder of its host. */
export const address = path => new URL(path, new URL(PageConfig.getBaseUrl(), location.href)).href;
