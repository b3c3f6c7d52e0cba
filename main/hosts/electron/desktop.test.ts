import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { installedPath } from '../../../native/installation.ts';
import { homePath } from '../../formats/files/home.ts';
import { parseLaunch } from './launch-request.ts';
import { hasDisplay } from './launcher.ts';
import { type MenuActions, menuTemplate } from './menu.ts';
import { isOurPage } from './origin.ts';
import { rememberedPlacement, rememberPlacement } from './placement.ts';

test('the window returns to its place, unless that screen is gone or the note is damaged', () => {
  const laptop = { x: 0, y: 0, width: 1920, height: 1080 };
  const placement = { x: 2000, y: 50, width: 1300, height: 800, isMaximised: true };
  rememberPlacement(placement);
  expect(rememberedPlacement([laptop, { ...laptop, x: 1920 }])).toEqual(placement);
  expect(rememberedPlacement([laptop]).x).toBeUndefined();
  writeFileSync(homePath('window.json'), '{"x": ');
  expect(rememberedPlacement([laptop])).toEqual({ width: 1440, height: 900, isMaximised: false });
});

test("a file manager's paths and URLs are taken, and Chromium's switches are not", () => {
  expect(parseLaunch(['--no-sandbox', 'a.uvh5', 'file:///data/b%20c.uvfits'], '/night')).toEqual({
    paths: ['/night/a.uvh5', '/data/b c.uvfits'],
  });
});

test('a display is looked for as each system has it', () => {
  expect(
    [{}, { DISPLAY: ':0' }, { WAYLAND_DISPLAY: 'w' }].map((env) => hasDisplay('linux', env)),
  ).toEqual([false, true, true]);
  expect([{}, { SSH_CONNECTION: 'x' }].map((env) => hasDisplay('darwin', env))).toEqual([
    true,
    false,
  ]);
});

test('only our own pages may open dialogs', () => {
  const urls = [
    'fringeworks://app/',
    'fringeworks://app.example.test/',
    'file:///x.html',
    undefined,
  ];
  expect(urls.map(isOurPage)).toEqual([true, false, false, false]);
});

test('a recent project opens from the menu', () => {
  const opened: unknown[] = [];
  const actions = { openProject: (folder) => void opened.push(folder) } as MenuActions;
  const [file] = menuTemplate(actions, [{ folder: '/R&D', name: 'R&D', openedAt: '' }], false);
  const [item] = file.submenu.find(({ label }) => label === 'Open Recent').submenu;
  item.click();
  expect([item.label, opened]).toEqual(['/R&&D', ['/R&D']]);
});

test("electron-builder.yml passes electron-builder's own schema, and names icons that exist", async () => {
  const { validateConfiguration } = createRequire(import.meta.url)(
    'app-builder-lib/out/util/config/config.js',
  );
  const configuration = parse(readFileSync(installedPath('electron-builder.yml'), 'utf8'));
  await validateConfiguration(configuration, {});
  await expect(validateConfiguration({ ...configuration, asarUnpak: [] }, {})).rejects.toThrow(
    /asarUnpak/,
  );
  for (const system of ['linux', 'mac', 'win']) {
    const pngWidth = readFileSync(installedPath(configuration[system].icon)).readUInt32BE(16);
    expect(pngWidth).toBeGreaterThanOrEqual(512);
  }
});
