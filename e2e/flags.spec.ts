import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { openUvflag } from '../main/formats/uvflag/read.ts';
import { writeUvh5 } from '../main/formats/uvh5/write.ts';
import { openVisibilities } from '../main/formats/visibility-formats.ts';
import { datasetFromBlock } from '../main/science/visibilities/dataset.ts';
import { noiseDataset } from '../main/testing/visibilities.ts';
import { type Application, test } from './testing/application.ts';
import { writeNoise } from './testing/files.ts';
import { canvasOf, colourAt, waterfallPlaces } from './testing/plots.ts';

async function openTab(application: Application, name: string) {
  await application.page.getByRole('tab', { name, exact: true }).click();
  await expect(application.page.getByRole('tab', { name, selected: true })).toBeVisible();
  await application.showing('Review');
}

async function drag(
  application: Application,
  panel: string,
  from: [number, number],
  to: [number, number],
) {
  const canvas = canvasOf(application, panel);
  const { inData } = await waterfallPlaces(canvas);
  await canvas.hover({ position: inData(...from) });
  await application.page.mouse.down();
  await canvas.hover({ position: inData(...to) });
  await application.page.mouse.up();
}

async function isTinted(application: Application, panel: string, across: number, down: number) {
  const canvas = canvasOf(application, panel);
  const [red, green, blue] = await colourAt(
    canvas,
    (await waterfallPlaces(canvas)).inData(across, down),
  );
  return red > 190 && green < 100 && blue > 110;
}

function product(application: Application, ending: string) {
  const folder = join(application.project, 'products');
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith(ending))!,
  );
}

test('a region is flagged, undone, redone, kept over a restart and exported', async ({
  application,
}) => {
  const path = writeNoise(application.folder, 'raw.uvh5', { timeCount: 10, channelCount: 20 });
  const raw = readFileSync(path);
  await application.addDataset(path);
  await openTab(application, 'Flags');
  await application.field('In every polarization').uncheck();
  // Channels 5 to 9 and times 2 to 5, of baseline 0–3 in xx.
  await drag(application, 'Amplitude', [0.25, 0.2], [0.5, 0.6]);
  const covers = () => application.panel('Layers').getByTitle('20 samples');
  await expect(covers()).toHaveCount(2);
  await expect.poll(() => isTinted(application, 'Amplitude', 0.33, 0.35)).toBe(true);
  expect(await isTinted(application, 'Amplitude', 0.73, 0.35)).toBe(false);

  await application.page.keyboard.press('ControlOrMeta+Z');
  await expect(application.panel('Layers')).toContainText('Drag a box');
  await application.page.keyboard.press('ControlOrMeta+Shift+Z');
  await application.type('Reason of layer 1', 'A <b>plane</b>');
  await application.button('Flag band edges').click();
  await application.field('Apply Band edges, 2 channels').uncheck();

  await application.restart();
  await expect(application.field('Reason of layer 1')).toHaveValue('A <b>plane</b>');
  await expect(application.field('Apply Band edges, 2 channels')).not.toBeChecked();
  await expect(covers()).toHaveCount(2);

  for (const [format, ending] of [
    ['Flags, UVFlag', '-flags.h5'],
    ['Flagged copy, UVH5', '-flagged.uvh5'],
  ]) {
    await application.field('Export as').selectOption({ label: format });
    await application.button('Export').click();
    await expect(application.page.getByText(`Wrote products/raw${ending}`)).toBeVisible();
  }
  const copy = openVisibilities(product(application, '-flagged.uvh5'));
  const table = openUvflag(product(application, '-flags.h5'));
  const { antenna1, antenna2 } = copy.metadata.rows;
  const expected = Uint8Array.from({ length: 100 * 20 * 4 }, (_, at) => {
    const [row, channel] = [Math.floor(at / 80), Math.floor(at / 4) % 20];
    const isInBox = row >= 20 && row < 60 && channel >= 5 && channel < 10;
    return Number(
      channel === 1 || (isInBox && antenna1[row] === 0 && antenna2[row] === 3 && at % 4 === 0),
    );
  });
  expect(copy.read().flags).toEqual(expected);
  expect(table.readFlags(0, 100)).toEqual(expected);
  copy.close();
  table.close();
  expect(readFileSync(path).equals(raw)).toBe(true);
});

