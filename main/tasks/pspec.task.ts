import { readSpectrumHeader } from '../formats/delay-spectrum/file.ts';
import { WindowWriter, writeAxes } from '../formats/delay-spectrum/write.ts';
import { Hdf5File, withHdf5 } from '../formats/hdf5/file.ts';
import { UsageError } from '../science/errors.ts';
import type { Band } from '../science/spectra/band.ts';
import { chooseWindows } from '../science/spectra/windows.ts';
import type { VisibilityDataset } from '../science/visibilities/dataset.ts';
import type { Keyword } from '../science/visibilities/metadata.ts';
import { formatShare } from './flagging/output.ts';
import { stageOf } from './framework/stages.ts';
import { defineTask, type Job } from './framework/task.ts';
import { cosmologyOf, describeBands, measureBand } from './spectra/bands.ts';
import { averageGroup, multiplyPiece } from './spectra/estimate.ts';
import { explainEmpty } from './spectra/flag-advice.ts';
import { choosePolarizations, openDatasets } from './spectra/inputs.ts';
import { chooseGroups, matchTimes, sideOf, timesOf } from './spectra/pairing.ts';
import { type SpectrumParameters, spectrumParameters } from './spectra/parameters.ts';
import { estimateWindow, type WindowWork } from './spectra/window.ts';
import { describeSpectrum, reportSpectrum, type SpectrumSummary } from './summaries/spectrum.ts';

function matrixPlaceOf({ delays }: Band, nanoseconds: number): number {
  const place = Math.round((nanoseconds * 1e-9 - delays[0]) / (delays[1] - delays[0]));
  if (place >= 0 && place < delays.length) return place;
  const most = Math.floor(1e9 * delays[delays.length - 1]);
  throw new UsageError(`--matrix-delay: expected −${most} to ${most} ns; found ${nanoseconds}.`);
}

async function planWindows(
  datasets: VisibilityDataset[],
  given: SpectrumParameters,
  job: Job,
): Promise<WindowWork[]> {
  const [{ metadata }] = datasets;
  const windows = chooseWindows(metadata.channels, given, given.inputs[0]);
  const times = timesOf(metadata.rows);
  const sides = datasets.map((dataset, side) => {
    const ofRow =
      side > 0 && given.with
        ? matchTimes(times, dataset.metadata.rows, given.with[0], job.warn)
        : times.ofRow;
    return sideOf(dataset, ofRow, times.lst.length);
  });
  const axes = {
    ...times,
    telescope: metadata.telescope.name,
    groups: chooseGroups(metadata, given, sides.length > 1, job.warn),
    polarizations: choosePolarizations(metadata, given, job),
    datasetCount: sides.length,
    littleH: given.littleH,
    isCalibrated: metadata.units !== 'uncalib',
  };
  job.progress(0, 'Integrating the beam');
  return (await describeBands(metadata, windows, given, job)).map((band, window) => {
    const matrixPlace = matrixPlaceOf(band, given.matrixDelay);
    return { window, channels: windows[window], band, matrixPlace, sides, axes, given };
  });
}

function settingsOf(given: SpectrumParameters): Record<string, Keyword | undefined> {
  const { inputs, beam, taper, cosmology, tolerance, bootstraps, seed } = given;
  const { hubble, matter, darkEnergy } = cosmologyOf(given);
  return {
    ...{ inputs, with: given.with, beam, taper, cosmology, hubble, tolerance, bootstraps, seed },
    omega_matter: matter,
    omega_lambda: darkEnergy,
    self_products: given.selfProducts,
    max_flagged: given.maxFlagged,
    pol_convention: given.polConvention,
    wedge_buffer: given.wedgeBuffer,
    bootstrap_times: given.bootstrapTimes,
  };
}

async function writeSpectrum(path: string, works: WindowWork[], job: Job): Promise<void> {
  const file = new Hdf5File(path, 'create');
  try {
    writeAxes(file, works[0].axes, settingsOf(works[0].given));
    for (const work of works) {
      const { window, axes, band } = work;
      const writer = new WindowWriter(file, window, axes, band, work.matrixPlace);
      const [start, end] = [window / works.length, (window + 1) / works.length];
      const tally = await estimateWindow(
        work,
        writer,
        job,
        stageOf(job, 'Multiplying', start, end),
      );
      if (tally.averageCount === 0) throw explainEmpty(work, job);
      const flagged = 1 - tally.keptCount / (tally.usedCount * band.delays.length);
      if (flagged === 0) continue;
      job.warn(
        `In window ${window}, ${formatShare(flagged)} of the channels used are flagged. Gaps spread foregrounds to all delays: choose a clear window with --channels, or fill them with delay-filter --inpainted.`,
      );
    }
  } finally {
    file.close();
  }
}

export default defineTask({
  name: 'pspec',
  summary: 'Estimate the delay power spectrum of each redundant group',
  example: 'fringeworks pspec lst.uvh5 --beam hera.beamfits --bands 150MHz:160MHz -o spectrum.h5',
  parameters: spectrumParameters,
  blocks: { measureBand, multiplyPiece, averageGroup },
  async run(given, job): Promise<SpectrumSummary & { output: string }> {
    const path = job.output(given.output);
    const opened: VisibilityDataset[] = [];
    try {
      await writeSpectrum(
        path,
        await planWindows(openDatasets(given, job, opened), given, job),
        job,
      );
    } finally {
      for (const dataset of opened) dataset.close();
    }
    return {
      output: given.output,
      ...describeSpectrum(withHdf5(path, 'read', readSpectrumHeader)),
    };
  },
  report: (result) => `Wrote ${result.output}.\n${reportSpectrum(result)}`,
});
