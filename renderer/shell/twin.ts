import type { GivenParameters, ProjectFile, Run } from '../../main/workbench/api/types.ts';
import { VISIBILITY_FORMATS } from '../forms/derive/data-looks.ts';
import { openTask } from '../forms/opening.svelte.ts';
import { length } from '../notation/quantities.ts';
import { during } from '../state/activities.svelte.ts';
import { call } from '../state/api.ts';
import { freeProduct, stemOf } from '../state/products.ts';
import { project } from '../state/project.svelte.ts';
import { reportWarnings } from '../state/run-warnings.ts';
import { currentSky, currentSkyFile } from '../state/set-up.svelte.ts';

/** A twin is made under the catalogue that Sky shows, with its edits. */
export async function twinParameters(
  file: Pick<ProjectFile, 'name' | 'paths'>,
): Promise<GivenParameters> {
  const { catalogue, edits } = currentSky();
  return {
    inputs: file.paths,
    output: freeProduct(`${stemOf(file)}-twin`, '.uvh5'),
    sky: (catalogue ?? edits) ? await during('Preparing the sky', currentSkyFile()) : undefined,
  };
}

async function compare(file: ProjectFile, run: Run): Promise<void> {
  const twin = project.datasets.find(({ runId }) => runId === run.id);
  const { openComparison } = await import('../workspaces/review/compare/open.ts');
  if (twin) openComparison(file.id, twin.id);
}

/** Simulates a dataset, and shows data, model and residual. */
export async function simulateTwin(file: ProjectFile): Promise<void> {
  const parameters = await twinParameters(file);
  const { id } = await call('POST /api/runs', { body: { task: 'twin', parameters } });
  const run = await project.endOf(id);
  if (run?.state !== 'done') return;
  await compare(file, run);
  reportWarnings(await call('GET /api/runs/:id', { id }));
}

export async function setUpTwin(file: ProjectFile): Promise<void> {
  openTask('twin', await twinParameters(file), {
    title: `Twin of ${file.name}`,
    explanation:
      'Simulates the same times, baselines and channels, then shows data, model and residual.',
    names: ['sky', 'beam', 'diameter', 'mount', 'smearing', 'keepFlags'],
    looks: {
      output: { label: 'New file', formats: VISIBILITY_FORMATS },
      sky: { accepts: ({ summary }) => summary?.kind === 'sky' },
      beam: {
        placeholder: "the telescope's",
        hint: 'A model, such as airy, eda2 or mwa-analytic, or the path of a beam file or a metafits',
      },
      diameter: { notation: length, hint: 'Of the dishes, if the file does not say' },
    },
    onmade: (run) => compare(file, run),
  });
}
