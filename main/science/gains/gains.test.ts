import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { earthOrientation } from '../../formats/iers/table.ts';
import { SECONDS_PER_DAY } from '../constants.ts';
import { range } from '../numerics/indices.ts';
import { withGainConvention } from './convention.ts';
import { type GainDataset, gainsFromBlock, gainShapeOf, wholeBlock } from './dataset.ts';
import { delaysToGains } from './delays.ts';
import { joinGains } from './join.ts';
import { pickGains } from './pick.ts';
import { selectGains } from './select.ts';
import { anyGainOptions, noiseGains } from './testing/gains.ts';
import { timesOver } from './times.ts';

const pick = (gains: GainDataset, axes: Record<string, number[]>) =>
  pickGains(
    gains,
    Object.fromEntries(Object.entries(axes).map(([axis, list]) => [axis, Int32Array.from(list)])),
  );

describe('selecting', () => {
  test('keeps the solution at each place that it names', () => {
    const gains = noiseGains();
    const selection = {
      antennaNames: ['A11'],
      frequencies: [150.31e6],
      timeIndices: [2],
      polarizations: ['Jnn'],
    };
    const selected = selectGains(gains, selection);
    const at = ((2 * 5 + 3) * 3 + 2) * 2 + 1;
    expect(selected.read().values).toEqual(gains.read().values.slice(2 * at, 2 * at + 2));
    expect(selected.metadata).toMatchObject({ antennas: Int32Array.of(11), jones: ['yy'] });
    expect(selected.metadata.history).toMatch(/Selected 1 of 4 antennas, 1 of 5 channels/);
  });

  test('by LST goes round midnight', () => {
    const { times } = noiseGains().metadata;
    const gains = noiseGains({}, { times: { ...times, lst: Float64Array.of(6.27, 6.28, 0.01) } });
    expect([...selectGains(gains, { lstRange: [6.275, 0.5] }).metadata.times.lst]).toEqual([
      6.28, 0.01,
    ]);
  });

  test('keeps a range of time that holds or touches what was asked for', () => {
    const at = (seconds: number) => 2459000.25 + seconds / SECONDS_PER_DAY;
    const times = timesOver(
      Float64Array.from([0, 9, 10, 19, 20, 29], at),
      Float64Array.of(1, 2, 3),
      0.3,
      earthOrientation(),
    );
    const kept = (selection) => [
      ...selectGains(noiseGains({}, { times }), selection).metadata.times.integrationTime,
    ];
    expect(kept({ timesJd: [at(11)] })).toEqual([2]);
    expect(kept({ timeRangeJd: [at(8), at(11)] })).toEqual([1, 2]);
    expect(kept({ lstRange: [times.lst[2] + 1e-5, times.lst[2] + 1] })).toEqual([3]);
  });

  test.each([
    [{ antennas: [5] }, /no antenna 5. They have 0, 3, 11, 12/],
    [{ polarizations: ['xy'] }, /no Jones term xy/],
    [{ channels: [9] }, /channels from 0 to 4, found 9/],
    [{ baselines: [[0, 3]] }, /have no baselines/],
  ])('refuses %o', (selection, message) => {
    expect(() => selectGains(noiseGains(), selection)).toThrow(message);
  });
});

