import { range } from 'd3-array';
import type horizonView from '../../../main/workbench/views/horizon.view.ts';
import type skyMapView from '../../../main/workbench/views/sky-map.view.ts';
import type { BeamMap } from '../../../main/workbench/views/sky-map.view.ts';
import type { Subject } from '../../../main/workbench/views/subjects/subject.ts';
import type { Focus } from '../../state/focus.svelte.ts';
import { Saved } from '../../state/saved.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { bearingOf, directionOf } from './projections.ts';

export const chosenSource = new Saved<{ name: string | null }>('source', { name: null });

/** Interpolated in both angles; zero below the horizon. */
export function beamPowerAt(beam: BeamMap, azimuth: number, elevation: number): number {
  if (elevation <= 0) return 0;
  const { power, zenithStep, azimuthStep } = beam;
  const columns = Math.round((2 * Math.PI) / azimuthStep);
  const down = Math.min((Math.PI / 2 - elevation) / zenithStep, power.length / columns - 1.001);
  const across = azimuth / azimuthStep;
  const row = Math.floor(down);
  const column = Math.floor(across);
  const onRow = (first: number): number =>
    power[first + (column % columns)] * (column + 1 - across) +
    power[first + ((column + 1) % columns)] * (across - column);
  return onRow(row * columns) * (row + 1 - down) + onRow((row + 1) * columns) * (down - row);
}

const TRACK_POINTS = 120;

/** The sources, beam and horizon of a subject at a time. Make one while setting up a component. */
export class SkyScene {
  readonly #focus: Focus;
  readonly #map: ViewResult<typeof skyMapView>;
  readonly #horizon: ViewResult<typeof horizonView>;
  readonly #track: ViewResult<typeof horizonView>;

  /** @param skyOf names what gives the sources and beam, if not the focus's own subject */
  constructor(
    focus: Focus,
    timeJd: () => number | undefined,
    skyOf = (): Subject | undefined => undefined,
  ) {
    this.#focus = focus;
    // The last map stays while a new subject is being read, so that edits do not flicker.
    let asked: { subject: Subject; frequency: number } | undefined;
    this.#map = new ViewResult('sky-map', () => {
      const { subject, frequency } = focus;
      if (subject && frequency) asked = { subject: skyOf() ?? subject, frequency };
      return asked;
    });
    this.#horizon = new ViewResult('horizon', () => {
      const [site, jd] = [focus.outline?.site, timeJd()];
      return site && jd ? { site, timesJd: [jd] } : undefined;
    });
    this.#track = new ViewResult('horizon', () => {
      if (!focus.outline) return undefined;
      const [start, end] = focus.outline.timeRange;
      const days = Math.min(1, end - start);
      const timesJd = range(TRACK_POINTS + 1).map((step) => start + (days * step) / TRACK_POINTS);
      return { site: focus.outline.site, timesJd };
    });
  }

  readonly map = $derived.by(() => this.#map.value);
  readonly horizon = $derived.by(() => this.#horizon.value?.[0]);
  /** Where the zenith goes during the observation. */
  readonly track = $derived.by(() => this.#track.value?.map(({ axes }) => axes[2]) ?? []);
  readonly error = $derived.by(() => this.#focus.error ?? this.#map.error ?? this.#horizon.error);
  readonly isBusy = $derived.by(() =>
    [this.#focus, this.#map, this.#horizon, this.#track].some(({ isBusy }) => isBusy),
  );

  readonly phaseCentres = $derived(
    this.map?.phaseCentres.map(({ name, ra, dec }) => ({
      name,
      direction: directionOf(ra, dec),
    })) ?? [],
  );

  readonly #directions = $derived.by(() => {
    const { map } = this;
    return map ? map.names.map((_, index) => directionOf(map.ra[index], map.dec[index])) : [];
  });

  /** Brightest first. */
  readonly sources = $derived.by(() => {
    const { map, horizon } = this;
    if (!map || !horizon) return [];
    return this.#directions.map((direction, index) => {
      const { azimuth, elevation } = bearingOf(direction, horizon);
      const gain = map.beam ? beamPowerAt(map.beam, azimuth, elevation) : Number(elevation > 0);
      const [name, flux] = [map.names[index], map.flux[index]];
      return { name, direction, flux, azimuth, elevation, apparentFlux: gain * flux };
    });
  });
}

export type Source = SkyScene['sources'][number];
