import type { Design } from '../../../main/science/telescopes/design.ts';
import type { Origin, Question, Start } from '../../../main/workbench/views/array-start.view.ts';
import type { Place } from '../../pictures/array/globe.ts';
import { fetchView } from '../../state/api.ts';
import { attempt } from '../../state/notices.svelte.ts';
import { Saved } from '../../state/saved.svelte.ts';

type Antenna = Design['antennas'][number];

interface Draft {
  /** Null until a design has been started. */
  origin: Origin | null;
  observatory: Start['observatory'] | null;
  design: Design;
  disabled: number[];
  frequency: number;
  hours: number;
}

export const draft = new Saved<Draft>('array-design', {
  origin: null,
  observatory: null,
  design: { name: '', site: { latitude: 0, longitude: 0, height: 0 }, antennas: [] },
  disabled: [],
  frequency: 150e6,
  hours: 0,
});

interface Looks {
  isDesigning: boolean;
  chosen: number | null;
  azimuthDeg: number;
  elevationDeg: number;
  /** Of redundancy, in metres. */
  tolerance: number;
  weighting: 'natural' | 'uniform';
  showsNumbers: boolean;
}

export const looks = new Saved<Looks>('array-design-looks', {
  isDesigning: false,
  chosen: null,
  azimuthDeg: 0,
  elevationDeg: 90,
  tolerance: 1,
  weighting: 'natural',
  showsNumbers: false,
});

let asking = $state.raw<Question & { origin: Origin }>();

/** What has to be said about a file before it can be read. */
export const question = (): typeof asking => asking;

export function dismissQuestion(): void {
  asking = undefined;
}

let latest: Origin | undefined;

export function startFrom(origin: Origin): void {
  latest = origin;
  attempt(async () => {
    const start = (await fetchView('array-start', origin)) as Start | Question;
    if (origin !== latest) return;
    asking = 'needs' in start ? { ...start, origin } : undefined;
    if ('needs' in start) return;
    const { bands, isVlbi } = start.observatory;
    const band = bands.at(0);
    const frequency = band ? (band.lowFrequency + band.highFrequency) / 2 : draft.value.frequency;
    const fresh = { ...start, origin, disabled: [], frequency, hours: isVlbi ? 12 : 0 };
    if (draft.value.origin) draft.edit('the new layout', fresh);
    else draft.set(fresh);
    looks.set({ isDesigning: true, chosen: null });
  });
}

const withAntennas = (antennas: Antenna[]): Design => ({ ...draft.value.design, antennas });

export const changed = (antenna: number, change: Partial<Antenna>): Design =>
  withAntennas(
    draft.value.design.antennas.map((each) =>
      each.number === antenna ? { ...each, ...change } : each,
    ),
  );

export function moveAntenna(antenna: number, [east, north, up]: number[]): void {
  draft.edit(`moving antenna ${antenna}`, {
    design: changed(antenna, { eastNorthUp: [east, north, up] }),
  });
}

/** It is of the same kind as the last one. */
export function addAntenna([east, north, up]: number[]): void {
  const { antennas } = draft.value.design;
  let number = Math.max(-1, ...antennas.map((each) => each.number)) + 1;
  while (antennas.some(({ name }) => name === `A${number}`)) number++;
  const added: Antenna = {
    ...antennas.at(-1),
    number,
    name: `A${number}`,
    eastNorthUp: [east, north, up],
  };
  draft.edit(`adding antenna ${number}`, { design: withAntennas([...antennas, added]) });
  looks.set({ chosen: number });
}

export function removeAntenna(antenna: number): void {
  const { design, disabled } = draft.value;
  draft.edit(`removing antenna ${antenna}`, {
    design: withAntennas(design.antennas.filter(({ number }) => number !== antenna)),
    disabled: disabled.filter((number) => number !== antenna),
  });
}

export function enableAntenna(antenna: number, isEnabled: boolean): void {
  const others = draft.value.disabled.filter((number) => number !== antenna);
  draft.edit(`${isEnabled ? 'enabling' : 'disabling'} antenna ${antenna}`, {
    disabled: isEnabled ? others : [...others, antenna],
  });
}

/** Moves an antenna to a place on the Earth, or else adds one there. */
export function placeStation(
  antenna: number | undefined,
  place: Place & { height?: number },
): void {
  attempt(async () => {
    const parameters = { site: draft.value.design.site, place: { height: 0, ...place } };
    const offset = (await fetchView('array-offset', parameters)) as number[];
    if (antenna === undefined) addAntenna(offset);
    else moveAntenna(antenna, offset);
  });
}

export function enabledPart({ antennas, ...design }: Design): Design {
  const { disabled } = draft.value;
  return { ...design, antennas: antennas.filter(({ number }) => !disabled.includes(number)) };
}
