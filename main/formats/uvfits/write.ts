import { isoFromJd } from '../../science/astrometry/time.ts';
import { DEGREE } from '../../science/constants.ts';
import { InputError, type Warn } from '../../science/errors.ts';
import { extent } from '../../science/numerics/indices.ts';
import type { ProgressCallback, VisibilityDataset } from '../../science/visibilities/dataset.ts';
import type { SiderealCentre, VisibilityMetadata } from '../../science/visibilities/metadata.ts';
import { pickSamples } from '../../science/visibilities/view.ts';
import { type GroupLayout, writeGroups } from '../fits/groups.ts';
import { keywordCards } from '../fits/keywords.ts';
import { planPolarizationAxis, type PolarizationAxis } from '../fits/polarization-axis.ts';
import { type Card, linearAxisCards, real } from '../fits/write-cards.ts';
import { writeTable } from '../fits/write-table.ts';
import { writeFits } from '../fits/writer.ts';
import { planBands } from './bands.ts';
import type { Band } from './frequencies.ts';
import { INTERPRETED_KEYWORDS } from './read-header.ts';
import { withSiderealCentres } from './sidereal.ts';
import { equinoxOf } from './sources.ts';
import { encodeGroups } from './write-groups.ts';
import { planParameters } from './write-parameters.ts';
import { antennaTable, frequencyTable, sourceTable } from './write-tables.ts';

function centreCards(centres: SiderealCentre[]): Card[] {
  const [{ frame, name, ra, dec }] = centres;
  const isSingle = centres.length === 1;
  const equinox = equinoxOf(centres[0]);
  return [
    ...linearAxisCards(6, 'RA', isSingle ? ra / DEGREE : 0, 1),
    ...linearAxisCards(7, 'DEC', isSingle ? dec / DEGREE : 0, 1),
    ['OBJECT', isSingle ? name : 'MULTI'],
    ['RADESYS', frame.toUpperCase()],
    ['EQUINOX', real(equinox)],
    // pyuvdata reads these two instead. The standard deprecates EPOCH as an ordinary keyword.
    ['PHSFRAME', frame.toLowerCase()],
    ['HIERARCH EPOCH', real(equinox)],
  ];
}

function primaryCards(
  metadata: VisibilityMetadata,
  stokes: PolarizationAxis,
  [band]: Band[],
  centres: SiderealCentre[],
  midnightJd: number,
): Card[] {
  const { telescope, units } = metadata;
  return [
    ...linearAxisCards(2, 'COMPLEX', 1, 1),
    ...linearAxisCards(3, 'STOKES', stokes.first, stokes.step),
    ...linearAxisCards(4, 'FREQ', band.first, band.step),
    ...linearAxisCards(5, 'IF', 1, 1),
    ...centreCards(centres),
    // The array has a first axis of no length, and checkers expect each axis to be described.
    ...linearAxisCards(1, '', 0, 1),
    ['DATE-OBS', isoFromJd(midnightJd).slice(0, 10)],
    ['BSCALE', real(1)],
    ['BZERO', real(0)],
    ['BUNIT', units === 'uncalib' ? 'UNCALIB' : units],
    ['POLCONV', units === 'uncalib' ? undefined : metadata.polarizationConvention],
    ['TELESCOP', telescope.name],
    ['INSTRUME', telescope.instrument],
    ['LAT', real(telescope.site.latitude / DEGREE)],
    ['LON', real(telescope.site.longitude / DEGREE)],
    ['ALT', real(telescope.site.height)],
    ...keywordCards(metadata.keywords, INTERPRETED_KEYWORDS),
    ['HISTORY', metadata.history],
  ];
}

function warnOfLosses(metadata: VisibilityMetadata, bands: Band[], warn: Warn): void {
  if (bands.length !== new Set(metadata.channels.windowId).size) {
    const length = metadata.channels.frequency.length / bands.length;
    warn(
      `UVFITS needs windows of one size with channels that touch, so the channels were written as ${bands.length} IFs of ${length}.`,
    );
  }
  if (metadata.equalization)
    warn('UVFITS has no place for equalization coefficients, so they were left out.');
}

/** Streams a dataset to a file in the form of AIPS memo 117, with random groups. */
export function writeUvfits(
  source: VisibilityDataset,
  path: string,
  progress?: ProgressCallback,
  warn: Warn = () => undefined,
): void {
  if (source.metadata.windowPolarizations) {
    throw new InputError(
      'UVFITS needs the same polarizations in every spectral window, and these windows each have their own. Write UVH5.',
    );
  }
  const stokes = planPolarizationAxis(source.metadata.polarizations, 'UVFITS', 'UVH5');
  const bands = planBands(source.metadata.channels);
  warnOfLosses(source.metadata, bands, warn);
  const { dataset, centres } = withSiderealCentres(
    pickSamples(source, { polarizations: stokes.order }),
    warn,
  );
  const { metadata } = dataset;
  const { rows, channels, telescope } = metadata;
  const channelsPerBand = channels.frequency.length / bands.length;
  const midnightJd = Math.floor(extent(rows.timeJd)[0] - 0.5) + 0.5;
  const [, highestAntenna] = extent(telescope.antennas.map(({ number }) => number));
  const idOffset = centres.length > 1 ? Math.max(0, 1 - extent(rows.phaseCentreId)[0]) : undefined;
  const parameters = planParameters(rows, midnightJd, highestAntenna, idOffset);
  const layout: GroupLayout = {
    bitpix: dataset.precision === 'single' ? -32 : -64,
    axes: [3, stokes.order.length, channelsPerBand, bands.length, 1, 1],
    groupCount: rows.timeJd.length,
    parameters,
  };
  writeFits(path, (writer) => {
    const cards = primaryCards(metadata, stokes, bands, centres, midnightJd);
    writeGroups(writer, layout, cards, encodeGroups(dataset, layout, parameters, progress));
    writeTable(writer, antennaTable(metadata, bands, midnightJd));
    if (bands.length > 1) writeTable(writer, frequencyTable(bands, channelsPerBand));
    if (idOffset !== undefined)
      writeTable(writer, sourceTable(metadata, centres, idOffset, bands.length));
  });
}
