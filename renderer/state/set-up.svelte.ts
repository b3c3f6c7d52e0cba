import type { Precision } from '../../main/science/visibilities/dataset.ts';
import type { ComposedSetUp, SetUp } from '../../main/workbench/views/subjects/set-up.ts';
import { instant } from '../notation/times.ts';
import { project } from './project.svelte.ts';
import { Saved } from './saved.svelte.ts';

export type BeamKind = NonNullable<ComposedSetUp['beam']>['kind'];

/** Files are kept by their ids in the project, which survive a move or a relink. */
export type SetUpSettings = ComposedSetUp['sampling'] & {
  name: string;
  obsparamId: number | null;
  telescope: ComposedSetUp['telescope'];
  layoutId: number | null;
  latitude: number;
  longitude: number;
  antennaCount: number | null;
  beam: BeamKind | null;
  diameter: number;
  catalogueId: number | null;
  precision: Precision;
};

/** At first, two hours in which Fornax A crosses the middle of HERA. */
export const setUpSettings = new Saved<SetUpSettings>('set-up', {
  name: 'simulation',
  obsparamId: null,
  telescope: 'hera',
  layoutId: null,
  latitude: 0,
  longitude: 0,
  antennaCount: 37,
  beam: null,
  diameter: 14,
  catalogueId: null,
  startJd: instant.parse('2025-11-15 21:15'),
  timeCount: 60,
  integrationTime: 120,
  startFrequency: 100e6,
  channelCount: 100,
  channelWidth: 1e6,
  precision: 'single',
});

export const pathOf = (id: number | null): string | undefined => project.file(id)?.paths[0];

/** The settings as the workbench takes them. */
export function currentSetUp(): SetUp {
  const { value } = setUpSettings;
  const [obsparam, layout] = [pathOf(value.obsparamId), pathOf(value.layoutId)];
  if (obsparam) return { obsparam };
  const { latitude, longitude, beam, diameter } = value;
  const { startJd, timeCount, integrationTime, startFrequency, channelCount, channelWidth } = value;
  return {
    telescope: value.telescope,
    layout: layout ? { path: layout, latitude, longitude } : undefined,
    antennaCount: value.antennaCount ?? undefined,
    beam: beam ? { kind: beam, diameter } : undefined,
    catalogue: pathOf(value.catalogueId),
    sampling: { startJd, timeCount, integrationTime, startFrequency, channelCount, channelWidth },
  };
}
