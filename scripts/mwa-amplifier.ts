// Rebuilds assets/mwa/amplifier-impedances.json from pyuvdata's data/mwa_config_data folder:
//   node scripts/mwa-amplifier.ts FOLDER
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { amplifierTablePath, readImpedances } from '../main/formats/mwa-beam/impedances.ts';

const rows = readImpedances(join(process.argv[2], 'mwa_lna_impedance.txt'));
const columns = (['frequency', 'resistance', 'reactance'] as const).map((name) => [
  name,
  rows.map((row) => row[name]),
]);
writeFileSync(amplifierTablePath(), `${JSON.stringify(Object.fromEntries(columns))}\n`);
