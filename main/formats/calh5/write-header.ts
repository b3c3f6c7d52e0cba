import type { GainMetadata, SolutionTimes } from '../../science/gains/metadata.ts';
import { aipsCode } from '../../science/visibilities/polarization.ts';
import type { Hdf5File } from '../hdf5/file.ts';
import { writeFloats, writeInteger, writeIntegers, writeKeywords } from '../hdf5/values.ts';
import { writePhaseCentres } from '../uvh5/phase-centres.ts';
import { writeTelescope } from '../uvh5/telescope.ts';

function writeTimes(file: Hdf5File, times: SolutionTimes): void {
  const count = times.timeJd.length;
  writeInteger(file, 'Header/Ntimes', count);
  writeFloats(file, 'Header/integration_time', times.integrationTime);
  if (times.rangeJd) {
    writeFloats(file, 'Header/time_range', times.rangeJd, [count, 2]);
    if (times.lstRange) writeFloats(file, 'Header/lst_range', times.lstRange, [count, 2]);
  } else {
    writeFloats(file, 'Header/time_array', times.timeJd);
    writeFloats(file, 'Header/lst_array', times.lst);
  }
  if (times.referenceAntenna)
    writeIntegers(file, 'Header/ref_antenna_array', times.referenceAntenna);
  if (times.phaseCentreId) writeIntegers(file, 'Header/phase_center_id_array', times.phaseCentreId);
  if (times.scanNumber) writeIntegers(file, 'Header/scan_number_array', times.scanNumber);
}

function writeSpectralAxes(
  file: Hdf5File,
  { channels, wideBand, jones, windowJones }: GainMetadata,
): void {
  const { frequency, width, windowId } = channels;
  const windowIds = [...new Set(windowId)];
  writeInteger(file, 'Header/Nfreqs', wideBand ? 1 : frequency.length);
  writeInteger(file, 'Header/Nspws', windowIds.length);
  writeInteger(file, 'Header/Njones', jones.length);
  writeIntegers(file, 'Header/spw_array', windowIds);
  writeIntegers(file, 'Header/jones_array', windowJones ? [0] : jones.map(aipsCode));
  if (windowJones) {
    writeIntegers(
      file,
      'Header/flex_jones_array',
      windowIds.map((id) => aipsCode(windowJones[id])),
    );
  }
  if (wideBand) {
    const ends = [...frequency].flatMap((centre, band) => [
      centre - width[band] / 2,
      centre + width[band] / 2,
    ]);
    writeFloats(file, 'Header/freq_range', ends, [frequency.length, 2]);
  } else {
    writeFloats(file, 'Header/freq_array', frequency);
    writeFloats(file, 'Header/channel_width', width);
    writeIntegers(file, 'Header/flex_spw_id_array', windowId);
  }
}

/** Writes a header of CalH5 version 0.1. */
export function writeHeader(file: Hdf5File, metadata: GainMetadata): void {
  const { provenance, phaseCentres, keywords } = metadata;
  writeKeywords(file, 'Header', {
    version: '0.1',
    history: metadata.history,
    cal_type: metadata.solution,
    cal_style: metadata.style,
    gain_convention: metadata.convention,
    wide_band: metadata.wideBand,
    Nants_data: metadata.antennas.length,
    ref_antenna_name: metadata.referenceAntennaName,
    gain_scale: metadata.scale,
    pol_convention: metadata.polarizationConvention,
    sky_catalog: provenance.skyCatalogue,
    Nsources: provenance.sourceCount,
    diffuse_model: provenance.diffuseModel,
    observer: provenance.observer,
    git_origin_cal: provenance.gitOrigin,
    git_hash_cal: provenance.gitHash,
    Nphase: phaseCentres?.length,
  });
  writeTelescope(file, metadata.telescope);
  writeIntegers(file, 'Header/ant_array', metadata.antennas);
  writeTimes(file, metadata.times);
  writeSpectralAxes(file, metadata);
  if (provenance.baselineRange)
    writeFloats(file, 'Header/baseline_range', provenance.baselineRange);
  if (phaseCentres) writePhaseCentres(file, phaseCentres);
  if (Object.keys(keywords).length > 0) writeKeywords(file, 'Header/extra_keywords', keywords);
}
