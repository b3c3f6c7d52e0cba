import type { Warn } from '../../science/errors.ts';
import { type GainBlock, type GainDataset, gainShapeOf } from '../../science/gains/dataset.ts';
import type { GainMetadata } from '../../science/gains/metadata.ts';
import { piecesOf } from '../../science/gains/pieces.ts';
import { pickGains } from '../../science/gains/pick.ts';
import type { ProgressCallback } from '../../science/visibilities/dataset.ts';
import { keywordCards } from '../fits/keywords.ts';
import { type Card, linearAxisCards, real } from '../fits/write-cards.ts';
import { writeTable } from '../fits/write-table.ts';
import { writeFits, writeImage } from '../fits/writer.ts';
import { withRequiredFields } from '../gain-reader.ts';
import { antennaTable } from './antennas.ts';
import { type Axes, planAxes } from './axes.ts';
import { INTERPRETED_KEYWORDS } from './read-header.ts';

function describingCards(metadata: GainMetadata): Card[] {
  const { telescope, channels, times, provenance } = metadata;
  const { itrf, latitude, longitude, height } = telescope.site;
  const band = [-0.5, 0.5].map((side) => channels.frequency[0] + side * channels.width[0]);
  const middle = (values: Float64Array): number => values.toSorted()[values.length >> 1];
  return [
    ['TELESCOP', telescope.name],
    ['INSTRUME', telescope.instrument],
    ...['X', 'Y', 'Z'].map((axis, index): Card => [`ARRAY${axis}`, real(itrf[index])]),
    ['FRAME', 'itrs'],
    ['LAT', real(latitude), 'Radians'],
    ['LON', real(longitude), 'Radians'],
    ['ALT', real(height), 'Metres'],
    ['GNCONVEN', metadata.convention],
    ['CALTYPE', metadata.solution],
    ['CALSTYLE', metadata.style],
    ['REFANT', metadata.referenceAntennaName],
    ['GNSCALE', metadata.scale],
    ['POLCONV', metadata.polarizationConvention],
    ['INTTIME', real(middle(times.integrationTime))],
    ['CHWIDTH', real(middle(channels.width))],
    ['FRQRANGE', metadata.solution === 'delay' ? band.join(',') : undefined],
    ['TMERANGE', times.timeJd.length === 1 ? times.rangeJd?.join(',') : undefined],
    ['HASQLTY', metadata.hasQuality],
    ['CATALOG', provenance.skyCatalogue],
    ['NSOURCES', provenance.sourceCount],
    ['BL_RANGE', provenance.baselineRange && `[${provenance.baselineRange.join(', ')}]`],
    ['DIFFUSE', provenance.diffuseModel],
    ['OBSERVER', provenance.observer],
    ['ORIGCAL', provenance.gitOrigin],
    ['HASHCAL', provenance.gitHash],
    ...keywordCards(metadata.keywords, INTERPRETED_KEYWORDS),
    ['HISTORY', metadata.history],
  ];
}

/** pyuvdata takes the type of an axis's values from that of its keywords. */
function integerAxisCards(axis: number, type: string, first: number, step: number): Card[] {
  return [
    [`CTYPE${axis}`, type],
    [`CRVAL${axis}`, first],
    [`CDELT${axis}`, step],
    [`CRPIX${axis}`, 1],
  ];
}

/** The Jones, time, frequency and window axes, numbered from `first`. */
function sharedAxisCards({ jones, time, frequency }: Axes, first: number): Card[] {
  return [
    ...integerAxisCards(first, 'JONES', jones.first, jones.step),
    ...linearAxisCards(first + 1, 'TIME', time.first, time.step),
    [`CUNIT${first + 1}`, 'JD'],
    ...linearAxisCards(first + 2, 'FREQS', frequency.first, frequency.step),
    [`CUNIT${first + 2}`, 'Hz'],
    ...integerAxisCards(first + 3, 'IF', 1, 1),
  ];
}

/** Real, imaginary and flag, or the delay; then the quality, if any. */
function interleave({ values, flags, quality }: GainBlock, arrayCount: number): Float64Array {
  const pixels = new Float64Array(arrayCount * flags.length);
  for (let index = 0, at = 0; index < flags.length; index++) {
    if (values.length > flags.length) {
      pixels[at++] = values[2 * index];
      pixels[at++] = values[2 * index + 1];
      pixels[at++] = Number(flags[index] !== 0);
    } else {
      pixels[at++] = values[index];
    }
    if (quality) pixels[at++] = quality[index];
  }
  return pixels;
}

function* pixelsOf(
  gains: GainDataset,
  pick: (block: GainBlock) => ArrayLike<number>,
  progress?: ProgressCallback,
): Generator<ArrayLike<number>> {
  for (const { block } of piecesOf(gains, progress)) yield pick(block);
}

export function writeCalfits(
  source: GainDataset,
  path: string,
  progress?: ProgressCallback,
  warn: Warn = () => undefined,
): void {
  const plan = planAxes(source.metadata, warn);
  const gains = pickGains(source, { jones: plan.jones.order });
  const metadata = withRequiredFields(gains.metadata, warn);
  const { antennaCount, channelCount, timeCount, jonesCount } = gainShapeOf(metadata);
  const shared = [jonesCount, timeCount, channelCount, 1];
  const arrayCount = (metadata.solution === 'gain' ? 3 : 1) + Number(metadata.hasQuality);
  const axisCards = [
    ...integerAxisCards(1, 'Narrays', 1, 1),
    ...sharedAxisCards(plan, 2),
    ...integerAxisCards(6, 'ANTAXIS', 1, -1),
  ];
  writeFits(path, (writer) => {
    writeImage(
      writer,
      {
        bitpix: -64,
        axes: [arrayCount, ...shared, antennaCount],
        cards: [...axisCards, ...describingCards(metadata)],
      },
      pixelsOf(gains, (block) => interleave(block, arrayCount), progress),
    );
    writeTable(writer, antennaTable(metadata.telescope.antennas, metadata.antennas));
    if (metadata.solution === 'delay') {
      const axes = [1, ...shared, antennaCount];
      writeImage(
        writer,
        { name: 'FLAGS', bitpix: 64, axes, cards: axisCards },
        pixelsOf(gains, ({ flags }) => flags),
      );
    }
    if (metadata.hasTotalQuality) {
      writeImage(
        writer,
        { name: 'TOTQLTY', bitpix: -64, axes: shared, cards: sharedAxisCards(plan, 1) },
        pixelsOf(
          pickGains(gains, { antennas: Int32Array.of(0) }),
          ({ totalQuality = [] }) => totalQuality,
        ),
      );
    }
  });
}