describe('joining', () => {
  test('undoes any split along any axis, in either order', () => {
    const axes = fc.constantFrom('antennas', 'channels', 'times', 'jones');
    const property = fc.property(
      anyGainOptions,
      axes,
      fc.infiniteStream(fc.boolean()),
      (options, axis, sides) => {
        const gains = noiseGains({ ...options, hasTotalQuality: axis !== 'antennas' });
        const all = wholeBlock(gainShapeOf(gains.metadata))[axis];
        const first = all.filter(() => sides.next().value);
        fc.pre(first.length > 0 && first.length < all.length);
        const halves = [first, all.filter((index) => !first.includes(index))];
        const joined = joinGains(halves.map((half) => pickGains(gains, { [axis]: half })));
        expect(joined.read()).toEqual(gains.read());
        expect({ ...joined.metadata, history: '' }).toEqual({ ...gains.metadata, history: '' });
      },
    );
    fc.assert(property);
  });

  test('flags what no part has, and drops a total quality that differs by antenna', () => {
    const gains = noiseGains({ hasTotalQuality: true });
    const warnings: string[] = [];
    const parts = [
      pick(gains, { antennas: [0], times: [0, 1] }),
      pick(gains, { antennas: [1], times: [1] }),
    ];
    const joined = joinGains(parts, { warn: (message) => warnings.push(message) });
    const gap = joined.read({ antennas: range(1, 2), times: range(0, 1) });
    expect([new Set(gap.flags), new Set(gap.values), gap.totalQuality]).toEqual([
      new Set([1]),
      new Set([0]),
      undefined,
    ]);
    expect(warnings).toEqual([expect.stringMatching(/total quality/)]);
  });

  test('records a reference antenna that changes with time', () => {
    const parts = ['A3', 'A11'].map((referenceAntennaName, time) =>
      pick(noiseGains({}, { referenceAntennaName }), { times: [time] }),
    );
    const { metadata } = joinGains(parts);
    expect([metadata.referenceAntennaName, [...metadata.times.referenceAntenna!]]).toEqual([
      'various',
      [3, 11],
    ]);
  });

  test.each([
    [noiseGains(), /a and b cannot be joined: both have a solution/],
    [noiseGains({ solution: 'delay' }), /kinds of solution differ: gain and delay/],
    [noiseGains({}, { convention: 'multiply' }), /conventions differ: divide and multiply/],
  ])('refuses parts that clash (%#)', (other, message) => {
    expect(() => joinGains([noiseGains(), other], { names: ['a', 'b'] })).toThrow(message);
  });
});

describe('delays and conventions', () => {
  const { channels } = noiseGains().metadata;

  test('a delay of a quarter period gives a gain of −i, or +i', () => {
    const delays = noiseGains({ solution: 'delay' });
    const block = delays.read();
    const quarter = gainsFromBlock(delays.metadata, {
      ...block,
      values: block.values.fill(0.25 / 150e6),
    });
    for (const [convention, sign] of [
      ['minus', -1],
      ['plus', 1],
    ] as const) {
      const [real, imaginary] = delaysToGains(quarter, channels, convention).read().values;
      expect([real, imaginary]).toEqual([expect.closeTo(0, 12), expect.closeTo(sign, 12)]);
    }
  });

  test('a channel outside the band is refused', () => {
    const outside = { ...channels, frequency: channels.frequency.map((hertz) => hertz + 10e6) };
    expect(() => delaysToGains(noiseGains({ solution: 'delay' }), outside)).toThrow(
      /140 to 160 MHz, and a channel at 160.1/,
    );
  });

  test('a gain times its other convention is one, whether delays are converted before or after', () => {
    const property = fc.property(anyGainOptions, (options) => {
      const given = noiseGains({ ...options, jones: ['xx', 'yy'] });
      const [ours, theirs] = [given, withGainConvention(given, 'multiply')].map(
        (gains) =>
          (options.solution === 'delay' ? delaysToGains(gains, channels) : gains).read().values,
      );
      for (let at = 0; at < ours.length; at += 2) {
        expect(ours[at] * theirs[at] - ours[at + 1] * theirs[at + 1]).toBeCloseTo(1, 12);
        expect(ours[at] * theirs[at + 1] + ours[at + 1] * theirs[at]).toBeCloseTo(0, 12);
      }
    });
    fc.assert(property);
  });

  test('a gain of zero is flagged when inverted, and leakage terms are refused', () => {
    const gains = noiseGains();
    const block = gains.read();
    const dead = gainsFromBlock(gains.metadata, { ...block, values: block.values.fill(0) });
    expect(new Set(withGainConvention(dead, 'multiply').read().flags)).toEqual(new Set([1]));
    expect(() => withGainConvention(noiseGains({ jones: ['xx', 'xy'] }), 'multiply')).toThrow(
      /diagonal/,
    );
  });
});
