import type { FileSummary } from '../../main/workbench/api/types.ts';
import type { Fact } from '../controls/fact.ts';
import {
  ARCSECOND,
  declination,
  DEGREE,
  formatAngularSize,
  formatHours,
  HOUR,
} from '../notation/angles.ts';
import { counted, significant } from '../notation/numbers.ts';
import { duration, frequency, length, span } from '../notation/quantities.ts';

type Of<Kind> = Extract<FileSummary, { kind: Kind }>;

const bandOf = (range: number[]): string => span(range, (hertz) => frequency.format(hertz, 4));
const startOf = ({ start }: { start: string }): Fact => [
  'Start (UTC)',
  start.slice(0, 19).replace('T', ' '),
];
const inUnit = (range: number[], unit: string): string =>
  span(range, (value) => significant(value) + unit);

function timesOf({ timeCount, integrationTimeRange }: Of<'visibilities' | 'gains'>): Fact {
  return [
    'Times',
    `${timeCount} of ${span(integrationTimeRange, (time) => duration.format(time, 3))}`,
  ];
}

const oriented = (names: string[], x: string | null): string =>
  names.join(' ') + (x && /[xy]/.test(names.join()) ? ` (x ${x})` : '');

function siteOf({ site }: Of<'array' | 'telescope'>): Fact {
  const angles =
    site &&
    [site.latitudeDeg, site.longitudeDeg].map((degrees) => declination.format(degrees * DEGREE));
  return ['Site', angles?.join(' ') ?? 'not given'];
}

function visibilityFacts(summary: Of<'visibilities'>): Fact[] {
  const lsts = [summary.startLstHours, summary.endLstHours];
  return [
    ['Telescope', summary.telescope],
    ['Antennas', `${summary.antennaCount}, in ${counted(summary.baselineCount, 'baseline')}`],
    timesOf(summary),
    startOf(summary),
    ['LST', span(lsts, (hours) => formatHours(hours * HOUR, 0).slice(0, 6))],
    [
      'Channels',
      `${summary.channelCount} of ${span(summary.channelWidthRange, (hertz) => frequency.format(hertz, 5))}`,
    ],
    ['Band', bandOf(summary.frequencyRange)],
    ['Polarizations', oriented(summary.polarizations, summary.xOrientation)],
    ['Units', summary.units === 'uncalib' ? 'uncalibrated' : summary.units],
  ];
}

function gainFacts(summary: Of<'gains'>): Fact[] {
  return [
    ['Telescope', summary.telescope],
    ['Solutions', `${summary.solution}s from ${summary.style} calibration`],
    ['Data are', `${summary.convention === 'divide' ? 'divided' : 'multiplied'} by them`],
    ['Antennas', String(summary.antennaCount)],
    ['Reference', summary.referenceAntenna ?? undefined],
    timesOf(summary),
    startOf(summary),
    [summary.wideBand ? 'Wide bands' : 'Channels', String(summary.channelCount)],
    ['Band', bandOf(summary.frequencyRange)],
    ['Jones terms', oriented(summary.jones, summary.xOrientation)],
    ['Scale', summary.scale ?? undefined],
  ];
}

function skyFacts(summary: Of<'sky'>): Fact[] {
  const { healpix, shapes } = summary;
  const kinds = Object.entries(shapes).filter(([, count]) => count > 0);
  return [
    healpix
      ? ['HEALPix', `Nside ${healpix.nside}, ${healpix.order}, ${healpix.frame}`]
      : ['Sources', summary.sourceCount.toLocaleString('en-GB')],
    [
      'Components',
      healpix
        ? counted(summary.componentCount, 'pixel')
        : kinds.map(([shape, count]) => counted(count, shape.replace('g', 'G'))).join(', '),
    ],
    [
      'Spectra',
      `${summary.spectra.replaceAll('-', ' ')}, ${summary.isPolarized ? '' : 'un'}polarized`,
    ],
    ['Flux', inUnit(summary.fluxRangeJy, ' Jy')],
    ['RA', span(summary.raRangeDeg, (degrees) => formatHours(degrees * DEGREE, 0).slice(0, 6))],
    ['Dec', inUnit(summary.decRangeDeg, '°')],
  ];
}

function beamFacts(summary: Of<'beam'>): Fact[] {
  const { measures } = summary;
  const table = summary.format === 'beamfits' ? summary : undefined;
  return [
    ['Telescope', summary.telescope],
    [
      'Holds',
      table
        ? `${table.quantity}, ${table.normalisation} normalisation`
        : 'embedded-element coefficients',
    ],
    ['Grid', table?.grid],
    ['Feeds', table?.feeds.map(({ name }) => name).join(' ') || undefined],
    ['Band', `${bandOf(summary.frequencyRange)}, in ${counted(summary.channelCount, 'step')}`],
    [
      'Width',
      measures
        ? `${significant(measures.halfPowerWidthDeg, 3)}° at ${frequency.format(measures.frequency, 4)}`
        : undefined,
    ],
    ['Solid angle', measures ? `${significant(measures.solidAngleSr, 3)} sr` : undefined],
  ];
}

function gridFacts(summary: Of<'flags' | 'obsparam'>): Fact[] {
  return [
    ['Telescope', summary.telescope ?? undefined],
    ['Times', String(summary.timeCount)],
    startOf(summary),
    ['Channels', String(summary.channelCount)],
    ['Band', bandOf(summary.kind === 'flags' ? summary.frequencyRange : summary.frequencyRangeHz)],
    ['Polarizations', summary.polarizations.join(' ')],
  ];
}