/** 40 × 32 of noise, in which antenna 11 is silent and everything is bright at time 10, channel 8. */
function writeFaultyNight(folder: string) {
  const noise = noiseDataset({
    timeCount: 40,
    channelCount: 32,
    antennaNumbers: [0, 3, 11, 12, 14, 15],
    polarizations: ['xx'],
  });
  const block = noise.read();
  const { antenna1, antenna2 } = noise.metadata.rows;
  block.flags.fill(0);
  antenna1.forEach((_, row) => {
    if (Math.floor(row / 21) === 10) block.data[2 * (32 * row + 8)] += 300;
    if (antenna1[row] === 11 || antenna2[row] === 11) block.data.fill(0, 64 * row, 64 * (row + 1));
  });
  const path = join(folder, 'faulty.uvh5');
  writeUvh5(datasetFromBlock(noise.metadata, block), path);
  return path;
}

const SPIKE = [8.5 / 32, 10.5 / 40] as const;

test('xrfi previews a threshold, and its layer moves with the project', async ({ application }) => {
  await application.addDataset(writeFaultyNight(application.folder));
  await openTab(application, 'xrfi');
  await expect.poll(() => isTinted(application, 'Candidates', ...SPIKE)).toBe(true);
  await expect.poll(() => isTinted(application, 'Broadcast', ...SPIKE)).toBe(true);
  await application.type('Integrations', '0');
  await application.type('Seed (σ)', '100000');
  await expect(application.panel('Candidates')).toContainText('0–3 xx, 0 %');
  await application.type('Seed (σ)', '-1');
  await expect(application.field('Seed (σ)')).toHaveAttribute('aria-invalid', 'true');
  await application.type('Seed (σ)', '20');
  await application.button('Flag the whole night').click();
  await openTab(application, 'Flags');
  await expect(application.field('Reason of layer 1')).toHaveValue('xrfi on visibilities');

  const moved = join(application.folder, 'moved');
  await application.restart(() => {
    renameSync(application.project, moved);
    Object.assign(application, { project: moved });
  });
  await application.field('Reason of layer 1').focus();
  await expect.poll(() => isTinted(application, 'Amplitude', ...SPIKE)).toBe(true);
});

test('SSINS matches a shape, traces a band back, and becomes a layer', async ({ application }) => {
  await application.addDataset(writeFaultyNight(application.folder));
  await openTab(application, 'SSINS');
  await expect(application.panel('Matches').getByRole('row').nth(1)).toContainText('narrow');
  await application.type('Trace band', '100 to 1000');
  const canvas = canvasOf(application, 'Baselines in the band');
  await canvas.hover({ position: (await waterfallPlaces(canvas)).inData(SPIKE[0], 11 / 40) });
  await expect(application.readout).toContainText('Baselines 10');
  await application.button('Accept as a layer').click();
  await openTab(application, 'Flags');
  await application.field('Reason of layer 1').focus();
  await expect.poll(() => isTinted(application, 'Amplitude', ...SPIKE)).toBe(true);
});

test('a dead antenna is found, selected, flagged and reported, and a list is imported', async ({
  application,
}) => {
  await application.addDataset(writeFaultyNight(application.folder));
  await openTab(application, 'Health');
  const worst = application.panel('Feeds').getByRole('row').nth(1);
  await expect(worst).toContainText(/11x.*dead/s);
  await application.button('11x').click();
  await expect(application.field('First antenna')).toHaveValue('11');
  await application.button('Flag 1 bad antenna').click();
  await expect(worst).toContainText(/11x.*flagged/s);
  await application.button('Export the night report').click();
  await expect(application.page.getByText('Wrote products/faulty-report.html')).toBeVisible();
  expect(readFileSync(product(application, '.html'), 'utf8')).toContain('Unhealthy antennas: 11');

  await openTab(application, 'Flags');
  const list = join(application.folder, 'bad.txt');
  writeFileSync(list, '14 # rusty\n');
  await application.choose(list, () => application.button('Import flags…').click());
  await expect(application.field('Reason of layer 2')).toHaveValue('Bad antennas in bad.txt');
  // Five baselines that antenna 11 does not already take.
  await expect(
    application
      .panel('Layers')
      .getByRole('row')
      .nth(2)
      .getByTitle(/^6\D?400 samples/),
  ).toBeVisible();
});
