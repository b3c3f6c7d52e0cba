import { antennasWithData, baselineAxis, timeAxis } from '../../science/visibilities/axes.ts';
import { shapeOf } from '../../science/visibilities/dataset.ts';
import type { Rows, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { aipsCode } from '../../science/visibilities/polarization.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import {
  writeFloat,
  writeFloats,
  writeInteger,
  writeIntegers,
  writeKeywords,
  writeString,
} from '../hdf5/values.ts';
import { writePhaseCentres } from './phase-centres.ts';
import { writeTelescope } from './telescope.ts';

function writeRows(file: Hdf5File, rows: Rows): void {
  writeInteger(file, 'Header/Nblts', rows.timeJd.length);
  writeInteger(file, 'Header/Nbls', baselineAxis(rows).values.length);
  // Readers count times exactly, not within our tolerance.
  writeInteger(file, 'Header/Ntimes', timeAxis(rows, 0).values.length);
  writeInteger(file, 'Header/Nants_data', antennasWithData(rows).length);
  writeIntegers(file, 'Header/ant_1_array', rows.antenna1);
  writeIntegers(file, 'Header/ant_2_array', rows.antenna2);
  writeFloats(file, 'Header/time_array', rows.timeJd);
  writeFloats(file, 'Header/lst_array', rows.lst);
  writeFloats(file, 'Header/integration_time', rows.integrationTime);
  writeFloats(file, 'Header/uvw_array', rows.uvw, [rows.timeJd.length, 3]);
  writeIntegers(file, 'Header/phase_center_id_array', rows.phaseCentreId);
  writeFloats(file, 'Header/phase_center_app_ra', rows.apparentRa);
  writeFloats(file, 'Header/phase_center_app_dec', rows.apparentDec);
  writeFloats(file, 'Header/phase_center_frame_pa', rows.framePositionAngle);
  if (rows.scanNumber) writeIntegers(file, 'Header/scan_number_array', rows.scanNumber);
}

function writeSpectralAxes(file: Hdf5File, metadata: VisibilityMetadata): void {
  const { channels, polarizations, windowPolarizations } = metadata;
  const windowIds = [...new Set(channels.windowId)];
  writeInteger(file, 'Header/Nfreqs', channels.frequency.length);
  writeInteger(file, 'Header/Nspws', windowIds.length);
  writeInteger(file, 'Header/Npols', polarizations.length);
  writeFloats(file, 'Header/freq_array', channels.frequency);
  writeFloats(file, 'Header/channel_width', channels.width);
  writeIntegers(file, 'Header/spw_array', windowIds);
  writeIntegers(file, 'Header/flex_spw_id_array', channels.windowId);
  writeIntegers(
    file,
    'Header/polarization_array',
    windowPolarizations ? [0] : polarizations.map(aipsCode),
  );
  if (windowPolarizations) {
    const codes = windowIds.map((id) => aipsCode(windowPolarizations[id]));
    writeIntegers(file, 'Header/flex_spw_polarization_array', codes);
  }
}

function writeOptionalValues(file: Hdf5File, metadata: VisibilityMetadata): void {
  const { timeKeeping, equalization } = metadata;
  const values = {
    // The convention relates correlations to flux, so uncalibrated data have none.
    pol_convention: metadata.units === 'uncalib' ? undefined : metadata.polarizationConvention,
    rdate: timeKeeping?.referenceDate,
    timesys: timeKeeping?.timeSystem,
    gst0: timeKeeping?.gst0Deg,
    earth_omega: timeKeeping?.earthRotationDegPerDay,
    dut1: timeKeeping?.ut1MinusUtc,
    eq_coeffs_convention: equalization?.convention,
  };
  for (const [name, value] of Object.entries(values)) {
    if (typeof value === 'string') writeString(file, `Header/${name}`, value);
    if (typeof value === 'number') writeFloat(file, `Header/${name}`, value);
  }
  if (timeKeeping?.uvPlaneReferenceTime !== undefined) {
    writeInteger(file, 'Header/uvplane_reference_time', timeKeeping.uvPlaneReferenceTime);
  }
  if (equalization) {
    const shape = [metadata.telescope.antennas.length, shapeOf(metadata).channelCount];
    writeFloats(file, 'Header/eq_coeffs', equalization.coefficients, shape);
  }
}

/** Writes a header of UVH5 version 1.2. */
export function writeHeader(file: Hdf5File, metadata: VisibilityMetadata): void {
  file.createGroup('Header');
  writeString(file, 'Header/version', '1.2');
  writeString(file, 'Header/history', metadata.history);
  writeString(file, 'Header/vis_units', metadata.units);
  writeTelescope(file, metadata.telescope);
  writeRows(file, metadata.rows);
  writeSpectralAxes(file, metadata);
  writeInteger(file, 'Header/Nphase', metadata.phaseCentres.length);
  writePhaseCentres(file, metadata.phaseCentres);
  writeOptionalValues(file, metadata);
  if (Object.keys(metadata.keywords).length > 0) {
    writeKeywords(file, 'Header/extra_keywords', metadata.keywords);
  }
}
