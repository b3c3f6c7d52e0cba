import type { Shape } from '../../science/flagging/ssins/match-filter.ts';
import { readYaml } from '../text/yaml.ts';

/** Below this, a frequency was probably typed in MHz. */
const LOWEST_HZ = 1e5;

/** A YAML mapping from each name to its lowest and highest frequency. */
export function readShapes(path: string): Shape[] {
  const root = readYaml(path);
  const entries = (root.get('shape_dict') ?? root).entries();
  if (entries.size === 0) throw root.mismatch('lines such as "TV6: [174e6, 181e6]"');
  return [...entries].map(([name, value]) => {
    const ends = value.items().map((item) => item.number('a frequency in Hz'));
    if (ends.length !== 2)
      throw value.fault(`expected two frequencies in Hz, found ${ends.length}.`);
    const frequency: Shape['frequency'] = [Math.min(...ends), Math.max(...ends)];
    if (frequency[1] < LOWEST_HZ)
      throw value.fault(
        `expected frequencies in Hz, found ${ends.join(' and ')}. Write 174 MHz as 174e6.`,
      );
    return { name, frequency };
  });
}
