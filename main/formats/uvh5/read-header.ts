import type { Indices } from '../../science/numerics/indices.ts';
import { antennasWithData } from '../../science/visibilities/axes.ts';
import type { BlockShape } from '../../science/visibilities/dataset.ts';
import type {
  Channels,
  Equalization,
  VisibilityMetadata,
  VisibilityUnits,
} from '../../science/visibilities/metadata.ts';
import {
  type Polarization,
  polarizationFromAipsCode,
} from '../../science/visibilities/polarization.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import { readKeywords } from '../hdf5/values.ts';
import { readPhaseCentres } from './phase-centres.ts';
import { readRows } from './rows.ts';
import { requireShape } from './shapes.ts';
import { readTelescope } from './telescope.ts';

function checkReferences(
  file: Hdf5File,
  { rows, telescope, phaseCentres }: VisibilityMetadata,
): void {
  const numbers = new Set(telescope.antennas.map((antenna) => antenna.number));
  const stranger = antennasWithData(rows).find((number) => !numbers.has(number));
  if (stranger !== undefined) {
    throw file.fault(
      'Header/antenna_numbers',
      `antenna ${stranger} has data but is not listed here.`,
    );
  }
  const ids = new Set(phaseCentres.map((centre) => centre.id));
  const unknown = rows.phaseCentreId.find((id) => !ids.has(id));
  if (unknown !== undefined) {
    throw file.fault(
      'Header/phase_center_id_array',
      `phase centre ${unknown} is not in the catalogue.`,
    );
  }
}

function readChannels(file: Hdf5File, count: number): Channels {
  const meaning = 'one for each channel of data';
  requireShape(file, 'Header/freq_array', meaning, [count], [1, count]);
  requireShape(file, 'Header/channel_width', meaning, [count], [], [1]);
  const widths = file.readFloats('Header/channel_width');
  let windowId: Int32Array = new Int32Array(count).fill(file.readIntegers('Header/spw_array')[0]);
  if (file.hasValue('Header/flex_spw_id_array')) {
    requireShape(file, 'Header/flex_spw_id_array', meaning, [count]);
    windowId = file.readIntegers('Header/flex_spw_id_array');
  }
  const frequency = file.readFloats('Header/freq_array');
  const width = frequency.map((_, channel) => Math.abs(widths[widths.length === 1 ? 0 : channel]));
  return { frequency, width, windowId };
}

function readPolarizationCodes(file: Hdf5File, path: string): Polarization[] {
  return Array.from(file.readIntegers(path), (code) => {
    const polarization = polarizationFromAipsCode(code);
    if (polarization) return polarization;
    throw file.fault(path, `expected AIPS polarization codes from -8 to 4, found ${code}.`);
  });
}

function readPolarizations(
  file: Hdf5File,
  count: number,
): Pick<VisibilityMetadata, 'polarizations' | 'windowPolarizations'> {
  requireShape(file, 'Header/polarization_array', 'one for each polarization of data', [count]);
  const flexible = 'Header/flex_spw_polarization_array';
  if (!file.hasValue(flexible))
    return { polarizations: readPolarizationCodes(file, 'Header/polarization_array') };
  const windowIds = [...file.readIntegers('Header/spw_array')];
  requireShape(file, flexible, 'one for each spectral window', [windowIds.length]);
  const byWindow = readPolarizationCodes(file, flexible);
  return {
    polarizations: byWindow.slice(0, 1),
    windowPolarizations: Object.fromEntries(windowIds.map((id, index) => [id, byWindow[index]])),
  };
}

function readEqualization(
  file: Hdf5File,
  antennaCount: number,
  channelCount: number,
): Equalization | undefined {
  if (!file.hasValue('Header/eq_coeffs')) return undefined;
  requireShape(file, 'Header/eq_coeffs', 'antennas × channels', [antennaCount, channelCount]);
  const convention = file.optionalString('Header/eq_coeffs_convention');
  return {
    coefficients: file.readFloats('Header/eq_coeffs'),
    convention: convention === 'divide' || convention === 'multiply' ? convention : undefined,
  };
}

function readUnits(file: Hdf5File): VisibilityUnits {
  const text = file.optionalString('Header/vis_units')?.toLowerCase();
  return (['Jy', 'K str'] as const).find((units) => units.toLowerCase() === text) ?? 'uncalib';
}

/** Reads the header of any version of UVH5, checking it against the shape of the data. */
export function readHeader(
  file: Hdf5File,
  shape: BlockShape,
  keptRows?: Indices,
): VisibilityMetadata {
  const telescope = readTelescope(file);
  const phaseCentres = readPhaseCentres(file);
  const convention = file.optionalString('Header/pol_convention');
  const metadata: VisibilityMetadata = {
    telescope,
    rows: readRows(file, shape.rowCount, telescope.site, phaseCentres[0].id, keptRows),
    channels: readChannels(file, shape.channelCount),
    ...readPolarizations(file, shape.polarizationCount),
    phaseCentres,
    units: readUnits(file),
    polarizationConvention: convention === 'sum' || convention === 'avg' ? convention : undefined,
    history: file.optionalString('Header/history') ?? '',
    keywords: readKeywords(file, 'Header/extra_keywords'),
    timeKeeping: {
      referenceDate: file.optionalString('Header/rdate'),
      timeSystem: file.optionalString('Header/timesys'),
      gst0Deg: file.optionalNumber('Header/gst0'),
      earthRotationDegPerDay: file.optionalNumber('Header/earth_omega'),
      ut1MinusUtc: file.optionalNumber('Header/dut1'),
      uvPlaneReferenceTime: file.optionalNumber('Header/uvplane_reference_time'),
    },
    equalization: readEqualization(file, telescope.antennas.length, shape.channelCount),
  };
  checkReferences(file, metadata);
  return metadata;
}
