import { significant } from '../../../notation/numbers.ts';

export const percent = (fraction: number): string => `${significant(100 * fraction, 3)} %`;
