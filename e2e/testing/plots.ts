import { expect, type Locator } from '@playwright/test';
import { dataBox } from '../../renderer/plots/frame.ts';
import { phaseAxis, utcAxis } from '../../renderer/plots/ticks.ts';
import type { Application } from './application.ts';

export const canvasOf = (application: Application, panel: string) =>
  application.panel(panel).locator('canvas');

/** Red, green, blue and opacity. */
export function colourAt(canvas: Locator, position: { x: number; y: number }) {
  return canvas.evaluate((element: HTMLCanvasElement, { x, y }) => {
    const ratio = element.width / element.clientWidth;
    return [...element.getContext('2d')!.getImageData(x * ratio, y * ratio, 1, 1).data];
  }, position);
}

/** Changes whenever the picture does. */
export const pictureOf = (canvas: Locator) =>
  canvas.evaluate((element: HTMLCanvasElement) => element.toDataURL());

/** Places in a waterfall, from fractions across and down its data, and up its colour bar. */
export async function waterfallPlaces(canvas: Locator) {
  const { width, height } = (await canvas.boundingBox())!;
  const frame = {
    x: phaseAxis(),
    y: utcAxis([0, 1]),
    colour: { ...phaseAxis(), map: 'cyclic' as const },
  };
  const box = dataBox(frame, width, height);
  return {
    inData: (across: number, down: number) => ({
      x: box.left + across * box.width,
      y: box.top + down * box.height,
    }),
    inBar: (up: number) => ({ x: box.left + box.width + 15, y: box.top + (1 - up) * box.height }),
  };
}

export interface Expected {
  /** Where the sample lies, as fractions across and down the waterfall. */
  place: [number, number];
  channel: number;
  real: number;
  imaginary: number;
}

/** The read-out gives the sample's value, and its pixel has the colour bar's colour for its phase. */
export async function expectSample(
  application: Application,
  { place, channel, real, imaginary }: Expected,
) {
  await application.showing('Review');
  const canvas = canvasOf(application, 'Phase');
  const { inData, inBar } = await waterfallPlaces(canvas);
  await canvas.hover({ position: inData(...place) });
  await expect(async () => {
    const text = (await application.readout.textContent())!.replaceAll('−', '-');
    const [, ...numbers] = /\(channel (\d+)\) · (\S+) ([+-] \S+)i/.exec(text) ?? [];
    const read = numbers.map((number) => Math.fround(Number(number.replace(' ', ''))));
    expect(read).toEqual([channel, real, imaginary].map(Math.fround));
  }).toPass({ timeout: 60_000 });
  const drawn = await colourAt(canvas, inData(...place));
  const up = Math.atan2(imaginary, real) / (2 * Math.PI) + 0.5;
  const keyed = await colourAt(canvas, inBar(Math.min(0.995, Math.max(0.005, up))));
  const difference = Math.max(...drawn.map((level, part) => Math.abs(level - keyed[part])));
  expect(difference, `drawn ${drawn}, colour bar ${keyed}`).toBeLessThan(8);
}
