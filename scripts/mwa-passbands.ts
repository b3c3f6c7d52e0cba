// Rebuilds assets/mwa/passbands.json from pyuvdata's data/mwa_config_data folder:
//   node scripts/mwa-passbands.ts FOLDER
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { withHdf5 } from '../main/formats/hdf5/file.ts';
import { type Passbands, passbandsPath } from '../main/formats/mwa/passband.ts';

const read = (name: string): number[] =>
  withHdf5(join(process.argv[2], name), 'read', (file) => [...file.readFloats('coarse_band')]);

const passbands: Passbands = {
  legacy: read('MWA_rev_cb_10khz_doubles.h5'),
  mwax: [read('mwax_pfb_bandpass_40kHz.h5'), read('mwax_pfb_bandpass_80kHz.h5')],
};
writeFileSync(passbandsPath(), `${JSON.stringify(passbands)}\n`);
