import {
  type FlagHeader,
  type FlagTable,
  valuesPerEntry,
} from '../../science/flagging/flag-table.ts';
import { antennasWithData } from '../../science/visibilities/axes.ts';
import { type ProgressCallback, rowsPerBlock } from '../../science/visibilities/dataset.ts';
import { aipsCode } from '../../science/visibilities/polarization.ts';
import { type Hdf5File, withHdf5 } from '../hdf5/file.ts';
import {
  writeFloats,
  writeInteger,
  writeIntegers,
  writeString,
  writeStrings,
} from '../hdf5/values.ts';
import { writeTelescope } from '../uvh5/telescope.ts';
import { slabOf } from './storage.ts';

function writeSpectralAxes(file: Hdf5File, { channels, polarizations }: FlagHeader): void {
  const windows = [...new Set(channels.windowId)];
  writeInteger(file, 'Header/Nfreqs', channels.frequency.length);
  writeFloats(file, 'Header/freq_array', channels.frequency);
  writeFloats(file, 'Header/channel_width', channels.width);
  writeInteger(file, 'Header/Nspws', windows.length);
  writeIntegers(file, 'Header/spw_array', windows);
  writeIntegers(file, 'Header/flex_spw_id_array', channels.windowId);
  writeInteger(file, 'Header/Npols', polarizations.length);
  const codes = polarizations.map((place) => place.map(aipsCode));
  if (codes.every((place) => place.length === 1))
    writeIntegers(file, 'Header/polarization_array', codes.flat());
  else writeStrings(file, 'Header/polarization_array', codes.map(String));
}

function writeHeader(file: Hdf5File, header: FlagHeader): void {
  const { telescope, timeJd, antenna1, antenna2, antennas } = header;
  file.createGroup('Header');
  writeString(file, 'Header/version', '1.0');
  for (const name of ['type', 'mode', 'label', 'history'] as const)
    writeString(file, `Header/${name}`, header[name]);
  if (telescope) writeTelescope(file, telescope);
  writeInteger(file, 'Header/Ntimes', new Set(timeJd).size);
  writeFloats(file, 'Header/time_array', timeJd);
  writeFloats(file, 'Header/lst_array', header.lst);
  writeSpectralAxes(file, header);
  if (antenna1 && antenna2) {
    writeInteger(file, 'Header/Nblts', timeJd.length);
    writeIntegers(file, 'Header/ant_1_array', antenna1);
    writeIntegers(file, 'Header/ant_2_array', antenna2);
    writeInteger(file, 'Header/Nants_data', antennasWithData({ antenna1, antenna2 }).length);
  } else if (antennas) {
    writeIntegers(file, 'Header/ant_array', antennas);
    writeInteger(file, 'Header/Nants_data', antennas.length);
  }
}

const VALUES_PER_CHUNK = 2 ** 16;

function arraysOf(
  table: FlagTable,
  first: number,
  count: number,
): Record<string, Uint8Array | Float64Array | undefined> {
  if (table.header.mode === 'flag') return { flag_array: table.readFlags(first, count) };
  const { metric, weights, squaredWeights } = table.readMetrics(first, count);
  return { metric_array: metric, weights_array: weights, weights_square_array: squaredWeights };
}

/** Streams a table to a UVFlag file of version 1.0. */
export function writeUvflag(table: FlagTable, path: string, progress?: ProgressCallback): void {
  const { header } = table;
  const entryCount = header.timeJd.length;
  const perChunk = Math.min(entryCount, Math.ceil(VALUES_PER_CHUNK / valuesPerEntry(header)));
  const step =
    header.type === 'baseline'
      ? perChunk * rowsPerBlock(perChunk * valuesPerEntry(header))
      : perChunk;
  const layout = {
    elementType: header.mode === 'flag' ? 'bool' : 'float64',
    shape: slabOf(header, 0, entryCount).count,
    chunkShape: slabOf(header, 0, perChunk).count,
    compression: 'lzf',
  } as const;
  withHdf5(path, 'create', (file) => {
    writeHeader(file, header);
    file.createGroup('Data');
    for (let first = 0; first < entryCount; first += step) {
      const count = Math.min(step, entryCount - first);
      for (const [name, values] of Object.entries(arraysOf(table, first, count))) {
        if (!values) continue;
        if (first === 0) file.create(`Data/${name}`, layout);
        file.write(`Data/${name}`, values, slabOf(header, first, count));
      }
      progress?.((first + count) / entryCount);
    }
  });
}
