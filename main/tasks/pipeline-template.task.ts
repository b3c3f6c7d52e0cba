import { cpSync, existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { quoted } from '../formats/text/decode.ts';
import { readYaml } from '../formats/text/yaml.ts';
import { UsageError } from '../science/errors.ts';
import { shellWord } from './framework/command-line.ts';
import { outputOption } from './framework/parameters.ts';
import { defineTask, type Job } from './framework/task.ts';
import { labelled } from './framework/wording.ts';
import { TEMPLATES } from './pipelines/templates.ts';

interface Templates {
  templates: { name: string; description: string }[];
  /** The pipeline first, and then any files that it reads. */
  outputs: string[];
}

function listTemplates(): Templates['templates'] {
  return readdirSync(TEMPLATES)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => ({
      name: file.slice(0, -'.yaml'.length),
      description: readYaml(join(TEMPLATES, file)).get('description')?.text() ?? '',
    }));
}

/** The files in the folder of a template's name go beside it. */
function writeTemplate(name: string, output: string, job: Job): string[] {
  const companions = existsSync(join(TEMPLATES, name)) ? readdirSync(join(TEMPLATES, name)) : [];
  const copies = [
    [join(TEMPLATES, `${name}.yaml`), output],
    ...companions.map((file) => [join(TEMPLATES, name, file), join(dirname(output), file)]),
  ];
  for (const [source, target] of copies) cpSync(source, job.output(target), { recursive: true });
  return copies.map(([, target]) => target);
}

export default defineTask({
  name: 'pipeline template',
  summary: 'List the pipelines that come with Fringeworks, or write one out to edit',
  example: 'fringeworks pipeline template hera-idr2 -o season/pipeline.yaml',
  parameters: z.object({
    name: z
      .string()
      .optional()
      .meta({ description: 'the template; leave it out for the list', positional: true }),
    output: outputOption('the new file; by default pipeline.yaml').optional(),
  }),
  run({ name, output }, job): Templates {
    const templates = listTemplates();
    if (name === undefined && output === undefined) return { templates, outputs: [] };
    const chosen = templates.find((template) => template.name === name?.toLowerCase());
    if (!chosen) {
      const names = templates.map((template) => template.name).join(', ');
      throw new UsageError(
        `Expected a template among ${names}; found ${name ? quoted(name) : 'none'}.`,
      );
    }
    return {
      templates: [chosen],
      outputs: writeTemplate(chosen.name, output ?? 'pipeline.yaml', job),
    };
  },
  report({ templates, outputs }) {
    if (outputs.length === 0)
      return labelled(templates.map(({ name, description }) => [name, description]));
    const advice = `Edit it, then check it with: fringeworks run ${shellWord(outputs[0])} --dry-run`;
    return `Wrote ${outputs.join(', ')}.\n${advice}`;
  },
});
