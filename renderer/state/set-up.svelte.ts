import type { BeamModel } from '../../main/formats/beams/models.ts';
import type { BeamOption, BeamOptions } from '../../main/formats/beams/options.ts';
import type { SkyChoice } from '../../main/workbench/views/skies/choice.ts';
import type { SkyEdits } from '../../main/workbench/views/skies/edits.ts';
import type { ComposedSetUp, SetUp } from '../../main/workbench/views/subjects/set-up.ts';
import type { SimulationRequest } from '../../main/workbench/api/types.ts';
import type { Summation } from '../../main/tasks/simulation/parameters.ts';
import type { Observation } from '../../main/science/simulation/observation.ts';
import { instant } from '../notation/times.ts';
import { fetchView } from './api.ts';
import { project } from './project.svelte.ts';
import { Saved } from './saved.svelte.ts';

/** Files are kept by their ids in the project, which survive a move or a relink. */
export type SetUpSettings = ComposedSetUp['sampling'] & {
  name: string;
  obsparamId: number | null;
  telescope: ComposedSetUp['telescope'];
  layoutId: number | null;
  /** A metafits or a dataset, whose antennas and beams are used. */
  originId: number | null;
  latitude: number;
  longitude: number;
  antennaCount: number | null;
  /** A model, a file of the project, or null for the telescope's own. */
  beam: BeamModel | number | null;
  beamOptions: BeamOptions;
  catalogueId: number | null;
  /** Null for a drift scan. */
  mount: NonNullable<ComposedSetUp['target']>['mount'] | null;
  ra: number;
  dec: number;
  corruptions: NonNullable<ComposedSetUp['corruptions']>;
  savesGains: boolean;
  smearing: NonNullable<Observation['smearing']> | null;
  polarimetry: NonNullable<Observation['polarimetry']> | null;
  method: Summation['method'];
  tolerance: number | null;
  precision: Summation['precision'];
  extension: NonNullable<SimulationRequest['extension']>;
};

/** At first, two hours in which Fornax A crosses the middle of HERA. */
export const setUpSettings = new Saved<SetUpSettings>('set-up', {
  name: 'simulation',
  obsparamId: null,
  telescope: 'hera',
  layoutId: null,
  originId: null,
  latitude: 0,
  longitude: 0,
  antennaCount: 37,
  beam: null,
  beamOptions: { diameter: 14 },
  catalogueId: null,
  startJd: instant.parse('2025-11-15 21:15'),
  timeCount: 60,
  integrationTime: 120,
  startFrequency: 100e6,
  channelCount: 100,
  channelWidth: 1e6,
  mount: null,
  ra: 0.88442,
  dec: -0.64941,
  corruptions: {},
  savesGains: true,
  smearing: null,
  polarimetry: null,
  method: 'auto',
  tolerance: null,
  precision: 'single',
  extension: '.uvh5',
});

export const pathOf = (id: number | null): string | undefined => project.file(id)?.paths[0];

const POINTING = ['azimuthDeg', 'elevationDeg'] as const;

/** Each model's title, and the options of it that the window offers. */
export const BEAM_MODELS: Record<BeamModel, [string, ...BeamOption[]]> = {
  airy: ['Airy', 'diameter'],
  gaussian: ['Gaussian dish', 'diameter'],
  'woden-gaussian': ['Pointed Gaussian', 'fwhmDeg', 'referenceFrequency', ...POINTING],
  'short-dipole': ['Short dipole'],
  eda2: ['EDA2 dipole', 'height'],
  'mwa-analytic': ['MWA analytic', ...POINTING, 'amplitudes'],
  'mwa-fee': ['MWA embedded', 'coefficients', ...POINTING, 'amplitudes'],
  uniform: ['Uniform'],
};

export function beamOptionNames(): BeamOption[] {
  const { beam } = setUpSettings.value;
  if (typeof beam === 'string') return BEAM_MODELS[beam].slice(1) as BeamOption[];
  const summary = project.file(beam)?.summary;
  if (summary?.kind !== 'beam') return [];
  const ofTile = summary.format === 'mwa-fee' ? ([...POINTING, 'amplitudes'] as const) : [];
  return ['frequencyInterpolation', ...ofTile];
}

function currentBeam(): ComposedSetUp['beam'] {
  const { beam, beamOptions } = setUpSettings.value;
  const name = typeof beam === 'string' ? beam : pathOf(beam);
  if (!name) return undefined;
  return {
    beam: name,
    ...Object.fromEntries(beamOptionNames().map((key) => [key, beamOptions[key]])),
  };
}

/** Each catalogue's edits, by its id in the project. */
const skyEdits = new Saved<Partial<Record<string, SkyEdits>>>('sky-edits', {});
const catalogueKey = (): string =>
  String(project.file(setUpSettings.value.catalogueId)?.id ?? 'bright');

const source = new Saved('source', { catalogue: '', row: null as number | null });

/** The selected row of the catalogue. It gives way when another catalogue is chosen. */
export const chosenSource = {
  get row(): number | null {
    return source.value.catalogue === catalogueKey() ? source.value.row : null;
  },
  set row(row) {
    source.set({ catalogue: catalogueKey(), row });
  },
};

export const currentEdits = (): SkyEdits => skyEdits.value[catalogueKey()] ?? {};

/** @param name completes "Undo …" */
export function editSky(name: string, edits: SkyEdits): void {
  skyEdits.edit(name, { [catalogueKey()]: edits });
}

export function currentSky(): SkyChoice {
  const edits = currentEdits();
  return {
    catalogue: pathOf(setUpSettings.value.catalogueId),
    edits: Object.keys(edits).length > 0 ? edits : undefined,
  };
}

/** The sky with its edits, as a file that a task can read. */
export async function currentSkyFile(): Promise<string> {
  const parameters = { sky: currentSky(), products: `${project.folder}/products` };
  return ((await fetchView('sky-file', parameters)) as { path: string }).path;
}

/** The settings as the workbench takes them. */
export function currentSetUp(): SetUp {
  const { value } = setUpSettings;
  const [obsparam, layout] = [pathOf(value.obsparamId), pathOf(value.layoutId)];
  if (obsparam) return { obsparam };
  const { latitude, longitude, mount, ra, dec, corruptions } = value;
  const { startJd, timeCount, integrationTime, startFrequency, channelCount, channelWidth } = value;
  return {
    telescope: value.telescope,
    layout: layout ? { path: layout, latitude, longitude } : undefined,
    origin: project.file(value.originId)?.paths,
    antennaCount: value.antennaCount ?? undefined,
    beam: currentBeam(),
    ...currentSky(),
    target: mount ? { ra, dec, mount } : undefined,
    corruptions: Object.keys(corruptions).some((key) => key !== 'seed') ? corruptions : undefined,
    sampling: { startJd, timeCount, integrationTime, startFrequency, channelCount, channelWidth },
  };
}
