import { range } from 'd3-array';
import type horizonView from '../../../main/workbench/views/horizon.view.ts';
import type skyMapView from '../../../main/workbench/views/sky-map.view.ts';
import type { BeamMap } from '../../../main/workbench/views/sky-map.view.ts';
import type { SkyChoice } from '../../../main/workbench/views/skies/choice.ts';
import type { Subject } from '../../../main/workbench/views/subjects/subject.ts';
import type { Focus } from '../../state/focus.svelte.ts';

import { currentSky } from '../../state/set-up.svelte.ts';
import { ViewResult } from '../../state/view-result.svelte.ts';
import { dot } from '../vectors.ts';
import { bearingOf, type Direction, directionOf, tangentAt } from './projections.ts';

/** Interpolated in both angles; zero below the horizon. */
function beamPowerAt(beam: BeamMap, azimuth: number, elevation: number): number {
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

interface Asked {
  subject: Subject;
  sky?: SkyChoice;
  frequency: number;
}

/** The sources, beam and horizon of a subject at a time. Make one while setting up a component. */
export class SkyScene {
  readonly #focus: Focus;
  readonly #ask: () => Asked | undefined;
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
    let asked: Asked | undefined;
    this.#ask = () => {
      const { frequency } = focus;
      const subject = focus.subject && (skyOf() ?? focus.subject);
      if (subject && frequency)
        asked = { subject, frequency, sky: 'paths' in subject ? currentSky() : undefined };
      return asked;
    };
    this.#map = new ViewResult('sky-map', () => this.asked);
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

  readonly asked = $derived.by(() => this.#ask());
  readonly map = $derived.by(() => this.#map.value);
  readonly horizon = $derived.by(() => this.#horizon.value?.[0]);
  /** Where the zenith goes during the observation. */
  readonly track = $derived.by(() => this.#track.value?.map(({ axes }) => axes[2]) ?? []);
  readonly error = $derived.by(() => this.#focus.error ?? this.#map.error ?? this.#horizon.error);
  readonly isBusy = $derived.by(() =>
    [this.#focus, this.#map, this.#horizon, this.#track].some(({ isBusy }) => isBusy),
  );

  /** The beam's own east, north and axis: the ground's, unless it follows a target. */
  readonly beamFrame = $derived.by((): { axes: Direction[] } | undefined => {
    const [horizon, followed] = [this.horizon, this.map?.followed];
    if (!horizon || !followed) return horizon;
    const { ra, dec, mount } = followed;
    const [north, east] = [0, Math.PI / 2].map((angle) =>
      dot(horizon.axes[2], tangentAt(ra, dec, angle)),
    );
    const parallactic = mount === 'alt-az' ? Math.atan2(east, north) : 0;
    const across = [Math.PI / 2, 0].map((angle) => tangentAt(ra, dec, parallactic + angle));
    return { axes: [...across, directionOf(ra, dec)] };
  });

  /** The beam's power towards a direction. With no beam, it is 1 above the horizon. */
  readonly powerAt = $derived.by(() => {
    const [{ horizon, beamFrame }, beam] = [this, this.map?.beam];
    return (direction: Direction): number => {
      if (!horizon || !beamFrame || dot(direction, horizon.axes[2]) <= 0) return 0;
      const { azimuth, elevation } = bearingOf(direction, beamFrame);
      return beam ? beamPowerAt(beam, azimuth, elevation) : 1;
    };
  });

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
      const [name, row, flux] = [map.names[index], map.rows[index], map.flux[index]];
      return {
        name,
        row,
        direction,
        flux,
        azimuth,
        elevation,
        apparentFlux: this.powerAt(direction) * flux,
      };
    });
  });
}

export type Source = SkyScene['sources'][number];
