import { BrowserWindow, dialog, ipcMain, screen } from 'electron';
import { installedPath, unpackedPath } from '../../../native/installation.ts';
import type { DesktopBridge } from '../../workbench/api/types.ts';
import { HOME_PAGE, isOurPage } from './origin.ts';
import { rememberedPlacement, rememberPlacement } from './placement.ts';

export interface DesktopWindow {
  window: BrowserWindow;
  choose: DesktopBridge['choose'];
}

function chooserFor(window: BrowserWindow): DesktopBridge['choose'] {
  return async (kind, defaultPath) => {
    if (kind === 'save') {
      const { canceled, filePath } = await dialog.showSaveDialog(window, { defaultPath });
      return canceled ? [] : [filePath];
    }
    const { filePaths } = await dialog.showOpenDialog(window, {
      defaultPath,
      properties:
        kind === 'files' ? ['openFile', 'multiSelections'] : ['openDirectory', 'createDirectory'],
    });
    return filePaths;
  };
}

/** The page may show itself and copy a command. It may not go elsewhere or use any device. */
function confine({ webContents }: BrowserWindow): void {
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (event.url !== HOME_PAGE) event.preventDefault();
  });
  webContents.session.setPermissionRequestHandler((_, permission, answer) =>
    answer(permission === 'clipboard-sanitized-write'),
  );
}

export function openWindow(): DesktopWindow {
  const screens = screen.getAllDisplays().map(({ workArea }) => workArea);
  const { isMaximised, ...bounds } = rememberedPlacement(screens);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 1024,
    minHeight: 640,
    show: false,
    icon: installedPath('assets', 'icons', 'icon.png'),
    webPreferences: {
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      // The spelling checker would fetch dictionaries.
      spellcheck: false,
      preload: unpackedPath('dist', 'main', 'hosts', 'electron', 'preload.cjs'),
    },
  });
  confine(window);
  const choose = chooserFor(window);
  ipcMain.handle('choose', ({ senderFrame }, ...request: Parameters<typeof choose>) =>
    isOurPage(senderFrame?.url) ? choose(...request) : [],
  );
  window.once('ready-to-show', () => {
    if (isMaximised) window.maximize();
    window.show();
  });
  window.on('close', () =>
    rememberPlacement({ ...window.getNormalBounds(), isMaximised: window.isMaximized() }),
  );
  void window.loadURL(HOME_PAGE);
  return { window, choose };
}
