import { norm, scale, subtract, type Vector3 } from '../../numerics/vectors.ts';
import { type Baseline, baselineKey } from '../../visibilities/axes.ts';
import { groupRedundant } from '../../visibilities/redundancy/groups.ts';

export interface Baselines {
  pairs: Baseline[];
  /** East, north and up. */
  vectors: Vector3[];
}

/** For each of the data's baselines. */
export interface BaselineMatch {
  /** Among the model's, or −1. */
  places: Int32Array;
  isReversed: Uint8Array;
}

/** Metres by which two files may differ on a pair of antennas, and still mean the same pair. */
const SURVEY_TOLERANCE = 1;

const distance = (a: Vector3, b: Vector3, isReversed: boolean): number =>
  norm(subtract(a, scale(b, isReversed ? -1 : 1)));

function matchByNumber(data: Baselines, model: Baselines, tolerance: number): BaselineMatch {
  const known = new Map(model.pairs.map((pair, place) => [baselineKey(...pair), place]));
  const isReversed = new Uint8Array(data.pairs.length);
  const places = Int32Array.from(data.pairs, ([first, second], baseline) => {
    const forward = known.get(baselineKey(first, second));
    const place = forward ?? known.get(baselineKey(second, first));
    if (place === undefined) return -1;
    const reversed = forward === undefined;
    if (distance(data.vectors[baseline], model.vectors[place], reversed) > tolerance) return -1;
    isReversed[baseline] = Number(reversed);
    return place;
  });
  return { places, isReversed };
}

/**
 * Gives each baseline the model's of the same antennas, either way round, or else the one whose
 * vector is nearest, within `tolerance` metres.
 */
export function matchBaselines(
  data: Baselines,
  model: Baselines,
  tolerance: number,
): BaselineMatch {
  const match = matchByNumber(data, model, Math.max(tolerance, SURVEY_TOLERANCE));
  const lacking = [...match.places.keys()].filter((baseline) => match.places[baseline] < 0);
  if (lacking.length === 0) return match;
  // Both sets are grouped together, labelled by the set and the place in it.
  const labels = [
    ...model.pairs.map((_, place): Baseline => [0, place]),
    ...lacking.map((baseline): Baseline => [1, baseline]),
  ];
  const vectors = labels.map(([set, place]) => (set ? data : model).vectors[place]);
  for (const { baselines } of groupRedundant(labels, vectors, { tolerance: 2 * tolerance })) {
    const offered = baselines.filter(([set]) => set === 0);
    for (const [, baseline] of baselines.slice(offered.length)) {
      let least = tolerance;
      for (const [, place] of offered) {
        for (const reversed of [false, true]) {
          const miss = distance(data.vectors[baseline], model.vectors[place], reversed);
          if (miss >= least) continue;
          least = miss;
          match.places[baseline] = place;
          match.isReversed[baseline] = Number(reversed);
        }
      }
    }
  }
  return match;
}
