import { range } from '../numerics/indices.ts';
import { timeAxis } from '../visibilities/axes.ts';
import { joinPhaseCentres, joinTelescopes } from '../visibilities/join/catalogues.ts';
import { joinChannels } from '../visibilities/join/channels.ts';
import { cannotJoin, type Part } from '../visibilities/join/part.ts';
import { joinRecords } from '../visibilities/metadata.ts';
import { aipsCode } from '../visibilities/polarization.ts';
import { asVisibilityMetadata } from './as-visibilities.ts';
import type { GainRequest } from './dataset.ts';
import type { GainMetadata, SolutionTimes } from './metadata.ts';
import { concatenateTimes, pickTimes } from './times.ts';

export interface GainPart extends Part {
  gains: GainMetadata;
}

/** For each place along each joined axis, a part's own index, or −1. */
export type Ownership = Required<GainRequest>;

export function partOf(gains: GainMetadata, label: string): GainPart {
  return { ...asVisibilityMetadata(gains), label, gains };
}

/** As pyuvdata names a reference antenna that changes with time. */
const CHANGING_REFERENCE = 'various';

const MUST_AGREE: Record<string, (gains: GainMetadata) => string | undefined> = {
  'kinds of solution': ({ solution, wideBand }) =>
    wideBand && solution === 'gain' ? 'wide-band gain' : solution,
  conventions: ({ convention }) => convention,
  styles: ({ style }) => style,
  'flux scales': ({ scale }) => scale,
  'polarization conventions': ({ polarizationConvention }) => polarizationConvention,
  times: ({ times }) => (times.rangeJd ? 'ranges' : 'instants'),
};

function requireAgreement(parts: GainPart[]): void {
  for (const [name, valueOf] of Object.entries(MUST_AGREE)) {
    const odd = parts.find(({ gains }) => valueOf(gains) !== valueOf(parts[0].gains));
    if (!odd) continue;
    const [ours, theirs] = [parts[0], odd].map(({ gains }) => valueOf(gains) ?? 'none');
    throw cannotJoin(parts[0], odd, `their ${name} differ: ${ours} and ${theirs}.`);
  }
}

/** In the first list's order if it has them all; otherwise by rank. */
function unionOf<T>(lists: T[][], rank: (item: T) => number): { all: T[]; own: Int32Array[] } {
  const all = [...new Set(lists.flat())];
  if (all.length > lists[0].length) all.sort((a, b) => rank(a) - rank(b));
  const own = lists.map((list) => {
    const places = new Map(list.map((item, index) => [item, index]));
    return Int32Array.from(all, (item) => places.get(item) ?? -1);
  });
  return { all, own };
}

/** A part's times, with a reference antenna for each if the parts' references differ. */
function timesOf(part: GainPart, parts: GainPart[], centreIds: Map<number, number>): SolutionTimes {
  const { times, telescope, referenceAntennaName: name } = part.gains;
  const phaseCentreId = times.phaseCentreId?.map((id) => centreIds.get(id) ?? id);
  const other = parts.find(({ gains }) => gains.referenceAntennaName !== name);
  if (!other || times.referenceAntenna) return { ...times, phaseCentreId };
  const reference = telescope.antennas.find((antenna) => antenna.name === name);
  if (!reference)
    throw cannotJoin(
      part,
      other,
      'their reference antennas differ, and that of the first is unknown.',
    );
  return {
    ...times,
    phaseCentreId,
    referenceAntenna: new Int32Array(times.timeJd.length).fill(reference.number),
  };
}

function joinTimes(
  parts: GainPart[],
  centreIds: Map<number, number>[],
): { times: SolutionTimes; own: Int32Array[] } {
  const all = concatenateTimes(parts.map((part, index) => timesOf(part, parts, centreIds[index])));
  const { values, ofRow } = timeAxis(all);
  const firstEntries = new Int32Array(values.length).fill(-1);
  const owners: GainPart[] = [];
  let entry = 0;
  const own = parts.map((part) => {
    const places = new Int32Array(values.length).fill(-1);
    for (let time = 0; time < part.gains.times.timeJd.length; time++, entry++) {
      const place = ofRow[entry];
      if (firstEntries[place] < 0) [firstEntries[place], owners[place]] = [entry, part];
      if (all.referenceAntenna?.[entry] !== all.referenceAntenna?.[firstEntries[place]]) {
        throw cannotJoin(
          owners[place],
          part,
          'they have different reference antennas at one time.',
        );
      }
      places[place] = time;
    }
    return places;
  });
  return { times: pickTimes(all, firstEntries), own };
}

export function joinGainMetadata(parts: GainPart[]): {
  metadata: GainMetadata;
  ownerships: Ownership[];
} {
  requireAgreement(parts);
  const { gains: first } = parts[0];
  const antennas = unionOf(
    parts.map(({ gains }) => [...gains.antennas]),
    (number) => number,
  );
  const jones = unionOf(
    parts.map(({ gains }) => (gains.windowJones ? first : gains).jones),
    (term) => -aipsCode(term),
  );
  const { channels, own: ownChannels } = joinChannels(parts);
  // A wide-band solution is its window's only one.
  if (first.wideBand && new Set(channels.windowId).size < channels.windowId.length) {
    channels.windowId = range(0, channels.windowId.length);
  }
  const { phaseCentres, ids } = joinPhaseCentres(parts);
  const { times, own: ownTimes } = joinTimes(parts, ids);
  const sharesReference = parts.every(
    ({ gains }) => gains.referenceAntennaName === first.referenceAntennaName,
  );
  const metadata: GainMetadata = {
    ...first,
    ...joinRecords(parts),
    telescope: joinTelescopes(parts),
    antennas: Int32Array.from(antennas.all),
    channels,
    times,
    jones: jones.all,
    windowJones:
      first.windowJones &&
      Object.fromEntries(parts.flatMap(({ gains }) => Object.entries(gains.windowJones ?? {}))),
    referenceAntennaName: sharesReference ? first.referenceAntennaName : CHANGING_REFERENCE,
    hasQuality: parts.some(({ gains }) => gains.hasQuality),
    hasTotalQuality: parts.some(({ gains }) => gains.hasTotalQuality),
    phaseCentres: phaseCentres.length > 0 ? phaseCentres : undefined,
  };
  const ownerships = parts.map((_, index) => ({
    antennas: antennas.own[index],
    channels: ownChannels[index],
    times: ownTimes[index],
    jones: jones.own[index],
  }));
  return { metadata, ownerships };
}
