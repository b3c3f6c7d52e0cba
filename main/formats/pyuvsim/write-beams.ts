import type { Beam } from '../../science/beams/beam.ts';
import { type Beamformer, DIPOLE_COUNT, polarizationOfFeed } from '../../science/beams/tile.ts';
import { DEGREE } from '../../science/constants.ts';
import { CLASSES, yamlFloat } from './beams.ts';

/** Keys and their values as YAML. One that is undefined is left out. */
type Keys = Record<string, string | undefined>;

interface Entry {
  tag?: '!AnalyticBeam' | '!UVBeam';
  keys: Keys;
  /** Keys that pyuvsim takes only for all beams at once. */
  settings?: Keys;
}

const floats = (values?: number[]): string | undefined =>
  values && `[${values.map(yamlFloat).join(', ')}]`;

function analyticEntry(
  beam: Beam,
  type: keyof typeof CLASSES,
  shape: Record<string, number> = {},
): Entry {
  const keys = {
    class: CLASSES[type],
    ...Object.fromEntries(Object.entries(shape).map(([key, value]) => [key, yamlFloat(value)])),
    feed_array: `[${beam.feeds.map(({ name }) => `'${name}'`).join(', ')}]`,
    feed_angle: floats(beam.feeds.map(({ angle }) => angle)),
    mount_type: beam.mount,
  };
  return { tag: '!AnalyticBeam', keys };
}

function modelEntry({ feeds }: Beam, type: string, keys: Keys): Entry {
  return {
    keys: { type, ...keys, x_orientation: polarizationOfFeed(feeds[0]) === 0 ? 'east' : 'north' },
  };
}

function beamformerKeys({ delays, amplitudes }: Beamformer): Keys {
  const rows = (values: number[]): string =>
    `[[${values.slice(0, DIPOLE_COUNT).join(', ')}], [${values.slice(DIPOLE_COUNT).join(', ')}]]`;
  return { delays: rows(delays), amplitudes: rows(amplitudes) };
}

function embeddedEntry(beam: Extract<Beam, { kind: 'mwa-embedded' }>): Entry {
  const { coefficients, normalisation, frequencyInterpolation } = beam;
  const file = JSON.stringify(coefficients.file);
  const settings = { freq_interp_kind: frequencyInterpolation };
  if (typeof normalisation === 'string') {
    const unnormalised = String(normalisation === 'none');
    return modelEntry(beam, 'mwa_fee', {
      coefficients: file,
      ...beamformerKeys(beam),
      unnormalised,
      ...settings,
    });
  }
  const keys = {
    filename: file,
    ...beamformerKeys(beam),
    pixels_per_deg: String(normalisation.pixelsPerDegree),
    freq_range: floats([coefficients.available[0], ...coefficients.available.slice(-1)]),
  };
  return { tag: '!UVBeam', keys, settings };
}

function tableEntry(beam: Extract<Beam, { kind: 'tabulated' }>): Entry {
  const { selection, splineDegrees, tile } = beam;
  const coupling = tile && {
    mwa_zfile: JSON.stringify(tile.couplingFile),
    mwa_include_cross_feed_coupling: String(tile.hasCrossCoupling),
    ...beamformerKeys(tile),
  };
  return {
    tag: '!UVBeam',
    keys: {
      filename: JSON.stringify(beam.file),
      ...coupling,
      freq_range: floats(selection.frequencies),
      az_range: floats(selection.azimuthsDeg),
      za_range: floats(selection.zenithAnglesDeg),
      mount_type: beam.mount,
    },
    settings: {
      freq_interp_kind: beam.frequencyInterpolation,
      spline_interp_opts: `{kx: ${splineDegrees.zenithAngle}, ky: ${splineDegrees.azimuth}}`,
    },
  };
}

function entryOf(beam: Beam): Entry {
  switch (beam.kind) {
    case 'uniform':
      return analyticEntry(beam, 'uniform');
    case 'short-dipole':
      return analyticEntry(beam, 'short_dipole');
    case 'airy':
      return analyticEntry(beam, 'airy', { diameter: beam.diameter });
    case 'gaussian-dish':
      return analyticEntry(beam, 'gaussian', { diameter: beam.diameter });
    case 'gaussian':
      return analyticEntry(beam, 'gaussian', {
        sigma: beam.sigma,
        spectral_index: beam.spectralIndex,
        reference_frequency: beam.referenceFrequency,
      });
    case 'pointed-gaussian':
      return modelEntry(beam, 'woden_gaussian', {
        fwhm_deg: yamlFloat(beam.fwhm / DEGREE),
        reference_frequency: yamlFloat(beam.referenceFrequency),
        azimuth_deg: yamlFloat(beam.azimuth / DEGREE),
        elevation_deg: yamlFloat(beam.elevation / DEGREE),
      });
    case 'ground-dipole':
      return modelEntry(beam, 'eda2', { height: yamlFloat(beam.height) });
    case 'mwa-analytic':
      return modelEntry(beam, 'mwa_analytic', {
        height: yamlFloat(beam.height),
        ...beamformerKeys(beam),
      });
    case 'mwa-embedded':
      return embeddedEntry(beam);
    case 'tabulated':
      return tableEntry(beam);
  }
}

const linesOf = (keys: Keys, indent: string): string[] =>
  Object.entries(keys).flatMap(([key, value]) =>
    value === undefined ? [] : `${indent}${key}: ${value}`,
  );

/** The lines of `beam_paths`, after the settings that its files share. Files are named, not copied. */
export function formatBeams(beams: Beam[]): string[] {
  const entries = beams.map(entryOf);
  const shared = entries.reduceRight<Keys>((all, { settings }) => ({ ...all, ...settings }), {});
  const lines = entries.flatMap(({ tag, keys, settings = {} }, id) => {
    const own = Object.entries(settings).filter(([key, value]) => value !== shared[key]);
    return [
      `  ${id}: ${tag ?? ''}`.trimEnd(),
      ...linesOf({ ...keys, ...Object.fromEntries(own) }, '    '),
    ];
  });
  return [...linesOf(shared, ''), 'beam_paths:', ...lines];
}
