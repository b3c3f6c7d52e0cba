import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { skyPreset, telescopePreset } from '../../../formats/presets/presets.ts';
import { writeSimulationFiles } from '../../../formats/pyuvsim/write.ts';
import { enuToItrfOffset } from '../../../science/astrometry/site.ts';
import { evenObservation } from '../../../science/simulation/observation.ts';
import { generateLayout } from '../../../science/telescopes/generators.ts';
import { loadTask } from '../../framework/catalogue.ts';
import { inlineJob } from '../../framework/inline-job.ts';
import { type GivenParameters, parseParameters } from '../../framework/parameters.ts';
import { memoPipeline } from '../templates.ts';

const INTEGRATION_SECONDS = 10;
const SIDEREAL_DAY = 0.99726957;
const FIRST_NIGHT = 2460615;
/** Fornax A is near the zenith, and the Sun is down. */
const START = 0.46;

export interface SeasonShape {
  nights?: number;
  files?: number;
  /** In each file. */
  times?: number;
  channels?: number;
  /** Of each antenna, in Jy. */
  sefd?: number;
}

/** Seven of HERA's dishes on an exact grid, under a name to which readers add no other antennas. */
function smallArray() {
  const hera = telescopePreset('hera');
  const antennas = generateLayout({ kind: 'hexagon', side: 2, spacing: 14.6 }).map(
    (place, number) => ({
      ...hera.telescope.antennas[number],
      position: enuToItrfOffset(hera.telescope.site, place),
    }),
  );
  return {
    ...hera,
    telescope: { ...hera.telescope, name: 'Hexagon', instrument: 'Hexagon', antennas },
  };
}

/** Runs a task on this thread, straight to its outputs. */
export async function runInline(name: string, given: GivenParameters): Promise<object> {
  const task = await loadTask(name);
  const output = (path: string): string => (mkdirSync(dirname(path), { recursive: true }), path);
  return task.run(parseParameters(task, given), inlineJob({ output }));
}

/**
 * Nights of seven HERA dishes over the same sidereal times: `truth/NIGHT.uvh5` as simulated,
 * `raw/NIGHT/zen.N.uvh5` with gains and noise, the first true night as `model/`, and the memo's
 * template as `pipeline.yaml`, whose path is returned.
 */
export async function simulateSeason(folder: string, shape: SeasonShape = {}): Promise<string> {
  const { nights = 3, files = 2, times = 6, channels = 64, sefd = 2000 } = shape;
  for (let index = 0; index < nights; index++) {
    const night = FIRST_NIGHT + index;
    const observation = evenObservation(smallArray(), skyPreset('bright'), {
      startJd: FIRST_NIGHT + START + index * SIDEREAL_DAY,
      timeCount: files * times,
      integrationTime: INTEGRATION_SECONDS,
      startFrequency: 120e6,
      channelCount: channels,
      channelWidth: 50e6 / channels,
    });
    const setUp = join(folder, 'set-up', String(night));
    mkdirSync(setUp, { recursive: true });
    const obsparam = writeSimulationFiles({ ...observation, polarizations: ['xx'] }, setUp);
    const [truth, corrupted] = [
      join(folder, 'truth', `${night}.uvh5`),
      join(setUp, 'corrupted.uvh5'),
    ];
    await runInline('simulate', { obsparam, output: truth });
    const instrument = { gainSpread: 0.1, phaseSpreadDeg: 180, delayRmsNs: 10 };
    await runInline('corrupt', {
      inputs: [truth],
      output: corrupted,
      seed: index,
      sefd,
      ...instrument,
    });
    for (let file = 0; file < files; file++) {
      const selection = { times: `${file * times}:${(file + 1) * times}` };
      const output = join(folder, 'raw', String(night), `zen.${file}.uvh5`);
      await runInline('convert', { inputs: [corrupted], output, ...selection });
    }
    if (index === 0)
      await runInline('convert', { inputs: [truth], output: join(folder, 'model', 'model.uvh5') });
  }
  const pipeline = join(folder, 'pipeline.yaml');
  writeFileSync(pipeline, memoPipeline({ band_edges: 2, filter: 'dpss', reference_antenna: 3 }));
  return pipeline;
}
