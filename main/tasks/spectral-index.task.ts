import { probeFile } from '../formats/files/access.ts';
import { isFitsImage } from '../formats/fits-image/read.ts';
import { defineTask } from './framework/task.ts';
import { counted, formatFrequency } from './framework/wording.ts';
import { type IndexList, listIndices } from './sources/index-lists.ts';
import { type IndexMaps, mapIndices } from './sources/index-maps.ts';
import { figures, reportList } from './sources/listing.ts';
import { spectralParameters } from './sources/spectral-parameters.ts';

function reportMaps({ files, pixelCount, medianIndex, referenceFrequencyHz }: IndexMaps): string {
  return [
    `Fitted ${counted(pixelCount, 'pixel')} about ${formatFrequency(referenceFrequencyHz)}. Their median index is ${figures(medianIndex, 3)}.`,
    ...Object.values(files).map((path) => `Wrote ${path}.`),
  ].join('\n');
}

function reportComponents({ components, output, referenceFrequencyHz }: IndexList): string {
  const fitted = components.filter(({ channelCount }) => channelCount);
  const rows = fitted.map((component) => [
    component.name,
    figures(component.fluxJy),
    figures(Math.sqrt(component.fluxVarianceJy2 ?? NaN), 2),
    figures(component.spectralIndex, 3),
    figures(Math.sqrt(component.spectralIndexVariance ?? NaN), 2),
  ]);
  return (
    `Fitted ${counted(fitted.length, 'component')} about ${formatFrequency(referenceFrequencyHz)}.` +
    reportList(['Name', 'Flux (Jy)', '±', 'Index', '±'], rows) +
    (output ? `\nWrote ${output}.` : '')
  );
}

export default defineTask({
  name: 'spectral-index',
  summary: "Fit power laws to a cube's pixels or sources, or to a sky model's components",
  example: 'fringeworks spectral-index cube.fits --detect 10 -o index.fits',
  parameters: spectralParameters,
  run(given, job): IndexMaps | IndexList {
    const isCube = isFitsImage(probeFile(given.inputs[0]));
    return isCube && !given.sources ? mapIndices(given, job) : listIndices(given, isCube, job);
  },
  report: (result) => ('files' in result ? reportMaps(result) : reportComponents(result)),
});
