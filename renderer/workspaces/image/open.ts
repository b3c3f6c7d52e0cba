import type { GivenParameters, ProjectFile } from '../../../main/workbench/api/types.ts';
import { goTo } from '../../shell/workspaces.ts';
import { call, fetchView } from '../../state/api.ts';
import { freeProduct, stemOf } from '../../state/products.ts';
import { project } from '../../state/project.svelte.ts';
import { selectDataset } from '../../state/selection.svelte.ts';
import { settings } from './settings.ts';

export const holdsImage = ({ summary }: ProjectFile): boolean =>
  summary !== null && 'image' in summary;

/** The files of one imaging or fit, whose names differ only by what they hold. */
export interface Family {
  main: ProjectFile;
  members: { label: string; file: ProjectFile }[];
}

/** Ours end in `.dirty.fits` and the like, and WSClean's in `-dirty.fits`. */
const ENDING =
  /(?:\.(dirty|residual|model|beam|primary|flux|index-variance|flux-variance)|-(image|dirty|residual|model|psf))?\.fits?$/i;

/** In the order shown. */
const LABELS = new Map([
  ['', 'Image'],
  ['image', 'Image'],
  ['dirty', 'Dirty'],
  ['residual', 'Residual'],
  ['model', 'Model'],
  ['beam', 'Dirty beam'],
  ['psf', 'Dirty beam'],
  ['primary', 'Primary beam'],
  ['index-variance', 'Index variance'],
  ['flux', 'Flux'],
  ['flux-variance', 'Flux variance'],
]);

function endingOf({ paths }: ProjectFile): string {
  const match = ENDING.exec(paths[0]);
  return (match?.at(1) ?? match?.at(2) ?? '').toLowerCase();
}

function familyOf(files: ProjectFile[]): Family {
  const rankOf = (file: ProjectFile): number => [...LABELS.keys()].indexOf(endingOf(file));
  const endings = files.map(endingOf);
  const mainLabel = endings.includes('index-variance')
    ? 'Spectral index'
    : endings.includes('residual')
      ? 'Restored'
      : 'Image';
  const members = files
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map((file) => ({
      file,
      label: (LABELS.get(endingOf(file)) ?? '').replace('Image', mainLabel),
    }));
  return { main: members[0].file, members };
}

/** The newest first. */
export function imageFamilies(): Family[] {
  const groups = new Map<string, ProjectFile[]>();
  const images = project.files.filter((file) => holdsImage(file) && file.state !== 'missing');
  for (const file of images.toSorted((a, b) => b.id - a.id)) {
    const stem = file.paths[0].replace(ENDING, '');
    groups.set(stem, [...(groups.get(stem) ?? []), file]);
  }
  return [...groups.values()].map(familyOf);
}

export function chooseImage(fileId: number): void {
  settings.set({ choice: { fileId, newestId: imageFamilies().at(0)?.main.id ?? null } });
}

export function openImage({ id }: ProjectFile): void {
  chooseImage(id);
  settings.set({ page: 'show' });
  goTo('image');
}

/** What is suggested, and over it what the user has set for this dataset. */
export function imagingParameters(dataset: ProjectFile, suggested?: object): GivenParameters {
  const given = {
    weight: 'briggs',
    clean: 1000,
    ...suggested,
    ...settings.value.edits[dataset.id],
  };
  return {
    inputs: dataset.paths,
    ...Object.fromEntries(Object.entries<unknown>(given).filter(([, value]) => value !== null)),
    output: freeProduct(`${stemOf(dataset)}-image`, '.fits'),
  };
}

/** Images a dataset at once, and goes to see it. */
export async function imageDataset(dataset: ProjectFile): Promise<void> {
  selectDataset(dataset.id);
  settings.set({ page: 'make' });
  goTo('image');
  const suggested = (await fetchView('image-suggestion', { paths: dataset.paths })) as object;
  await call('POST /api/runs', {
    body: { task: 'image', parameters: imagingParameters(dataset, suggested) },
  });
}
