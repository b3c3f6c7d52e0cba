import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stateFolderOf } from '../../main/formats/pipeline/step-record.ts';
import { simulateSeason } from '../../main/tasks/pipelines/testing/season.ts';
import type { Comparison, Scenario, Timing } from '../scenario.ts';
import { timeScript } from '../timing.ts';

// Opening and writing headers takes most of the time, so smaller files would be no quicker. To keep
// the scenario short, each side runs once.
const NIGHTS = Number(process.env.BENCH_NIGHTS ?? 18);

/** The share of the plain loop's products, night by night, that the run did not match byte for byte. */
function shareThatDiffers(folder: string, nights: string[]): number {
  const names = nights.flatMap((night) =>
    readdirSync(join(folder, 'run', night)).map((name) => join(night, name)),
  );
  const bytes = (side: string, name: string): Buffer => readFileSync(join(folder, side, name));
  const differing = names.filter(
    (name) => !name.endsWith('.json') && !bytes('run', name).equals(bytes('loop', name)),
  );
  return differing.length / names.length;
}

const scenario: Scenario = async (cache) => {
  const folder = join(cache, `${NIGHTS}-nights`);
  const template = join(folder, 'pipeline.yaml');
  if (!existsSync(template)) {
    rmSync(folder, { recursive: true, force: true });
    await simulateSeason(folder, { nights: NIGHTS, files: 73, times: 2, channels: 32 });
  }
  const nights = readdirSync(join(folder, 'raw')).sort();

  function fromScratch(side: 'run' | 'loop'): Timing {
    const pipeline = join(folder, `${side}.yaml`);
    const text = readFileSync(template, 'utf8')
      .replace('products: products', `products: ${side}`)
      .replaceAll('parts: 3', 'parts: 1');
    writeFileSync(pipeline, text);
    for (const path of [join(folder, side), stateFolderOf(pipeline)]) {
      rmSync(path, { recursive: true, force: true });
    }
    return timeScript('probes/season.ts', [pipeline, side], 1);
  }

  let first: Timing | undefined;
  const firstRun = (): Timing => (first ??= fromScratch('run'));
  const shared = { memoryCapBytes: 1e9, tolerance: 0 };
  const comparisons: Comparison[] = [
    {
      ...shared,
      name: `the memo's pipeline on ${NIGHTS} nights × 73 files, binned in one group`,
      peer: 'A plain loop',
      target: 1.6,
      goal: 1.9,
      ours: firstRun,
      theirs: () => fromScratch('loop'),
      disagreement: () => shareThatDiffers(folder, nights),
    },
    {
      ...shared,
      name: 'a run with nothing to do',
      peer: 'The first run',
      target: 50,
      goal: 50,
      ours() {
        firstRun();
        return timeScript('probes/season.ts', [join(folder, 'run.yaml'), 'run'], 1);
      },
      theirs: firstRun,
      disagreement: () => 0,
    },
  ];
  return comparisons;
};

export default scenario;
