import { mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { noisyNight, writeNights } from '../../lst/testing/nights.ts';

const PIPELINE = `files: raw/$night/$file.uvh5
steps:
  copy:
    task: convert
    per: file
    with: { inputs: $raw, output: out/$night/$file.uvh5 }
  join:
    task: convert
    per: night
    with: { inputs: $copy, output: out/$night.uvh5 }
`;

/** A pipeline that copies each file and joins each night, with files named as `night/file`. */
export function smallSeason(folder: string, names: string[]) {
  const pipeline = join(folder, 'pipeline.yaml');
  const raw = (name: string): string => join(folder, 'raw', `${name}.uvh5`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(pipeline, PIPELINE);
  const options = { timeCount: 2, polarizations: ['xx' as const] };
  const paths = writeNights(
    folder,
    names.map((_, index) => noisyNight(index, 1, 0, options)),
  );
  names.forEach((name, index) => {
    mkdirSync(dirname(raw(name)), { recursive: true });
    renameSync(paths[index], raw(name));
  });
  return { folder, pipeline, raw };
}
