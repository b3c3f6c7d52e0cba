// Rebuilds assets/earth-orientation/daily.bin from the IERS's files:
//   node scripts/earth-orientation.ts eopc04.1962-now finals2000A.all
import { readFileSync, writeFileSync } from 'node:fs';
import { mergeTables, parseBulletin } from '../main/formats/iers/bulletins.ts';
import { bundledTablePath, encodeTable } from '../main/formats/iers/table.ts';

const [final, predicted] = process.argv
  .slice(2)
  .map((file) => parseBulletin(readFileSync(file, 'utf8'), file));
writeFileSync(bundledTablePath(), encodeTable(mergeTables(final, predicted)));
