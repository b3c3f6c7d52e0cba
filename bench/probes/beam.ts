import { writeFileSync } from 'node:fs';
import { loadBeam } from '../../main/formats/beams/description.ts';
import { evaluateJones } from '../../main/science/beams/beam.ts';
import { numbersIn } from '../raw-numbers.ts';
import { measure } from './measure.ts';

const [coefficients, input, settings, output] = process.argv.slice(2);
const [frequency, delays] = JSON.parse(settings) as [number, number[]];
const directions = numbersIn(input);
const beam = loadBeam({ beam: 'mwa-fee', coefficients, delays });

let jones: Float64Array = new Float64Array();
await measure(() => (jones = evaluateJones(beam, directions, frequency)));
writeFileSync(output, jones);
