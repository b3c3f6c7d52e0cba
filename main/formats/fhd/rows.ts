import { SPEED_OF_LIGHT } from '../../science/constants.ts';
import type { Antenna } from '../../science/telescopes/telescope.ts';
import { allocateRows, type Rows } from '../../science/visibilities/metadata.ts';
import type { IdlValue } from '../idl/value.ts';
import { finiteNumber, finiteNumbers, readTimes } from './obs.ts';

/** FHD counts places in the layout from 1. */
function readAntennas(tiles: IdlValue, antennas: Antenna[], target: Int32Array): void {
  finiteNumbers(tiles, target.length).forEach((place, row) => {
    if (!(place - 1 in antennas)) {
      throw tiles.fault(
        `expected one of the layout's ${antennas.length} antennas, found number ${place}.`,
      );
    }
    target[row] = antennas[place - 1].number;
  });
}

/** Each time runs from its own first row to the next time's. */
function fillTimes(obs: IdlValue, timeJd: Float64Array): void {
  const times = readTimes(obs);
  if (times.length === 1) {
    timeJd.fill(times[0]);
    return;
  }
  const offsets = obs.field('baseline_info').field('bin_offset');
  const firstRows = finiteNumbers(offsets, times.length);
  firstRows.forEach((first, time) => {
    if ((time === 0 ? first !== 0 : first < firstRows[time - 1]) || first > timeJd.length) {
      throw offsets.fault(
        `expected rows ascending from 0 to ${timeJd.length}, found ${first} for time ${time}.`,
      );
    }
    timeJd.fill(times[time], first, firstRows.at(time + 1));
  });
}

/** Antennas, times and uvw. FHD's uvw are in seconds, and point from antenna 2 to antenna 1. */
export function readRows(obs: IdlValue, params: IdlValue, antennas: Antenna[]): Rows {
  const baselines = obs.field('baseline_info');
  const { count } = baselines.field('tile_a');
  const coordinates = ['uu', 'vv', 'ww'].map((name) => params.field(name).sized(count).numbers());
  const rows = allocateRows(count);
  coordinates.forEach((seconds, axis) => {
    for (let row = 0; row < count; row++) rows.uvw[3 * row + axis] = -SPEED_OF_LIGHT * seconds[row];
  });
  readAntennas(baselines.field('tile_a'), antennas, rows.antenna1);
  readAntennas(baselines.field('tile_b'), antennas, rows.antenna2);
  fillTimes(obs, rows.timeJd);
  rows.integrationTime.fill(finiteNumber(obs.field('time_res')));
  return rows;
}
