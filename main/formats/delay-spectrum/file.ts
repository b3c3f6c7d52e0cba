import type { FileProbe } from '../files/access.ts';
import { type Hdf5File, isHdf5, withHdf5 } from '../hdf5/file.ts';

export const FORMAT = 'fringeworks-delay-spectrum';
export const FORMAT_VERSION = 1;

export interface SpectrumHeader {
  telescope: string;
  polarizations: string[];
  powerUnit: string;
  kUnit: string;
  taper: string;
  /** 2 where one dataset was multiplied by another. */
  datasetCount: number;
  timeCount: number;
  /** East, north and up. */
  groups: { vector: number[]; baselineCount: number }[];
  windows: { redshift: number; channelCount: number; frequencyRange: [number, number] }[];
}

const holdsSpectrum = (file: Hdf5File): boolean =>
  file.hasValue('format') &&
  file.describe('format').elementType === 'string' &&
  file.readStrings('format')[0] === FORMAT;

export const isDelaySpectrum = (probe: FileProbe): boolean =>
  isHdf5(probe) && withHdf5(probe.path, 'read', holdsSpectrum);

export function readSpectrumHeader(file: Hdf5File): SpectrumHeader {
  if (!holdsSpectrum(file))
    throw file.fault('format', 'expected a delay spectrum, as pspec writes, found another file.');
  const version = file.readNumber('version');
  if (version > FORMAT_VERSION) {
    const cause = `expected version ${FORMAT_VERSION}, found ${version}. Update Fringeworks.`;
    throw file.fault('version', cause);
  }
  const vectors = file.readFloats('group_vector');
  return {
    telescope: file.readString('telescope'),
    polarizations: file.readStrings('polarizations'),
    powerUnit: file.readString('power_unit'),
    kUnit: file.readString('k_unit'),
    taper: file.readString('settings/taper'),
    datasetCount: file.readNumber('dataset_count'),
    timeCount: file.readFloats('lst').length,
    groups: Array.from(file.readIntegers('group_size'), (baselineCount, group) => ({
      vector: [...vectors.subarray(3 * group, 3 * group + 3)],
      baselineCount,
    })),
    windows: file.members('windows').map((_, window) => {
      const frequencies = file.readFloats(`windows/${window}/frequency`);
      return {
        redshift: file.readNumber(`windows/${window}/redshift`),
        channelCount: frequencies.length,
        frequencyRange: [frequencies[0], frequencies[frequencies.length - 1]],
      };
    }),
  };
}
