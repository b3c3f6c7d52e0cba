import { existsSync, writeFileSync } from 'node:fs';
import { writeAtomically } from '../../formats/files/staging.ts';
import { memoPipeline } from '../../tasks/pipelines/templates.ts';

/** The memo's pipeline, set for the demo's nights. One that is there may have been edited, and stays. */
export async function writeDemoPipeline(path: string): Promise<void> {
  if (existsSync(path)) return;
  const text = memoPipeline({
    files: 'products/nights/raw/$night/$file.uvh5',
    model: 'products/nights/model.uvh5',
    products: 'products/pipeline',
    band_edges: 0,
    reference_antenna: 26,
    filter: 'dpss',
    reflections_from: '$raw',
    bin_seconds: 42.9532,
  });
  await writeAtomically(path, false, (temporary) => writeFileSync(temporary, text));
}