function imageFacts({ image }: Extract<FileSummary, { image: object }>): Fact[] {
  const { beam, frequencyRangeHz: band } = image;
  const size = (arcseconds: number): string => formatAngularSize(arcseconds * ARCSECOND);
  return [
    ['Telescope', image.telescope],
    ['Object', image.object],
    ['Pixels', `${image.width} × ${image.height} of ${size(image.cellArcsec)}`],
    ['Centre', `${formatHours(image.raDeg * DEGREE)} ${declination.format(image.decDeg * DEGREE)}`],
    ['Unit', image.unit || undefined],
    ['Channels', band[1] ? `${image.channelCount}, at ${bandOf(band)}` : undefined],
    ['Polarizations', image.polarizations.join(' ')],
    ['Snapshots', image.timeCount > 1 ? String(image.timeCount) : undefined],
    [
      'Beam',
      beam &&
        `${size(beam.majorArcsec)} × ${size(beam.minorArcsec)} at ${beam.positionAngleDeg.toFixed(0)}°`,
    ],
  ];
}

export function summaryFacts(summary: FileSummary | null | undefined): Fact[] {
  switch (summary?.kind) {
    case 'visibilities':
      return visibilityFacts(summary);
    case 'gains':
      return gainFacts(summary);
    case 'sky':
      return [...skyFacts(summary), ...('image' in summary ? imageFacts(summary) : [])];
    case 'image':
      return imageFacts(summary);
    case 'beam':
      return beamFacts(summary);
    case 'flags':
      return [['Holds', `${summary.mode}s by ${summary.type}`], ...gridFacts(summary)];
    case 'obsparam':
      return [
        ...gridFacts(summary),
        ['Antennas', `${summary.antennaCount}, in ${counted(summary.baselineCount, 'baseline')}`],
        ['Sources', summary.sourceCount.toLocaleString('en-GB')],
      ];
    case 'layout':
      return [
        ['Antennas', String(summary.antennaCount)],
        ['Extent', summary.extentM.map((metres) => length.format(metres, 3)).join(' × ')],
        ['Beams', summary.beamIds.join(', ')],
      ];
    case 'array':
      return [['Antennas', String(summary.antennaCount)], siteOf(summary)];
    case 'telescope':
      return [
        ['Telescope', summary.telescope],
        siteOf(summary),
        ['Beams', summary.beams.join(', ')],
      ];
    case 'pipeline':
      return [
        ['Purpose', summary.description ?? undefined],
        ['Files', summary.files.join(', ') || undefined],
        ['Steps', summary.steps.map(({ name }) => name).join(', ')],
      ];
    case 'vlbi-table':
      return [
        ['Source', summary.source || undefined],
        ['Holds', `${summary.rowCount.toLocaleString('en-GB')} ${summary.holds}`],
        ['Stations', summary.stations.join(' ')],
        ['Scans', String(summary.scanCount)],
        startOf(summary),
        ['Band', bandOf(summary.frequencyRange)],
        ['Resolution', `${significant(summary.resolutionUas, 3)} µas`],
      ];
    case 'fit-model':
      return [
        ['Title', summary.title ?? undefined],
        ['Sky', summary.components.join(', ')],
        ['Parameters', summary.parameters.join(', ') || 'none'],
        ['Fitted to', summary.products.join(', ')],
        ['Instrument', summary.instrumentTerms.join(' × ') || 'ideal'],
      ];
    case 'plan':
      return [
        ['Telescope', summary.telescope],
        startOf(summary),
        ['Targets', summary.targets.join(', ')],
      ];
    case 'delay-spectrum':
      return [
        ['Telescope', summary.telescope],
        ['Baselines', `${summary.baselineCount} in ${counted(summary.groupCount, 'group')}`],
        ['Redshifts', summary.windows.map(({ redshift }) => redshift.toFixed(2)).join(', ')],
        ['Polarizations', summary.polarizations.join(', ')],
        ['Units', summary.powerUnit],
      ];
    case 'impedances':
      return [
        ['Band', bandOf(summary.frequencyRange)],
        ['Resistance', inUnit(summary.resistanceOhm, ' Ω')],
        ['Reactance', inUnit(summary.reactanceOhm, ' Ω')],
      ];
    default:
      return [];
  }
}

/** What a file holds, in a line. */
export function summaryLine(summary: FileSummary | null): string {
  switch (summary?.kind) {
    case 'visibilities':
    case 'gains': {
      const sizes = [
        counted(summary.antennaCount, 'antenna'),
        counted(summary.timeCount, 'time'),
        counted(summary.channelCount, 'channel'),
      ];
      const solutions = summary.kind === 'gains' ? ` ${summary.solution}s` : '';
      return `${summary.telescope}${solutions}: ${sizes.join(', ')}`;
    }
    case 'sky':
      return `sky: ${counted(summary.componentCount, summary.healpix ? 'pixel' : 'component')}`;
    case 'image':
      return `image: ${summary.image.width} × ${summary.image.height}, ${counted(summary.image.channelCount, 'channel')}`;
    case 'beam':
      return `${summary.telescope} beam: ${bandOf(summary.frequencyRange)}`;
    case 'pipeline':
      return `pipeline: ${counted(summary.steps.length, 'step')}`;
    case 'vlbi-table':
      return `VLBI ${summary.holds}: ${counted(summary.stations.length, 'station')}, ${counted(summary.scanCount, 'scan')}`;
    case 'fit-model':
      return `model: ${summary.components.join(', ')}`;
    case 'plan':
      return `plan: ${counted(summary.targets.length, 'target')}`;
    case 'delay-spectrum':
      return `${summary.telescope} delay spectrum: ${counted(summary.groupCount, 'group')}`;
    case 'layout':
    case 'array':
      return `layout: ${counted(summary.antennaCount, 'antenna')}`;
    default:
      return summary?.kind ?? '';
  }
}
