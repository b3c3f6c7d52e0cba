import { expect, test } from 'vitest';
import { ARCSECOND, SPEED_OF_LIGHT } from '../../science/constants.ts';
import { dishesAt } from '../../science/telescopes/design.ts';
import { generateLayout } from '../../science/telescopes/generators.ts';
import beamView from './array-beam.view.ts';

const antennas = dishesAt(generateLayout({ kind: 'grid', columns: 12, rows: 12, spacing: 20 }), 14);
const design = { name: 'Grid', site: { latitude: -0.5, longitude: 0.4, height: 0 }, antennas };
const beamTowards = async (direction: [number, number, number]) =>
  beamView.compute(
    { design, direction, hours: 0, frequency: SPEED_OF_LIGHT, weighting: 'natural' },
    { checkpoint: () => undefined },
  );

test("a filled square's beam is 0.886 λ/D wide, and twice as long 30° above the northern horizon", async () => {
  const zenith = await beamTowards([0, 0, 1]);
  expect((zenith.minorArcsec * ARCSECOND * 240) / 0.886).toBeCloseTo(1, 1);
  const low = await beamTowards([0, Math.sqrt(0.75), 0.5]);
  expect(low.majorArcsec / low.minorArcsec).toBeCloseTo(2, 1);
  expect(low.positionAngleDeg).toBeCloseTo(0, 1);
});
