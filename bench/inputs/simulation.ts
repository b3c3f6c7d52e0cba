import { openVisibilities } from '../../main/formats/visibility-formats.ts';
import { TURN } from '../../main/science/constants.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { allocateSky, type SkyModel } from '../../main/science/sky/sky-model.ts';

export function randomSky(count: number): SkyModel {
  const random = seededRandom(1);
  const sky = allocateSky(Array.from({ length: count }, (_, source) => `s${source}`));
  for (let source = 0; source < count; source++) {
    sky.ra[source] = TURN * random.uniform();
    sky.dec[source] = Math.asin(2 * random.uniform() - 1);
    sky.stokes[4 * source] = random.uniform();
    sky.referenceFrequency[source] = 150e6;
    sky.spectralIndex[source] = -0.8 + 0.1 * random.normal();
  }
  return sky;
}

/** The largest difference between two files' visibilities, over the second's peak. */
export function difference(...paths: [string, string]): number {
  const [found, expected] = paths.map((path) => {
    const dataset = openVisibilities(path);
    const { data } = dataset.read();
    dataset.close();
    return data;
  });
  let [worst, peak] = [found.length === expected.length ? 0 : Infinity, 0];
  for (let at = 0; at < expected.length; at += 2) {
    worst = Math.max(worst, Math.hypot(found[at] - expected[at], found[at + 1] - expected[at + 1]));
    peak = Math.max(peak, Math.hypot(expected[at], expected[at + 1]));
  }
  return worst / peak;
}
