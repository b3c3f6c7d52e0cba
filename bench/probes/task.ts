import { Runner } from '../../main/workbench/jobs/runner.ts';
import { measure } from './measure.ts';

const [task, json] = process.argv.slice(2);
const parameters = JSON.parse(json) as Record<string, unknown>;
const runner = new Runner();
await measure(() => runner.run(task, parameters, { overwrite: true }));
await runner.close();
