import type { DesktopBridge } from '../../main/workbench/api/types.ts';

export const desktop = (globalThis as { desktop?: DesktopBridge }).desktop;

export interface Choice {
  title: string;
  /** `save` asks for a name that may be new. */
  kind: 'files' | 'folder' | 'save';
  suggestion?: string;
}

let asking = $state.raw<Choice & { answer: (paths: string[]) => void }>();

/** The question that the browser's own picker is to show. */
export const pendingChoice = (): typeof asking => asking;

/** Paths on the machine that runs the workbench; none if the user declines. */
export async function choosePaths(choice: Choice): Promise<string[]> {
  if (desktop) return desktop.choose(choice.kind, choice.suggestion);
  const paths = await new Promise<string[]>((answer) => (asking = { ...choice, answer }));
  asking = undefined;
  return paths;
}
