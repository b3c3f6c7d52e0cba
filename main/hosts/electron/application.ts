import { mkdirSync } from 'node:fs';
import { app, dialog, Menu, protocol, shell } from 'electron';
import { homePath } from '../../formats/files/home.ts';
import { messageOf } from '../../science/errors.ts';
import { createHandler } from '../../workbench/api/api.ts';
import { recentProjects } from '../../workbench/project/recent.ts';
import { Workbench } from '../../workbench/workbench.ts';
import { type LaunchRequest, parseLaunch } from './launch-request.ts';
import { type MenuActions, menuTemplate } from './menu.ts';
import { SCHEME } from './origin.ts';
import { type DesktopWindow, openWindow } from './window.ts';

const showProblem = (problem: unknown): void =>
  dialog.showErrorBox('Fringeworks', messageOf(problem));

function menuActions(workbench: Workbench, { choose }: DesktopWindow): MenuActions {
  function withEach(paths: Promise<string[]>, use: (path: string) => Promise<unknown>): void {
    paths.then((chosen) => Promise.all(chosen.map(use))).catch(showProblem);
  }
  async function add(kind: 'files' | 'folder'): Promise<void> {
    const paths = await choose(kind);
    if (paths.length === 0) return;
    const { remarks } = await workbench.current.import(paths);
    if (remarks.length > 0) showProblem(remarks.join('\n'));
  }
  return {
    newProject: () => withEach(choose('save', 'New project'), (path) => workbench.create(path)),
    openProject: (folder) =>
      withEach(folder ? Promise.resolve([folder]) : choose('folder'), (path) =>
        workbench.open(path),
      ),
    openDemo: () => void workbench.openDemo().catch(showProblem),
    addFiles: () => void add('files').catch(showProblem),
    addFolder: () => void add('folder').catch(showProblem),
    showProjectFolder: () => void shell.openPath(workbench.current.project.folder),
  };
}

function keepMenuCurrent(workbench: Workbench, desktop: DesktopWindow): void {
  const actions = menuActions(workbench, desktop);
  let folder: string | undefined;
  workbench.subscribe((event) => {
    if (event.type !== 'project' || event.project.folder === folder) return;
    folder = event.project.folder;
    const template = menuTemplate(actions, recentProjects(), process.platform === 'darwin');
    Menu.setApplicationMenu(Menu.buildFromTemplate(template));
  });
}

/** Gives runs the time to be cancelled and recorded. */
function closeBeforeQuitting(workbench: Workbench): void {
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void workbench.close().finally(() => app.exit());
  });
}

async function start(workbench: Workbench, paths: string[]): Promise<DesktopWindow> {
  await app.whenReady();
  protocol.handle(SCHEME, createHandler(workbench));
  await workbench.start(paths, showProblem).catch((error: unknown) => {
    showProblem(error);
    return workbench.start([], showProblem);
  });
  const desktop = openWindow();
  keepMenuCurrent(workbench, desktop);
  return desktop;
}

function run(request: LaunchRequest): void {
  protocol.registerSchemesAsPrivileged([
    {
      scheme: SCHEME,
      privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true },
    },
  ]);
  const workbench = new Workbench(request);
  closeBeforeQuitting(workbench);
  const started = start(workbench, request.paths);
  started.catch((error: unknown) => {
    showProblem(error);
    app.quit();
  });

  async function receive(paths: string[]): Promise<void> {
    const { window } = await started;
    if (window.isMinimized()) window.restore();
    window.focus();
    await workbench.start(paths, showProblem);
  }

  app.on('second-instance', (_event, _words, _folder, theirs) => {
    receive((theirs as LaunchRequest).paths).catch(showProblem);
  });
  app.on('open-file', (event, path) => {
    event.preventDefault();
    receive([path]).catch(showProblem);
  });
}

// The lock on a single instance lives with the user's data, so each home folder has its own.
mkdirSync(homePath('desktop'), { recursive: true });
app.setPath('userData', homePath('desktop'));
// Outside a package, the first word that is not a switch names the application itself.
const words = process.argv.slice(1);
if (process.defaultApp)
  words.splice(
    words.findIndex((word) => !word.startsWith('-')),
    1,
  );
const request = parseLaunch(words, process.cwd());
if (app.requestSingleInstanceLock(request)) run(request);
else app.quit();
