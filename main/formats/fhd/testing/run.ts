import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { turnAboutPole } from '../../../science/numerics/vectors.ts';
import { fillApparentPlaces } from '../../../science/visibilities/apparent-places.ts';
import { DEGREE, SPEED_OF_LIGHT } from '../../../science/constants.ts';
import { timeAxis } from '../../../science/visibilities/axes.ts';
import { datasetFromBlock, type VisibilityDataset } from '../../../science/visibilities/dataset.ts';
import type { PhaseCentre } from '../../../science/visibilities/metadata.ts';
import { uvwFromAntennas } from '../../../science/visibilities/uvw.ts';
import { noiseDataset, type NoiseOptions } from '../../../testing/visibilities.ts';
import {
  array,
  type EncodeOptions,
  encodeSave,
  pointer,
  pointers,
  type Saved,
  scalar,
  structure,
  text,
  texts,
} from '../../idl/testing/encode.ts';
import { earthOrientation } from '../../iers/table.ts';

const [RA_DEG, DEC_DEG] = [170, -30];

/** Noise with the uvw of a fixed phase centre, as FHD's always are. */
export function phasedNoise(options: NoiseOptions = {}) {
  const noise = noiseDataset(options);
  const phaseCentres: PhaseCentre[] = [
    {
      id: 0,
      name: 'field',
      kind: 'sidereal',
      frame: 'fk5',
      epoch: 2000,
      ra: RA_DEG * DEGREE,
      dec: DEC_DEG * DEGREE,
    },
  ];
  const metadata = { ...noise.metadata, phaseCentres };
  fillApparentPlaces(metadata.rows, phaseCentres, metadata.telescope.site, earthOrientation());
  metadata.rows.uvw = uvwFromAntennas(metadata);
  return datasetFromBlock(metadata, noise.read());
}

function obsOf({ metadata: { rows, channels, telescope } }: VisibilityDataset) {
  const { site, antennas } = telescope;
  const tiles = (numbers: Int32Array) =>
    array(
      'int32',
      numbers.map((number) => 1 + antennas.findIndex((antenna) => antenna.number === number)),
    );
  const times = timeAxis(rows).values;
  const reals = {
    obsra: RA_DEG,
    phasera: RA_DEG,
    orig_phasera: RA_DEG,
    obsdec: DEC_DEG,
    phasedec: DEC_DEG,
    orig_phasedec: DEC_DEG,
    lat: site.latitude / DEGREE,
    lon: site.longitude / DEGREE,
    alt: site.height,
    n_freq: channels.width.length,
    n_time: times.length,
    nbaselines: rows.timeJd.length / times.length,
    freq_res: channels.width[0],
    time_res: rows.integrationTime[0],
  };
  return structure({
    ...Object.fromEntries(
      Object.entries(reals).map(([name, value]) => [name, scalar('float64', value)]),
    ),
    instrument: text(telescope.name),
    pol_names: texts(['XX', 'YY', 'XY', 'YX']),
    astr: structure({ radecsys: text('FK5'), equinox: scalar('float64', 2000) }),
    baseline_info: pointer(
      structure({
        tile_a: tiles(rows.antenna1),
        tile_b: tiles(rows.antenna2),
        tile_names: texts(antennas.map(({ name }) => name)),
        jdate: array('float64', times),
        bin_offset: array(
          'int32',
          times.map((jd) => rows.timeJd.indexOf(jd)),
        ),
        freq: array('float64', channels.frequency),
      }),
    ),
  });
}

function layoutOf({
  metadata: {
    telescope: { site, antennas },
  },
}: VisibilityDataset) {
  const positions = antennas.flatMap(({ position }) => turnAboutPole(position, -site.longitude));
  return structure({
    array_center: array('float64', site.itrf),
    coordinate_frame: text('ITRF'),
    antenna_numbers: array(
      'int32',
      antennas.map(({ number }) => number),
    ),
    antenna_names: texts(antennas.map(({ name }) => name)),
    antenna_coords: array('float64', positions, [3, antennas.length]),
    n_antenna: scalar('int32', antennas.length),
    gst0: scalar('float64', 0),
    dut1: scalar('float64', 0),
    earth_degpd: scalar('float64', 360.985),
    ref_date: text('2020-05-30'),
    time_system: text('UTC'),
  });
}

/** Writes a dataset as FHD would, and returns the path of each part. */
export function writeFhdRun(
  dataset: VisibilityDataset,
  run: string,
  name: string,
  options: EncodeOptions = {},
) {
  const paths: Record<string, string> = {};
  function save(folder: string, part: string, variables: Record<string, Saved>) {
    paths[part] = join(run, folder, `${name}_${part}.sav`);
    mkdirSync(dirname(paths[part]), { recursive: true });
    writeFileSync(paths[part], encodeSave(variables, options));
  }
  const { rows, polarizations } = dataset.metadata;
  const obs = obsOf(dataset);
  const seconds = (axis: number) =>
    array(
      'float64',
      rows.timeJd.map((_, row) => -rows.uvw[3 * row + axis] / SPEED_OF_LIGHT),
    );
  save('metadata', 'params', {
    params: structure({ uu: seconds(0), vv: seconds(1), ww: seconds(2) }),
  });
  save('metadata', 'layout', { layout: layoutOf(dataset) });
  const weights = polarizations.map((polarization, place) => {
    const { data, flags, sampleCounts, channelCount, rowCount } = dataset.read({
      polarizations: Int32Array.of(place),
    });
    for (let imaginary = 1; imaginary < data.length; imaginary += 2) data[imaginary] *= -1;
    const type = dataset.precision === 'single' ? 'complex64' : 'complex128';
    save('vis_data', `vis_${polarization.toUpperCase()}`, {
      vis_ptr: pointer(array(type, data, [channelCount, rowCount])),
      obs,
    });
    return array(
      'float32',
      sampleCounts.map((count, sample) => (flags[sample] ? -count : count)),
      [channelCount, rowCount],
    );
  });
  save('vis_data', 'flags', { vis_weights: pointers(weights) });
  return paths;
}
