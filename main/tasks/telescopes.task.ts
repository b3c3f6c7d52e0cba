import { z } from 'zod';
import { knownSite, knownSites } from '../formats/known-telescopes.ts';
import { InputError } from '../science/errors.ts';
import { defineTask } from './framework/task.ts';

export default defineTask({
  name: 'telescopes',
  summary: 'List the telescopes whose sites are known',
  example: 'fringeworks telescopes meerkat --json',
  parameters: z.object({
    name: z.string().meta({ description: 'show only this telescope', positional: true }).optional(),
  }),
  run({ name }) {
    if (name === undefined) return { telescopes: knownSites() };
    const site = knownSite(name);
    if (site) return { telescopes: [site] };
    const names = knownSites().map((known) => known.name);
    throw new InputError(
      `Expected a known telescope, found "${name}". They are ${names.join(', ')}.`,
    );
  },
  report({ telescopes }) {
    const line = (name: string, numbers: string[], origin: string): string =>
      `${name.padEnd(12)}${numbers.map((text) => text.padStart(13)).join('')}  ${origin}`;
    return [
      line('telescope', ['latitude °', 'longitude °', 'height m'], 'from'),
      ...telescopes.map(({ name, latitudeDeg, longitudeDeg, heightM, origin }) =>
        line(name, [latitudeDeg.toFixed(6), longitudeDeg.toFixed(6), heightM.toFixed(1)], origin),
      ),
    ].join('\n');
  },
});
