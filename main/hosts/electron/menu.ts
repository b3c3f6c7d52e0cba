import type { MenuItemConstructorOptions as Item } from 'electron';
import type { RecentProject } from '../../workbench/api/types.ts';

export interface MenuActions {
  newProject(): void;
  /** Asks which, if it is given no folder. */
  openProject(folder?: string): void;
  openDemo(): void;
  addFiles(): void;
  addFolder(): void;
  showProjectFolder(): void;
}

const SEPARATOR: Item = { type: 'separator' };

function fileMenu(actions: MenuActions, recent: RecentProject[], isMac: boolean): Item[] {
  const recentItems = recent.map(({ folder }) => ({
    // A single ampersand would mark a keyboard shortcut.
    label: folder.replaceAll('&', '&&'),
    click: () => actions.openProject(folder),
  }));
  return [
    { label: 'New Project…', accelerator: 'CmdOrCtrl+N', click: () => actions.newProject() },
    { label: 'Open Project…', accelerator: 'CmdOrCtrl+O', click: () => actions.openProject() },
    { label: 'Open Recent', enabled: recent.length > 0, submenu: recentItems },
    { label: 'Open the Demo', click: () => actions.openDemo() },
    SEPARATOR,
    { label: 'Add Files…', accelerator: 'CmdOrCtrl+I', click: () => actions.addFiles() },
    { label: 'Add a Folder…', click: () => actions.addFolder() },
    { label: "Show the Project's Folder", click: () => actions.showProjectFolder() },
    SEPARATOR,
    { role: isMac ? 'close' : 'quit' },
  ];
}

export function menuTemplate(
  actions: MenuActions,
  recent: RecentProject[],
  isMac: boolean,
): Item[] {
  const menus: Item[] = [
    { label: '&File', submenu: fileMenu(actions, recent, isMac) },
    { role: 'editMenu' },
    { role: 'viewMenu' },
    { role: 'windowMenu' },
  ];
  return isMac
    ? [{ role: 'appMenu' }, ...menus]
    : [...menus, { role: 'help', submenu: [{ role: 'about' }] }];
}
