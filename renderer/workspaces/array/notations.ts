import { decimal, type Notation } from '../../notation/numbers.ts';

/** The Earth's diameter, and a little more. */
const FARTHEST_METRES = 1.3e7;

/** Metres either way from a site, shown to a millimetre. */
export const offset: Notation<number> = {
  parse(text) {
    const metres = decimal.parse(text);
    if (Math.abs(metres) > FARTHEST_METRES) throw new Error('Expected a distance on the Earth.');
    return metres;
  },
  format: (metres) => String(Number(metres.toFixed(3))),
};
