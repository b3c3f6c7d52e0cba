import { basename, dirname, extname, resolve } from 'node:path';
import {
  expressionOf,
  inNaturalOrder,
  pathFrom,
  pathsMatching,
  spellingOf,
} from '../../formats/pipeline/pattern.ts';
import type { PipelineDefinition } from '../../formats/pipeline/read.ts';
import { quoted } from '../../formats/text/decode.ts';
import type { YamlValue } from '../../formats/text/yaml.ts';
import { branchOf, type RawFile } from './graph.ts';
import type { Variables } from './variables.ts';

export interface Season {
  nights: string[];
  files: RawFile[];
}

/** Without `$night` a file's night is its folder, and without `$file` its name lacks the extension. */
function filesMatching(source: YamlValue, folder: string, variables: Variables): RawFile[] {
  return variables.fill(source, {}, ['night', 'file']).flatMap((pieces) => {
    const spelling = spellingOf(pieces);
    const last = pieces.at(-1);
    if (last && 'text' in last) pieces[pieces.length - 1] = { text: last.text.replace(/\/+$/, '') };
    const expression = expressionOf(pieces);
    const files = pathsMatching(folder, pieces).flatMap((path) => {
      const match = expression.exec(path);
      if (!match) return [];
      const { night, file }: Partial<RawFile> = match.groups ?? {};
      return {
        night: night ?? basename(dirname(resolve(folder, path))),
        file: file ?? basename(path, extname(path)),
        path: pathFrom(folder, path),
      };
    });
    if (files.length > 0) return files;
    throw source.fault(`no file matches ${quoted(spelling)}. Paths start from ${folder}.`);
  });
}

function nightsNamed({ nights }: PipelineDefinition, variables: Variables): Map<string, YamlValue> {
  const named = nights.flatMap((source) =>
    variables.fill(source, {}).map((pieces) => [spellingOf(pieces), source] as const),
  );
  for (const [night, source] of named) {
    if (/^\.|[/\\]|^$/.test(night)) throw source.mismatch('a name that a folder could have');
  }
  return new Map(named);
}

/** The files that a pipeline starts from, by night and then by name. */
export function findSeason(
  definition: PipelineDefinition,
  folder: string,
  variables: Variables,
): Season {
  const named = nightsNamed(definition, variables);
  if (definition.files.length === 0) return { nights: [...named.keys()], files: [] };
  const found = new Map<string | undefined, RawFile>();
  for (const source of definition.files) {
    for (const file of filesMatching(source, folder, variables)) {
      if (named.size > 0 && !named.has(file.night)) continue;
      const twin = found.get(branchOf(file));
      if (twin && twin.path !== file.path) {
        const cause = `${twin.path} and ${file.path} have the same $night and $file.`;
        throw source.fault(`${cause} Let $file cover more of the name.`);
      }
      found.set(branchOf(file), file);
    }
  }
  const files = inNaturalOrder([...found.values()], ({ night, file }) => `${night}\0${file}`);
  const nights = [...new Set(files.map(({ night }) => night))];
  for (const [night, source] of named) {
    if (!nights.includes(night)) throw source.fault(`no file matches the night ${quoted(night)}.`);
  }
  return { nights, files };
}
