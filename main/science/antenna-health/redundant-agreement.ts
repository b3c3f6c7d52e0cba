import { planeOf, type Plane } from '../flagging/plane.ts';
import type { Night } from '../flagging/tiles.ts';
import { range } from '../numerics/indices.ts';
import { median } from '../numerics/medians.ts';
import { type Baseline, baselineKey } from '../visibilities/axes.ts';
import type { VisibilityDataset } from '../visibilities/dataset.ts';
import { type Polarization, reversedPolarization } from '../visibilities/polarization.ts';
import { type RedundantGroup, redundantGroupsOfData } from '../visibilities/redundancy/groups.ts';

/** How alike two baselines of one redundant group are, in a correlation of each. */
export interface Agreement {
  antennas: [...Baseline, ...Baseline];
  polarizations: [Polarization, Polarization];
  /** median over channels of |⟨V₁ V₂*⟩| / √(⟨|V₁|²⟩ ⟨|V₂|²⟩), with means over time. */
  value: number;
}

// A sample of the night is compared, so that the cost does not grow with it or with the array.
const TIMES = 16;
const CHANNELS = 128;
const BASELINES = 2000;
const PARTNERS = 4;

interface Member {
  /** In the group's direction, as its planes are. */
  baseline: Baseline;
  planes: Map<Polarization, Plane>;
}

function agreementOf(first: Plane, second: Plane): number {
  const { channelCount, values: a, imaginary: b = a } = first;
  const { values: c, imaginary: d = c } = second;
  const coherences = Float64Array.from({ length: channelCount }, (_, channel) => {
    let [real, imaginary, own, other, count] = [0, 0, 0, 0, 0];
    for (let at = channel; at < a.length; at += channelCount) {
      if (Number.isNaN(a[at] + c[at])) continue;
      real += a[at] * c[at] + b[at] * d[at];
      imaginary += b[at] * c[at] - a[at] * d[at];
      own += a[at] ** 2 + b[at] ** 2;
      other += c[at] ** 2 + d[at] ** 2;
      count++;
    }
    return count > 1 ? Math.hypot(real, imaginary) / Math.sqrt(own * other) : NaN;
  });
  return median(coherences);
}

function readMembers(
  dataset: VisibilityDataset,
  group: RedundantGroup,
  rowsOf: Map<number, Int32Array>,
): Member[] {
  const channelCount = dataset.metadata.channels.frequency.length;
  const stride = Math.ceil(channelCount / CHANNELS);
  const channels = range(0, Math.ceil(channelCount / stride)).map((place) => place * stride);
  return group.baselines.flatMap((baseline, index): Member[] => {
    const isReversed = group.isReversed[index];
    const rows = rowsOf.get(baselineKey(...baseline));
    if (!rows) return [];
    const block = dataset.read({ rows, channels });
    const planes = dataset.metadata.polarizations.map(
      (polarization, place): [Polarization, Plane] => {
        const plane = planeOf(block, range(0, rows.length), place, 'complex');
        if (!isReversed) return [polarization, plane];
        return [
          reversedPolarization(polarization),
          { ...plane, imaginary: plane.imaginary?.map((part) => -part) },
        ];
      },
    );
    return [
      { baseline: isReversed ? [baseline[1], baseline[0]] : baseline, planes: new Map(planes) },
    ];
  });
}

function compare(first: Member, second: Member): Agreement[] {
  const antennas: Agreement['antennas'] = [...first.baseline, ...second.baseline];
  return [...first.planes].flatMap(([own, plane]) =>
    [...second.planes]
      .filter(
        ([other]) =>
          own[0] !== 'p' &&
          (other === own ? own[0] === own[1] : (own[0] === other[0]) !== (own[1] === other[1])),
      )
      .map(([other, partner]): Agreement => ({
        antennas,
        polarizations: [own, other],
        value: agreementOf(plane, partner),
      })),
  );
}

/** Compares neighbours within the largest redundant groups, in the middle of the night. */
export function redundantAgreements(
  dataset: VisibilityDataset,
  night: Night,
  checkpoint?: () => void,
): Agreement[] {
  const { antenna1, antenna2 } = dataset.metadata.rows;
  const count = Math.min(TIMES, night.timeJd.length);
  const start = Math.floor((night.timeJd.length - count) / 2);
  const rowsOf = new Map<number, Int32Array>();
  for (const series of night.series) {
    const rows = series.filter(
      (row) => night.timeOfRow[row] >= start && night.timeOfRow[row] < start + count,
    );
    const [first, second] = [antenna1[series[0]], antenna2[series[0]]];
    if (rows.length === count && first !== second) rowsOf.set(baselineKey(first, second), rows);
  }
  const groups = redundantGroupsOfData(dataset.metadata, { vectorsFrom: 'antennas' }).filter(
    ({ baselines }) => baselines.length > 1,
  );
  const agreements: Agreement[] = [];
  let taken = 0;
  for (const group of groups.sort((a, b) => b.baselines.length - a.baselines.length)) {
    if (taken > BASELINES) break;
    const members = readMembers(dataset, group, rowsOf);
    taken += members.length;
    members.forEach((member, place) => {
      checkpoint?.();
      for (const partner of members.slice(place + 1, place + 1 + PARTNERS))
        agreements.push(...compare(member, partner));
    });
  }
  return agreements.filter(({ value }) => !Number.isNaN(value));
}
