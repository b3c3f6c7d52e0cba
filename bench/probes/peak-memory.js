// Loaded before the command line, to report its peak memory as it exits.
import { writeFileSync } from 'node:fs';
import process from 'node:process';

process.on('exit', () => {
  const report = { seconds: [], peakBytes: 1024 * process.resourceUsage().maxRSS };
  writeFileSync(process.env.BENCH_REPORT, JSON.stringify(report));
});
