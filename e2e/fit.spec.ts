import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { MICROARCSECOND } from '../main/science/models/parts/description.ts';
import { polarSample } from '../main/science/vlbi/observation.ts';
import { everyPair, randomObservation } from '../main/science/vlbi/testing/observations.ts';
import { observationWriterFor } from '../main/tasks/vlbi/observations.ts';
import { dataBox } from '../renderer/plots/frame.ts';
import type { Axis } from '../renderer/plots/scales.ts';
import { test } from './testing/application.ts';
import { canvasOf, colourAt } from './testing/plots.ts';

const MODEL = `
parameters:
  fwhmUas: { prior: { uniform: [5, 60] }, unit: uas, start: 20 }
  eastUas: { prior: { uniform: [-40, 40] }, unit: uas, start: 0 }
sky:
  - kind: gaussian
    fwhm: fwhmUas
    modifiers:
      - { kind: shift, x: eastUas }
      - { kind: polarize, fraction: 0.2, evpa: 30 deg }
data: { products: [visibilities] }
instrument:
  terms:
    - { kind: gain, logAmplitude: { per: track, prior: { normal: [0, 0.1] } } }
image: { fieldOfView: 100 uas, pixels: 32 }
sampling: { chains: 2, warmup: 80, draws: 80, starts: 4 }
`;

/** A Gaussian of 1 Jy and 20 µas, 25 µas to the east, with no noise. */
function writeGaussian(path: string) {
  const observation = randomObservation(everyPair(5), [0, 600, 1200]);
  const measurements = observation.measurements.map((one) => {
    const spread = Math.PI * 20 * MICROARCSECOND * Math.hypot(one.u, one.v);
    const amplitude = Math.exp(-(spread ** 2) / (4 * Math.LN2));
    const phase = 2 * Math.PI * one.u * 25 * MICROARCSECOND;
    return { ...one, coherency: undefined, intensity: polarSample(amplitude, phase, 0.01) };
  });
  observationWriterFor(path)({ ...observation, measurements }, path);
}

test('a model is dragged onto its data, and sampled', async ({ application }) => {
  const { page, folder, readout } = application;
  const [data, model] = ['source.csv', 'model.yaml'].map((name) => join(folder, name));
  writeGaussian(data);
  writeFileSync(model, MODEL);
  await application.goTo('Fit');
  await application.choose(data, () => application.button('Add files…').click());
  await expect(
    page.getByText('VLBI visibilities: 5 stations').or(application.panel('Model')),
  ).toBeVisible();
  await application.goTo('Fit');
  await application.choose(model, () =>
    application.field('Start from').selectOption('A model file…'),
  );

  async function expectBrightInTheEast(panel: string) {
    await application.showing('Fit');
    const canvas = canvasOf(application, panel);
    const { width, height } = (await canvas.boundingBox())!;
    const axis: Axis = { label: '', range: [0, 1] };
    const box = dataBox(
      { x: axis, y: axis, colour: { ...axis, map: 'inferno' }, isSquare: true },
      width,
      height,
    );
    const [left, right] = [0.25, 0.75].map((across) => ({
      x: box.left + across * box.width,
      y: box.top + box.height / 2,
    }));
    const [[leftRed], [rightRed]] = [await colourAt(canvas, left), await colourAt(canvas, right)];
    expect(leftRed - rightRed, 'east is to the left').toBeGreaterThan(50);
    await canvas.hover({ position: left });
    await expect(readout).toContainText(/^2[45][.\d]* µas east.*20 % polarized at 30.0°/);
  }

  const misfit = application.field('Goodness of fit');
  await page.getByRole('slider', { name: 'eastUas' }).fill('25');
  await expect(misfit).toHaveText('Reduced χ² 0.00');
  await expectBrightInTheEast('Model');
  await page.getByRole('button', { name: /^Undo/ }).click();
  await expect(misfit).toHaveText(/χ² \d{3,}/);
  await page.getByRole('button', { name: /^Redo/ }).click();

  await application.button('Run').click();
  await application.button('Edit from the best fit').waitFor();
  await expect(application.field('Diagnostics')).toHaveText(
    /R-hat [01]\.\d+.*ESS \d+.*Divergences \d/s,
  );
  await expect(application.field('Estimates')).toContainText(/eastUas\s+(24\.9|25\.0)\d* ±/);

  const show = (name: string) =>
    page.getByRole('radiogroup', { name: 'Pictures' }).getByText(name).click();
  await show('Corner');
  const corner = canvasOf(application, 'Corner plot');
  await corner.hover({ position: { x: 200, y: 120 } });
  await expect(readout).toContainText(/fwhmUas .* median (19\.9|20)/);
  await expect(page.getByText('done', { exact: true })).toBeVisible();
  await show('Images');
  await expectBrightInTheEast('Mean image');
  await show('Gains');
  await expect(application.panel('gain.logAmplitude')).toBeVisible();
});
