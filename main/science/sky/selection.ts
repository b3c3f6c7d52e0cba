import { icrsToHorizon, type Observer } from '../astrometry/horizon.ts';
import { cross, dot, norm, unitVector } from '../numerics/vectors.ts';
import { type Component, sourceOf } from './component.ts';
import { totalFluxFactor } from './simplify.ts';
import { requireEntriesCover } from './spectra.ts';
import { spectralCurve } from './spectral-forms.ts';

/** Limits are included. */
export interface SkySelection {
  /** Of Stokes I: at `fluxFrequency`, or else at each component's reference frequency. */
  minFlux?: number;
  maxFlux?: number;
  fluxFrequency?: number;
  ring?: { ra: number; dec: number; inner: number; outer: number };
  /** By source, one component below the horizon takes its whole source away, as in WODEN. */
  horizon?: { observer: Observer; by: 'component' | 'source' };
}

export type DropReason = 'flux' | 'radius' | 'horizon';

type Test = (component: Component) => boolean;

/** Polarized flux with no Stokes I, at the place of the component before it, goes with that one. */
function fluxTest({ minFlux = -Infinity, maxFlux = Infinity, fluxFrequency }: SkySelection): Test {
  let previous: Component | undefined;
  let passes = true;
  return (component) => {
    const { stokes, ra, dec, form, terms = [], shapelet } = component;
    if (stokes[0] === 0 && previous?.ra === ra && previous.dec === dec) return passes;
    if (fluxFrequency) requireEntriesCover(form, terms, [fluxFrequency]);
    const flux =
      (fluxFrequency ? spectralCurve(component)(fluxFrequency) : stokes)[0] *
      totalFluxFactor(shapelet);
    previous = component;
    return (passes = flux >= minFlux && flux <= maxFlux);
  };
}

function ringTest({ ra, dec, inner, outer }: NonNullable<SkySelection['ring']>): Test {
  const centre = unitVector(ra, dec);
  return (component) => {
    const direction = unitVector(component.ra, component.dec);
    const radius = Math.atan2(norm(cross(centre, direction)), dot(centre, direction));
    return radius >= inner && radius <= outer;
  };
}

/** Aberration moves a source by 1e-4, and the Sun's gravity by less. */
const SURE_HEIGHT = 1e-3;

function horizonTest(observer: Observer): Test {
  const seen = icrsToHorizon(observer, Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1));
  return ({ ra, dec }) => {
    const direction = unitVector(ra, dec);
    const roughHeight = dot(direction, [seen[2], seen[5], seen[8]]);
    if (Math.abs(roughHeight) > SURE_HEIGHT) return roughHeight > 0;
    return icrsToHorizon(observer, Float64Array.from(direction))[2] > 0;
  };
}

/**
 * The components that pass. Cropping by source reads them once more beforehand.
 *
 * @returns a stream that can be read again, which tells `drop` of each component that it leaves out
 */
export function selectComponents(
  components: () => Iterable<Component>,
  selection: SkySelection,
): (drop?: (reason: DropReason) => void) => Iterable<Component> {
  const { minFlux, maxFlux, ring, horizon } = selection;
  const isUp = horizon && horizonTest(horizon.observer);
  const cropped = new Set<string>();
  if (isUp && horizon.by === 'source') {
    // A lone component needs no remembering, so only sources of several are held.
    const several = new Set<string>();
    for (const component of components())
      if (sourceOf(component) !== component.name) several.add(sourceOf(component));
    if (several.size > 0) {
      for (const component of components()) {
        if (several.has(sourceOf(component)) && !isUp(component)) cropped.add(sourceOf(component));
      }
    }
  }
  return function* (drop) {
    const tests: [DropReason, Test][] = [];
    if ((minFlux ?? maxFlux) !== undefined) tests.push(['flux', fluxTest(selection)]);
    if (ring) tests.push(['radius', ringTest(ring)]);
    if (isUp)
      tests.push(['horizon', (component) => isUp(component) && !cropped.has(sourceOf(component))]);
    for (const component of components()) {
      const failed = tests.find(([, passes]) => !passes(component));
      if (failed) drop?.(failed[0]);
      else yield component;
    }
  };
}
