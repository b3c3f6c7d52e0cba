// Compares every closure with eht-imaging's: node scripts/checks/closures.ts DATA/vlbi FULL.json
// scripts/peers/vlbi.py writes FULL.json.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareClosures, type PeerClosures } from '../../main/tasks/vlbi/testing/peer-closures.ts';

const [folder, expected] = process.argv.slice(2);
const files = JSON.parse(readFileSync(expected, 'utf8')) as Record<string, PeerClosures>;
const rows = Object.entries(files).flatMap(([file, peer]) =>
  (['phases', 'amplitudes', 'debiased'] as const).map((table) => ({
    ...{ file, table, peerCount: peer[table].length },
    ...compareClosures(join(folder, file), peer, table),
  })),
);
console.table(rows);
