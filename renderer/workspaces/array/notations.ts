import { decimal, type Notation } from '../../notation/numbers.ts';

/** Metres either way from a site, shown to a millimetre. */
export const offset: Notation<number> = {
  ...decimal,
  format: (metres) => String(Number(metres.toFixed(3))),
};
