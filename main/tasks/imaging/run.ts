import { basename } from 'node:path';
import { discardShared } from '../../../native/memory.ts';
import { earthOrientation } from '../../formats/iers/table.ts';
import { ComponentList } from '../../science/imaging/components.ts';
import { fringePositions } from '../../science/imaging/field.ts';
import type { ImageHeader, PlaneIndex, StokesParameter } from '../../science/imaging/image.ts';
import { batchStore, type SampleSource } from '../../science/imaging/samples.ts';
import { type Mix, mixFor } from '../../science/imaging/stokes-mix.ts';
import { synthesisWcs } from '../../science/imaging/wcs.ts';
import { longestKept } from '../../science/imaging/weights.ts';
import { extent, type Indices } from '../../science/numerics/indices.ts';
import type { Components } from '../../formats/sky-writers.ts';
import type { VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import type { Job } from '../framework/task.ts';
import { VERSION } from '../framework/version.ts';
import { antennasOf, planeResponse } from './antennas.ts';
import { type Centred, centred, middleRow } from './centre.ts';
import { channelGroups, channelSources, type Group, timeGroups } from './cube.ts';
import { imageableRows, type ImagingInput } from './input.ts';
import { budgetOf, requireSpacings, spacingsOf, undersampled } from './limits.ts';
import { type ClaimedFile, ImageFiles } from './outputs.ts';
import { gridSettingsOf, type ImageParameters, weightRulesOf } from './parameters.ts';
import { type ImagedPlane, PlaneImager } from './plane.ts';
import { Sampling } from './sampling.ts';
import { Tally } from './tally.ts';

interface Layout extends Centred {
  times: Group[];
  channels: Group[];
  stokes: StokesParameter[];
}

function headerFor(layout: Layout, given: ImageParameters): ImageHeader {
  const { size, cell } = gridSettingsOf(given);
  const { channels, telescope, units } = layout.dataset.metadata;
  const { members } = layout.channels[0];
  const [low, high] = [members[0], members[members.length - 1]];
  const weighting = given.weight === 'briggs' ? `Briggs ${given.robust ?? 0}` : given.weight;
  return {
    width: size,
    height: size,
    wcs: synthesisWcs(layout.centre, size, cell, layout.frame),
    unit: units === 'K str' ? 'K.sr/beam' : 'Jy/beam',
    frequencies: layout.channels.map(({ middle }) => middle),
    channelWidth: channels.frequency[high] - channels.frequency[low] + (channels.width[low] || 1),
    polarizations: layout.stokes,
    timesJd: layout.times.map(({ middle }) => middle),
    beams: [],
    telescope: telescope.name,
    object: layout.name,
    history: `Imaged by Fringeworks ${VERSION} from ${basename(given.inputs[0])}, with ${weighting} weights and the ${given.kernel} kernel.`,
  };
}

function mixesOf(
  metadata: VisibilityMetadata,
  stokes: StokesParameter[],
  input: ImagingInput,
  given: ImageParameters,
  job: Job,
): Mix[] {
  const turns = metadata.telescope.antennas.some(({ mount }) => mount?.startsWith('alt-az'));
  if (turns && !given.parallactic && /[QU]/.test(given.stokes))
    job.warn(
      'The mounts are alt-az. Unless calibration has turned Q and U to the sky, give --parallactic.',
    );
  return stokes.map((name) =>
    mixFor(metadata, name, { ...given, convention: input.convention }, job.warn),
  );
}

interface PlaneData extends Pick<SampleSource, 'dataset' | 'channels'> {
  index: Required<PlaneIndex>;
  rows: Indices;
}

function* planesToImage(layout: Layout, bytes: number, job: Job): Generator<PlaneData> {
  for (const [time, { members: rows }] of layout.times.entries()) {
    for (const [channel, dataset] of channelSources(
      layout.dataset,
      { rows, groups: layout.channels, bytes },
      job,
    )) {
      for (const polarization of layout.stokes.keys())
        yield {
          index: { channel, polarization, time },
          dataset,
          rows,
          channels: layout.channels[channel].members,
        };
    }
  }
}

/** The residual and the dirty image stay as they were seen. Components under a blank are dropped. */
function divideBy(response: Float32Array, { image, cleaned }: ImagedPlane): void {
  response.forEach((power, pixel) => {
    image[pixel] /= power;
    if (cleaned) cleaned.model[pixel] = cleaned.model[pixel] / power || 0;
  });
}

export interface ImagingRun {
  header: ImageHeader;
  tally: Tally;
  wPlaneCount: number;
  components: Components;
}

/** Images and writes every plane. */
export async function runImaging(
  input: ImagingInput,
  claimed: ClaimedFile[],
  given: ImageParameters,
  job: Job,
): Promise<ImagingRun> {
  const phased = centred(input.dataset, given, job);
  const { metadata } = phased.dataset;
  const rows = imageableRows(metadata, given.inputs[0]);
  const layout: Layout = {
    ...phased,
    times: timeGroups(metadata, rows, given.timesPerPlane),
    channels: channelGroups(metadata.channels, given.channelsPerPlane),
    stokes: given.stokes.split('') as StokesParameter[],
  };
  const [weights, spacings] = [weightRulesOf(given), spacingsOf(metadata, rows)];
  requireSpacings(given, spacings);
  const mixes = mixesOf(metadata, layout.stokes, input, given, job);
  const antennas = given.primaryBeam ? antennasOf(input.dataset.metadata, given, job) : undefined;
  const [mostRows, mostChannels] = [layout.times, layout.channels].map(
    (groups) => extent(groups.map(({ members }) => members.length))[1],
  );
  const budget = budgetOf(given, mostChannels, job);
  const imager = new PlaneImager(
    given,
    Math.min(spacings[1], longestKept(weights)),
    budget.laneCount,
    job,
  );
  const { field } = imager;
  const rules = {
    ...weights,
    field,
    store: batchStore(Math.min(mostRows, budget.batchRows), mostChannels),
    undersampled: (reach: number) => undersampled(given, reach, spacings[1]),
  };
  const header = headerFor(layout, given);
  const [tally, list, files] = [
    new Tally(header),
    new ComponentList(),
    new ImageFiles(claimed, header),
  ];
  try {
    for (const { index, ...data } of planesToImage(layout, budget.cacheBytes, job)) {
      const sampling = new Sampling(
        { ...input, ...data, mix: mixes[index.polarization] },
        data.rows,
        rules,
      );
      const plane = await imager.image(
        sampling,
        (stage, start, end) => (fraction) =>
          job.progress(tally.fractionDone(start + (end - start) * fraction), stage),
      );
      const primary =
        plane &&
        antennas &&
        planeResponse(antennas, { ...data, field, sampling, metadata }, given, job);
      if (plane && primary) divideBy(primary, plane);
      if (plane?.cleaned && given.components)
        list.add(
          plane.cleaned.model,
          header.frequencies[index.channel],
          layout.stokes[index.polarization],
        );
      files.write(index, { ...plane, ...plane?.cleaned, primary });
      tally.add(index, sampling, plane);
    }
    header.beams = tally.complete(given, job);
    files.finish(header.beams);
  } finally {
    files.close();
    imager.release();
    discardShared(Object.values(rules.store));
  }
  const components: Components = () =>
    list.components(field, fringePositions(metadata, middleRow(metadata.rows), earthOrientation()));
  return { header, tally, wPlaneCount: imager.gridder.planeCount, components };
}
