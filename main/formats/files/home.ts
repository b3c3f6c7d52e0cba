import { homedir } from 'node:os';
import { join } from 'node:path';

function homeFolder(): string {
  const { FRINGEWORKS_HOME, APPDATA, XDG_DATA_HOME } = process.env;
  if (FRINGEWORKS_HOME) return FRINGEWORKS_HOME;
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Fringeworks');
  if (process.platform === 'darwin') {
    return join(homedir(), 'Library', 'Application Support', 'Fringeworks');
  }
  return join(XDG_DATA_HOME ?? join(homedir(), '.local', 'share'), 'fringeworks');
}

/** A path in the user's own Fringeworks folder, which holds what belongs to no one project. */
export function homePath(...parts: string[]): string {
  return join(homeFolder(), ...parts);
}
