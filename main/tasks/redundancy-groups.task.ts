import { z } from 'zod';
import { norm } from '../science/numerics/vectors.ts';
import {
  redundantGroupsOfArray,
  redundantGroupsOfData,
} from '../science/visibilities/redundancy/groups.ts';
import { listed } from '../science/visibilities/selection.ts';
import { defineTask } from './framework/task.ts';
import { counted } from './framework/wording.ts';
import { fileParameters } from './visibilities/derive.ts';
import { toleranceParameter } from './visibilities/redundancy.ts';
import { openInputs, readerParameters } from './visibility-input.ts';

export default defineTask({
  name: 'redundancy groups',
  summary: 'List the groups of redundant baselines',
  example: 'fringeworks redundancy groups night.uvh5 --tolerance 0.5 --json',
  parameters: z.object({
    inputs: fileParameters.inputs,
    tolerance: toleranceParameter,
    from: z
      .enum(['uvw', 'antennas', 'array'])
      .default('uvw')
      .describe(
        "group the data's baselines by their uvw or their antennas, or every pair of the array",
      ),
    conjugates: z.boolean().default(true).describe('let a baseline join a group backwards'),
    ...readerParameters,
  }),
  run(parameters, job) {
    const { inputs, tolerance, from, conjugates } = parameters;
    const dataset = openInputs(inputs, parameters, job);
    dataset.close();
    const found =
      from === 'array'
        ? redundantGroupsOfArray(dataset.metadata.telescope, { tolerance, conjugates })
        : redundantGroupsOfData(dataset.metadata, { tolerance, conjugates, vectorsFrom: from });
    const groups = found.map(({ vector, ...members }) => ({
      eastNorthUpM: vector,
      lengthM: norm(vector),
      ...members,
    }));
    return { groups: groups.sort((a, b) => a.lengthM - b.lengthM) };
  },
  report({ groups }) {
    const columns = (cells: (string | number)[]): string =>
      cells.map((cell) => String(cell).padStart(10)).join('');
    const lines = groups.map(({ eastNorthUpM, lengthM, baselines, isReversed }) => {
      const names = baselines.map(
        (baseline, place) => baseline.join('_') + (isReversed[place] ? '*' : ''),
      );
      const metres = [...eastNorthUpM, lengthM].map((value) => value.toFixed(2));
      return `${columns([...metres, baselines.length])}  ${listed(names)}`;
    });
    const baselineCount = groups.reduce((total, { baselines }) => total + baselines.length, 0);
    return [
      `${counted(baselineCount, 'baseline')} in ${counted(groups.length, 'group')}. Lengths are in metres, and * marks one that runs backwards.`,
      `${columns(['east', 'north', 'up', 'length', 'count'])}  baselines`,
      ...lines,
    ].join('\n');
  },
});
