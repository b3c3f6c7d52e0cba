import type { CelestialFrame } from '../../science/astrometry/frames.ts';
import type { Warn } from '../../science/errors.ts';
import { pixelArea } from '../../science/numerics/healpix.ts';
import { type Component, entriesOf, sourceOf } from '../../science/sky/component.ts';
import { janskysPerKelvin } from '../../science/sky/diffuse.ts';
import type { DiffuseGrid } from '../../science/sky/sky-model.ts';
import { type Hdf5File, withHdf5 } from '../hdf5/file.ts';
import { writeFloats, writeInteger, writeString } from '../hdf5/values.ts';

const ENTRIES_PER_WRITE = 2 ** 12;

/** What every component's spectrum has in common, if it is listed. */
export interface SharedEntries {
  frequencies: number[];
  interpolates: boolean;
}

interface Survey {
  count: number;
  nameBytes: number;
  isGrouped: boolean;
  isFlat: boolean;
  grid?: DiffuseGrid;
}

function survey(components: Iterable<Component>): Survey & { hasPixels: boolean } {
  const found: ReturnType<typeof survey> = {
    count: 0,
    nameBytes: 1,
    isGrouped: false,
    isFlat: true,
    hasPixels: false,
  };
  let lastPixel: Component['pixel'];
  for (const component of components) {
    const { name, pixel } = component;
    const source = sourceOf(component);
    found.grid =
      found.count++ === 0 || (found.grid && pixel?.grid === lastPixel?.grid)
        ? pixel?.grid
        : undefined;
    lastPixel = pixel;
    found.hasPixels ||= pixel !== undefined;
    found.nameBytes = Math.max(found.nameBytes, Buffer.byteLength(name), Buffer.byteLength(source));
    found.isGrouped ||= source !== name;
    found.isFlat &&= component.spectralIndex === 0;
  }
  return found;
}

function setUnit(file: Hdf5File, path: string, unit?: string): void {
  if (unit) writeString(file, { path, attribute: 'unit' }, unit);
}

function writeFrame(file: Hdf5File, group: string, { frame, epoch }: CelestialFrame): void {
  file.createGroup(group);
  writeString(file, `${group}/frame`, frame);
  if (epoch) writeString(file, `${group}/equinox`, `J${epoch}`);
}

/** Sub-bands meet halfway between their centres. */
function edgesOf(centres: number[]): number[] {
  const beyond = (at: number, step: number): number =>
    (centres[at] +
      ((centres[at + step] as number | undefined) ?? 2 * centres[at] - centres[at - step])) /
    2;
  return [-1, 1].flatMap((step) => centres.map((_, at) => beyond(at, step)));
}

function writeHeader(
  file: Hdf5File,
  { count, grid, isFlat }: Survey,
  entries?: SharedEntries,
): void {
  const isSubband = entries?.interpolates && entries.frequencies.length > 1;
  const type = entries
    ? isSubband
      ? 'subband'
      : 'full'
    : isFlat && !grid
      ? 'flat'
      : 'spectral_index';
  for (const group of ['Header', 'Data']) file.createGroup(group);
  writeInteger(file, 'Header/Ncomponents', count);
  writeInteger(file, 'Header/Nfreqs', entries?.frequencies.length ?? 1);
  writeString(file, 'Header/component_type', grid ? 'healpix' : 'point');
  writeString(file, 'Header/spectral_type', type);
  writeString(file, 'Header/history', 'Written by Fringeworks.');
  writeFrame(file, grid ? 'Header/hpx_frame' : 'Header/skycoord', grid?.frame ?? { frame: 'icrs' });
  if (grid) {
    writeInteger(file, 'Header/nside', grid.nside);
    writeString(file, 'Header/hpx_order', grid.order);
  }
  if (!entries) return;
  writeFloats(file, 'Header/freq_array', entries.frequencies);
  setUnit(file, 'Header/freq_array', 'Hz');
  if (!isSubband) return;
  writeFloats(file, 'Header/freq_edge_array', edgesOf(entries.frequencies), [
    2,
    entries.frequencies.length,
  ]);
  setUnit(file, 'Header/freq_edge_array', 'Hz');
}

