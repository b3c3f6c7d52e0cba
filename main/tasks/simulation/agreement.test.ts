// The fixtures are made by scripts/peers/simulate.py, which gives its commands.
import { describe, expect, test } from 'vitest';
import { readObsparam } from '../../formats/pyuvsim/obsparam.ts';
import { expectPeerVisibilities } from '../../testing/digest.ts';
import { hasRealData, realData } from '../../testing/folders.ts';
import { CASES, fixture, writeCase } from './testing/cases.ts';
import { simulateHere } from './testing/run.ts';

type Digests = Record<string, Parameters<typeof expectPeerVisibilities>[1]>;

describe.each([
  ['double', 1e-6],
  ['single', 1e-4],
] as const)('in %s precision, simulate agrees with pyuvsim', (precision, data) => {
  test.each(Object.entries(fixture('expected.json') as Digests))(
    'on %s',
    async (name, expected) => {
      const { dataset } = await simulateHere(writeCase(CASES[name]), precision);
      expectPeerVisibilities(dataset, expected, { data });
    },
  );

  const references = Object.entries(fixture('references.json') as Digests);
  test.skipIf(!hasRealData).each(references)('on its own %s', async (name, expected) => {
    const { dataset, warnings } = await simulateHere(
      realData('pyuvsim', 'test_config', name),
      precision,
    );
    expectPeerVisibilities(dataset, expected, { data });
    expect(warnings).toEqual([]);
  });
});

test("a seeded random mock has pyuvsim's very sources", () => {
  const sources = {
    catalog: 'mock',
    mock_arrangement: 'random',
    time: 2460000,
    Nsrcs: 700,
    min_alt: 20,
    rseed: 2458098,
  };
  const { sky } = readObsparam(writeCase({ sources })).observation;
  const expected = fixture('random.json') as Record<'ra' | 'dec', number[]>;
  expect(expected.ra).toHaveLength(4);
  for (const axis of ['ra', 'dec'] as const) {
    expected[axis].forEach((angle, step) => expect(sky[axis][233 * step]).toBeCloseTo(angle, 9));
  }
});
