import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import type { Plane } from '../../main/science/flagging/plane.ts';
import { medianZScores } from '../../main/science/flagging/z-scores.ts';
import { measure } from './measure.ts';

const [input, channels, output] = process.argv.slice(2);
const parts = new Float64Array(new Uint8Array(readFileSync(input)).buffer);
const size = parts.length / 2;
const plane: Plane = {
  timeCount: size / Number(channels),
  channelCount: Number(channels),
  values: parts.subarray(0, size),
  imaginary: parts.subarray(size),
};

let scores = plane;
await measure(() => (scores = medianZScores(plane, { halfTimes: 8, halfChannels: 8 })));
writeFileSync(output, scores.values);
if (scores.imaginary) appendFileSync(output, new Uint8Array(scores.imaginary.buffer));
