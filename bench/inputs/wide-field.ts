import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { earthOrientation } from '../../main/formats/iers/table.ts';
import { telescopePreset } from '../../main/formats/presets/presets.ts';
import { createUvh5 } from '../../main/formats/uvh5/write.ts';
import { siderealTime } from '../../main/science/astrometry/sidereal-time.ts';
import { DEGREE, SPEED_OF_LIGHT, TURN } from '../../main/science/constants.ts';
import { seededRandom } from '../../main/science/numerics/random.ts';
import { dot, type Vector3, vectorAt } from '../../main/science/numerics/vectors.ts';
import { metadataOf } from '../../main/science/simulation/metadata.ts';
import {
  evenObservation,
  icrsCentre,
  phasedTo,
} from '../../main/science/simulation/observation.ts';
import { allocateSky } from '../../main/science/sky/sky-model.ts';
import { allocateBlock, shapeOf } from '../../main/science/visibilities/dataset.ts';
import type { VisibilityMetadata } from '../../main/science/visibilities/metadata.ts';

const START_JD = 2_460_000;
const ROWS_PER_BLOCK = 508;

/** An hour east of the meridian. */
const HOUR_ANGLE_DEG = -15;

/** Janskys, l and m. */
const SOURCES = [
  [1, 0.05, -0.12],
  [0.7, -0.2, 0.21],
  [0.4, 0, 0],
];

function snapshotMetadata(timeCount: number): VisibilityMetadata {
  const preset = telescopePreset('mwa');
  const observation = evenObservation(preset, allocateSky([]), {
    startJd: START_JD,
    timeCount,
    integrationTime: 120 / timeCount,
    startFrequency: 167e6,
    channelCount: 384,
    channelWidth: 80e3,
  });
  observation.baselines = observation.baselines.filter(([first, second]) => first !== second);
  const lst = siderealTime(START_JD, preset.telescope.site.longitude, earthOrientation());
  const centre = icrsCentre(lst / DEGREE - HOUR_ANGLE_DEG, -27);
  return {
    ...metadataOf(phasedTo(observation, centre), earthOrientation()),
    polarizations: ['pI'],
  };
}

function writeSnapshot(path: string, metadata: VisibilityMetadata): void {
  const { rows, channels } = metadata;
  const random = seededRandom(1);
  const writer = createUvh5(path, metadata, 'single');
  const block = allocateBlock({ ...shapeOf(metadata), rowCount: ROWS_PER_BLOCK }, 'single');
  block.sampleCounts.fill(1);
  for (let firstRow = 0; firstRow < rows.timeJd.length; firstRow += ROWS_PER_BLOCK) {
    for (let at = 0; at < block.data.length; at++) block.data[at] = 20 * (random.uniform() - 0.5);
    for (const [flux, l, m] of SOURCES) {
      const offset: Vector3 = [l, m, Math.sqrt(1 - l * l - m * m) - 1];
      for (let row = 0, at = 0; row < ROWS_PER_BLOCK; row++) {
        const slope = (TURN * dot(vectorAt(rows.uvw, firstRow + row), offset)) / SPEED_OF_LIGHT;
        for (const frequency of channels.frequency) {
          block.data[at++] += flux * Math.cos(slope * frequency);
          block.data[at++] += flux * Math.sin(slope * frequency);
        }
      }
    }
    writer.write(block, firstRow);
  }
  writer.close();
}

/** Two minutes of the MWA in Stokes I, with 8,128 baselines and 384 channels: three sources and noise. */
export function wideFieldUvh5(folder: string, timeCount: number): string {
  const path = join(folder, `snapshot-${timeCount}.uvh5`);
  if (!existsSync(path)) {
    writeSnapshot(`${path}.partial`, snapshotMetadata(timeCount));
    renameSync(`${path}.partial`, path);
  }
  return path;
}
