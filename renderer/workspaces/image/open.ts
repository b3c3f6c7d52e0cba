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

const EXTENSION = /\.fits?$/i;
const OUR_ENDING = /\.(dirty|residual|model|beam|primary|flux|index-variance|flux-variance)$/;
const WSCLEAN_ENDING = /-(image|dirty|residual|model|psf)$/;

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

interface Member {
  file: ProjectFile;
  ending: string;
}

function familyOf(found: Member[]): Family {
  const rankOf = ({ ending }: Member): number => [...LABELS.keys()].indexOf(ending);
  const has = (wanted: string): boolean => found.some(({ ending }) => ending === wanted);
  const mainLabel = has('index-variance')
    ? 'Spectral index'
    : has('residual')
      ? 'Restored'
      : 'Image';
  const members = found
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .map(({ file, ending }) => ({
      file,
      label: (LABELS.get(ending) ?? '').replace('Image', mainLabel),
    }));
  return { main: members[0].file, members };
}

/** The newest first. */
export function imageFamilies(): Family[] {
  const images = project.files
    .filter((file) => holdsImage(file) && file.state !== 'missing')
    .sort((a, b) => b.id - a.id);
  const names = images.map(({ paths }) => paths[0].replace(EXTENSION, ''));
  const ours = new Set(
    names.filter((name) => OUR_ENDING.test(name)).map((name) => name.replace(OUR_ENDING, '')),
  );
  const groups = new Map<string, Member[]>();
  names.forEach((name, at) => {
    // One of ours may itself be called `field-image.fits`.
    const match = ours.has(name) ? null : (OUR_ENDING.exec(name) ?? WSCLEAN_ENDING.exec(name));
    const stem = name.slice(0, match?.index);
    groups.set(stem, [...(groups.get(stem) ?? []), { file: images[at], ending: match?.[1] ?? '' }]);
  });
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
    thresholdSigma: 4,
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
