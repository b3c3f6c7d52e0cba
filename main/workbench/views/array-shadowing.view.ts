import { z } from 'zod';
import { observatoryOf } from '../../formats/presets/observatory.ts';
import { Shadowing } from '../../science/planning/shadowing.ts';
import { designSchema, telescopeOfDesign } from '../../science/telescopes/design.ts';
import { defineView } from './view.ts';

/** The number of each shadowed antenna, with the part of it that is covered. */
export default defineView({
  parameters: z.object({
    design: designSchema,
    /** East, north and up. */
    direction: z.tuple([z.number(), z.number(), z.number()]),
  }),
  compute({ design, direction }): [antenna: number, fraction: number][] {
    if (design.antennas.length === 0) return [];
    const fractions = new Shadowing(observatoryOf(telescopeOfDesign(design))).fractions(direction);
    return design.antennas.flatMap(({ number }, place) =>
      fractions[place] > 0 ? [[number, fractions[place]]] : [],
    );
  },
});