/** Writes a batch of components, from a place in the file. */
type ColumnWriter = (batch: Component[], start: number) => void;

function headerColumns(file: Hdf5File, found: Survey, isListed: boolean): ColumnWriter[] {
  const { count, grid, nameBytes } = found;
  const numbers = (
    path: string,
    cell: (component: Component) => number,
    unit?: string,
  ): ColumnWriter => {
    const isInteger = path.endsWith('inds');
    file.create(path, { elementType: isInteger ? 'int32' : 'float64', shape: [count] });
    setUnit(file, path, unit);
    return (batch, start) =>
      file.write(path, new (isInteger ? Int32Array : Float64Array)(batch.map(cell)), {
        start: [start],
        count: [batch.length],
      });
  };
  const texts = (path: string, cell: (component: Component) => string): ColumnWriter => {
    file.create(path, { elementType: 'string', elementBytes: nameBytes, shape: [count] });
    return (batch, start) => {
      const bytes = Buffer.alloc(nameBytes * batch.length);
      batch.forEach((component, at) => bytes.write(cell(component), at * nameBytes));
      file.write(path, bytes, { start: [start], count: [batch.length] });
    };
  };
  const columns = grid
    ? [numbers('Header/hpx_inds', ({ pixel }) => pixel?.index ?? 0)]
    : [
        texts('Header/name', ({ name }) => name),
        numbers('Header/skycoord/ra', ({ ra }) => ra, 'rad'),
        numbers('Header/skycoord/dec', ({ dec }) => dec, 'rad'),
      ];
  if (found.isGrouped && !grid) columns.push(texts('Header/extended_model_group', sourceOf));
  if (isListed) return columns;
  columns.push(
    numbers('Header/reference_frequency', ({ referenceFrequency }) => referenceFrequency, 'Hz'),
  );
  if (!found.isFlat || grid)
    columns.push(
      numbers('Header/spectral_index', ({ spectralIndex }) => spectralIndex - (grid ? 2 : 0)),
    );
  return columns;
}

/** Points are in janskys and maps in kelvins. */
function stokesColumn(file: Hdf5File, { count, grid }: Survey, entryCount: number): ColumnWriter {
  file.create('Data/stokes', { elementType: 'float64', shape: [4, entryCount, count] });
  setUnit(file, 'Data/stokes', grid ? 'K' : 'Jy');
  return (batch, start) => {
    const stokes = new Float64Array(4 * entryCount * batch.length);
    batch.forEach((component, at) => {
      entriesOf(component).forEach((values, entry) => {
        const unit = grid ? pixelArea(grid.nside) * janskysPerKelvin(values[0]) : 1;
        for (let part = 0; part < 4; part++)
          stokes[(part * entryCount + entry) * batch.length + at] = values[1 + part] / unit;
      });
    });
    file.write('Data/stokes', stokes, {
      start: [0, 0, start],
      count: [4, entryCount, batch.length],
    });
  };
}

/** Writes a map if every component is a pixel of one, and otherwise points. */
export function writeSkyh5(
  path: string,
  components: () => Iterable<Component>,
  entries: SharedEntries | undefined,
  warn: Warn,
): void {
  const found = survey(components());
  if (found.hasPixels && !found.grid)
    warn('skyh5 holds one map or points, so the pixels are written as points.');
  const entryCount = entries?.frequencies.length ?? 1;
  withHdf5(path, 'create', (file) => {
    writeHeader(file, found, entries);
    const columns = [
      ...headerColumns(file, found, entries !== undefined),
      stokesColumn(file, found, entryCount),
    ];
    let batch: Component[] = [];
    let start = 0;
    for (const component of components()) {
      batch.push(component);
      if (batch.length * entryCount < ENTRIES_PER_WRITE && start + batch.length < found.count)
        continue;
      for (const write of columns) write(batch, start);
      start += batch.length;
      batch = [];
    }
  });
}
