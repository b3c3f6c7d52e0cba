import { siderealTimes } from '../../science/astrometry/sidereal-time.ts';
import type { Site } from '../../science/astrometry/site.ts';
import { isUsableJd } from '../../science/astrometry/time.ts';
import { gather, type Indices, runsOf } from '../../science/numerics/indices.ts';
import type { Baseline } from '../../science/visibilities/axes.ts';
import type { Rows } from '../../science/visibilities/metadata.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import { earthOrientation } from '../iers/table.ts';
import { requireShape } from './shapes.ts';

const EACH_ROW = 'one for each row of data';

/** One call to HDF5 costs as much as reading about this many rows of a column. */
const ROWS_PER_CALL = 1000;

/** With more baselines than this, a scan for each is slower than reading every row. */
const MOST_BASELINES = 16;

/** The rows of some baselines, in either order. Nothing, if they are many or one has no rows. */
export function rowsOfBaselines(
  file: Hdf5File,
  count: number,
  baselines: Baseline[],
): Indices | undefined {
  if (baselines.length === 0 || baselines.length > MOST_BASELINES) return undefined;
  const [antenna1, antenna2] = ['Header/ant_1_array', 'Header/ant_2_array'].map((path) => {
    requireShape(file, path, EACH_ROW, [count]);
    return file.readIntegers(path);
  });
  function rowsOf(first: number, second: number): number[] {
    const rows: number[] = [];
    for (let row = antenna1.indexOf(first); row >= 0; row = antenna1.indexOf(first, row + 1)) {
      if (antenna2[row] === second) rows.push(row);
    }
    return rows;
  }
  const found = baselines.map(([first, second]) =>
    rowsOf(first, second).concat(rowsOf(second, first)),
  );
  return found.some((rows) => rows.length === 0)
    ? undefined
    : Int32Array.from(new Set(found.flat())).sort();
}

/** @param kept the rows to read, ascending; by default all `count` of them */
export function readRows(
  file: Hdf5File,
  count: number,
  { latitude, longitude }: Site,
  firstCentreId: number,
  kept?: Indices,
): Rows {
  const length = kept?.length ?? count;
  const runs = kept ? [...runsOf(kept)] : [];
  function column<Values extends Float64Array | Int32Array>(
    path: string,
    Values: new (length: number) => Values,
    whole: () => Values,
    width = 1,
  ): Values {
    if (!kept) return whole();
    if (runs.length * ROWS_PER_CALL > count) return gather(whole(), kept, width);
    const values = new Values(length * width);
    const type = values instanceof Int32Array ? 'int32' : 'float64';
    for (const { start, count: rows, offset } of runs) {
      const slab =
        width === 1
          ? { start: [start], count: [rows] }
          : { start: [start, 0], count: [rows, width] };
      file.readInto(path, type, values.subarray(offset * width, (offset + rows) * width), slab);
    }
    return values;
  }
  const has = (name: string): boolean => file.hasValue(`Header/${name}`);
  const floats = (name: string): Float64Array => {
    const path = `Header/${name}`;
    const shape = requireShape(file, path, EACH_ROW, [count], []);
    if (shape.length === 0) return new Float64Array(length).fill(file.readNumber(path));
    return column<Float64Array>(path, Float64Array, () => file.readFloats(path));
  };
  const integers = (name: string): Int32Array => {
    const path = `Header/${name}`;
    requireShape(file, path, EACH_ROW, [count]);
    return column<Int32Array>(path, Int32Array, () => file.readIntegers(path));
  };
  // These come first, since they refuse a count that the file cannot hold.
  const [antenna1, antenna2] = [integers('ant_1_array'), integers('ant_2_array')];
  const timeJd = floats('time_array');
  const badTime = timeJd.find((jd) => !isUsableJd(jd));
  if (badTime !== undefined) {
    throw file.fault(
      'Header/time_array',
      `expected Julian dates from 1900 to 2099, found ${badTime}.`,
    );
  }
  const lst = has('lst_array')
    ? floats('lst_array')
    : siderealTimes(timeJd, longitude, earthOrientation());
  const uvwPath = 'Header/uvw_array';
  requireShape(file, uvwPath, 'rows × 3', [count, 3]);
  return {
    antenna1,
    antenna2,
    timeJd,
    lst,
    integrationTime: floats('integration_time'),
    uvw: column<Float64Array>(uvwPath, Float64Array, () => file.readFloats(uvwPath), 3),
    phaseCentreId: has('phase_center_id_array')
      ? integers('phase_center_id_array')
      : new Int32Array(length).fill(firstCentreId),
    apparentRa: has('phase_center_app_ra') ? floats('phase_center_app_ra') : lst.slice(),
    apparentDec: has('phase_center_app_dec')
      ? floats('phase_center_app_dec')
      : new Float64Array(length).fill(latitude),
    framePositionAngle: has('phase_center_frame_pa')
      ? floats('phase_center_frame_pa')
      : new Float64Array(length),
    scanNumber: has('scan_number_array') ? integers('scan_number_array') : undefined,
  };
}
