import { untrack } from 'svelte';
import { derivationCommands, taskCommands } from '../forms/opening.svelte.ts';
import { history } from '../state/history.svelte.ts';
import { attempt } from '../state/notices.svelte.ts';
import { project } from '../state/project.svelte.ts';
import { selectDataset, selectedDataset } from '../state/selection.svelte.ts';
import { theme } from '../state/theme.svelte.ts';
import { addFiles, addFolder, chooseProject, createProject, openDemo } from './project-actions.ts';
import { setUpTwin, simulateTwin } from './twin.ts';
import { goTo, workspaces } from './workspaces.ts';

export interface Command {
  title: string;
  /** Such as `Mod+K`, `Alt+1` or `]`. `Mod` is ⌘ on a Mac and Ctrl elsewhere. */
  keys?: string;
  run: () => unknown;
}

export const commandPalette = $state({ isOpen: false });

let offered = $state.raw<(() => Command[])[]>([]);

/** Adds commands to the palette and the keyboard for as long as a component is shown. */
export function offerCommands(commands: () => Command[]): void {
  $effect(() => {
    offered = [...untrack(() => offered), commands];
    return () => (offered = offered.filter((other) => other !== commands));
  });
}

function twinCommands(): Command[] {
  const dataset = selectedDataset();
  if (!dataset) return [];
  return [
    { title: 'Simulate a twin of this dataset', run: () => attempt(() => simulateTwin(dataset)) },
    { title: 'Set up a twin of this dataset…', run: () => attempt(() => setUpTwin(dataset)) },
  ];
}

export function allCommands(): Command[] {
  return [
    ...offered.flatMap((commands) => commands()),
    ...workspaces.map(({ name, title }, index) => ({
      title: `Go to ${title}`,
      keys: index < 9 ? `Alt+${index + 1}` : undefined,
      run: () => goTo(name),
    })),
    { title: 'Add files…', run: addFiles },
    { title: 'Add a folder…', run: addFolder },
    ...twinCommands(),
    ...derivationCommands(),
    { title: 'New project…', run: createProject },
    { title: 'Open a project…', run: chooseProject },
    { title: 'Open the demo', run: openDemo },
    { title: `Undo ${history.done[0]?.name ?? ''}`, keys: 'Mod+Z', run: history.undo },
    { title: `Redo ${history.undone[0]?.name ?? ''}`, keys: 'Mod+Shift+Z', run: history.redo },
    { title: 'Switch between light and dark', run: theme.toggle },
    ...project.datasets.map(({ id, name }) => ({
      title: `Show ${name}`,
      run: () => selectDataset(id),
    })),
    ...taskCommands(),
  ];
}

const isMac = /Mac/.test(navigator.userAgent);

export const describeKeys = (keys: string): string =>
  keys.replace('Mod', isMac ? '⌘' : 'Ctrl').replaceAll('+', ' ');

function keysOf(event: KeyboardEvent): string {
  const { ctrlKey, metaKey, altKey, shiftKey, code } = event;
  const key = altKey && code.startsWith('Digit') ? code.slice(5) : event.key;
  // Many keyboards reach a bracket through Alt or Shift.
  if (/^[^\w]$/.test(key) && !metaKey && ctrlKey === altKey) return key;
  const held = [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shiftKey && 'Shift'];
  return [...held.filter(Boolean), key.length === 1 ? key.toUpperCase() : key].join('+');
}

/** A field keeps plain keys for itself, and undo too while it holds uncommitted text. */
function belongsToField({ target }: KeyboardEvent, keys: string): boolean {
  if (!(target instanceof Element) || !target.matches('input[type=text], textarea')) return false;
  return !keys.includes('+') || (keys.endsWith('+Z') && target.hasAttribute('data-edited'));
}

export function runShortcut(event: KeyboardEvent): void {
  if (!event.key || document.querySelector('dialog[open]')) return;
  const keys = keysOf(event);
  const palette = { keys: 'Mod+K', run: () => (commandPalette.isOpen = true) };
  const command = [palette, ...allCommands()].find((candidate) => candidate.keys === keys);
  if (!command || belongsToField(event, keys)) return;
  event.preventDefault();
  command.run();
}
