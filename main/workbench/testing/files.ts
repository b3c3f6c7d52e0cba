import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { writeUvh5 } from '../../formats/uvh5/write.ts';
import { noiseDataset, type NoiseOptions } from '../../testing/visibilities.ts';

export function noiseFile(path: string, options: NoiseOptions = {}) {
  mkdirSync(dirname(path), { recursive: true });
  writeUvh5(noiseDataset(options), path);
  return path;
}
