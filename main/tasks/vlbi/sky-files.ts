import { readCleanComponents } from '../../formats/clean-components/read.ts';
import { probeFile } from '../../formats/files/access.ts';
import { peekHeader, withFits } from '../../formats/fits/file.ts';
import { readIntensityMap } from '../../formats/intensity-map/read.ts';
import { cleanModel } from '../../science/models/clean-model.ts';
import { mapModel } from '../../science/models/maps/resample.ts';
import type { Model } from '../../science/models/model.ts';

/** CLEAN components, unrestored, where a file has them; otherwise its image. */
export function readSkyPart(path: string): Model {
  const isImage =
    peekHeader(probeFile(path)) &&
    withFits(path, (file) => ![...file.hdus()].some(({ name }) => name === 'AIPS CC'));
  return isImage
    ? mapModel(readIntensityMap(path))
    : cleanModel(readCleanComponents(path).components);
}
