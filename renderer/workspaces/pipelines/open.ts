import type { ProjectFile, Watch } from '../../../main/workbench/api/types.ts';
import { choosePaths } from '../../shell/choosing.svelte.ts';
import { goTo } from '../../shell/workspaces.ts';
import { call } from '../../state/api.ts';
import { absolute, stemOf } from '../../state/products.ts';
import { project } from '../../state/project.svelte.ts';
import { Saved } from '../../state/saved.svelte.ts';

interface Settings extends Required<Omit<Watch, 'pipeline'>> {
  /** Relative if it is inside the project. */
  path: string | null;
}

export const settings = new Saved<Settings>('pipelines', {
  path: null,
  on: 'local',
  keepIntermediates: false,
  settleSeconds: 10,
});

export function withinProject(path: string): string {
  const { folder } = project;
  const isInside = path.startsWith(folder) && /[\\/]/.test(path.charAt(folder.length));
  return isInside ? path.slice(folder.length + 1).replaceAll('\\', '/') : path;
}

/** The one that was opened, then those among the project's files, then any that it has run. */
export function knownPipelines(): string[] {
  const paths = [
    settings.value.path,
    ...project.files.map(({ summary, paths }) => summary?.kind === 'pipeline' && paths[0]),
    ...project.runs.map(({ task, parameters }) => task === 'run' && parameters.pipeline),
  ];
  return [...new Set(paths.filter((path) => typeof path === 'string').map(absolute))];
}

export function openPipeline(path: string): void {
  settings.set({ path: withinProject(path) });
  goTo('pipelines');
}

export async function choosePipeline(): Promise<void> {
  const [path] = await choosePaths({ title: 'Open a pipeline', kind: 'files' });
  if (!path) return;
  openPipeline(path);
  // A file that is at fault cannot join the project, and the workspace shows why.
  await call('POST /api/files', { body: { paths: [path] } }).catch(() => undefined);
}

export async function startFromTemplate(name: string): Promise<void> {
  const [output] = await choosePaths({
    title: 'Save the pipeline beside its data',
    kind: 'save',
    suggestion: `${name}.yaml`,
  });
  if (!output) return;
  const parameters = { name, output };
  const { id } = await call('POST /api/runs', { body: { task: 'pipeline template', parameters } });
  if ((await project.endOf(id))?.state === 'done') openPipeline(output);
}

/** A name in the project's folder that none of its files has. */
export function freePipelineName(result: ProjectFile): string {
  const taken = new Set(project.files.flatMap(({ paths }) => paths));
  for (let count = 1; ; count++) {
    const name = `${stemOf(result)}-pipeline${count > 1 ? `-${count}` : ''}.yaml`;
    if (!taken.has(absolute(name))) return name;
  }
}
