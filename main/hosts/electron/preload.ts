import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { DesktopBridge } from '../../workbench/api/types.ts';

const desktop: DesktopBridge = {
  pathOf: (file) => webUtils.getPathForFile(file as File),
  choose: (kind, suggestion) => ipcRenderer.invoke('choose', kind, suggestion) as Promise<string[]>,
};

contextBridge.exposeInMainWorld('desktop', desktop);
