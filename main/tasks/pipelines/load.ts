import { dirname, resolve } from 'node:path';
import { readPipeline } from '../../formats/pipeline/read.ts';
import { stateFolderOf } from '../../formats/pipeline/step-record.ts';
import { quoted } from '../../formats/text/decode.ts';
import type { YamlValue } from '../../formats/text/yaml.ts';
import type { Warn } from '../../science/errors.ts';
import { branchOf, type PipelineGraph, type Stage, type Step } from './graph.ts';
import { findSeason, type Season } from './raw-files.ts';
import { bindStage, type BoundStage, checkParameters, valueOf } from './stage-parameters.ts';
import { type Expansion, inputFinder, type InputFinder, stageFinder } from './step-inputs.ts';
import { type Bindings, Variables } from './variables.ts';

type Position = Pick<Step, 'night' | 'file' | 'part'>;
type Surroundings = Pick<Expansion, 'folder' | 'variables'>;

const MOST_STEPS = 2_000_000;

function positionsOf(
  { definition: { per, parts, source } }: BoundStage,
  season: Season,
): Position[] {
  const places: Position[] = {
    file: season.files.map(({ night, file }) => ({ night, file })),
    night: season.nights.map((night) => ({ night })),
    all: [{}],
  }[per];
  if (places.length === 0) throw source.fault(`"per: ${per}" needs a "files" pattern at the top.`);
  if (parts === undefined) return places;
  if (parts * places.length > MOST_STEPS)
    throw source.fault('this makes too many steps. Use fewer parts.');
  return places.flatMap((place) =>
    Array.from({ length: parts }, (_, at) => ({ ...place, part: at + 1 })),
  );
}

const bindingsOf = ({ definition }: BoundStage, { night, file, part }: Position): Bindings => ({
  night,
  file,
  part: part?.toString(),
  parts: definition.parts?.toString(),
});

function stepWithoutInputs(
  stage: BoundStage,
  position: Position,
  surroundings: Surroundings,
): Step {
  const { name } = stage.definition;
  const id = [name, branchOf(position), position.part]
    .filter((word) => word !== undefined)
    .join('/');
  const step: Step = {
    id,
    stage: name,
    task: stage.task.name,
    ...position,
    parameters: {},
    inputs: [],
    outputs: [],
    needs: [],
  };
  const bindings = bindingsOf(stage, position);
  for (const setting of stage.settings) {
    const { role, name: key } = setting.field;
    const value = role === 'input' ? undefined : valueOf(setting, bindings, surroundings);
    if (value === undefined) continue;
    step.parameters[key] = value;
    if (role === 'output') step.outputs.push(...([value].flat() as string[]));
  }
  return step;
}

function expand(bound: BoundStage[], season: Season, surroundings: Surroundings): Expansion {
  const expansion: Expansion = {
    ...surroundings,
    files: season.files,
    stages: new Map(),
    makers: new Map(),
  };
  for (const stage of bound) {
    const steps = positionsOf(stage, season).map((at) =>
      stepWithoutInputs(stage, at, surroundings),
    );
    expansion.stages.set(stage.definition.name, { ...stage, steps });
    for (const step of steps) {
      for (const path of step.outputs) {
        const rival = expansion.makers.get(path);
        if (rival) {
          const cause = `${rival.id} and ${step.id} would both write ${path}.`;
          throw stage.definition.source.fault(
            `${cause} Give each output its own name, with $night and $file.`,
          );
        }
        expansion.makers.set(path, step);
      }
    }
  }
  return expansion;
}

/** Products that are written beside the raw files may match their pattern, and are not raw. */
function withoutProducts(season: Season, { makers }: Expansion): Season {
  const files = season.files.filter((file) => {
    const maker = makers.get(file.path);
    return !maker || (maker.file !== undefined && branchOf(maker) === branchOf(file));
  });
  if (files.length === season.files.length) return season;
  return { files, nights: [...new Set(files.map(({ night }) => night))] };
}

function awaitedFinder(source: YamlValue, user: BoundStage, { stages }: Expansion): InputFinder {
  const name = source.text("a step's name").replace(/^\$/, '');
  const made = stages.get(name);
  if (made) return stageFinder(made, user);
  throw source.fault(
    `there is no step ${quoted(name)}. The steps are ${[...stages.keys()].join(', ')}.`,
  );
}

function addInputs(stage: BoundStage & { steps: Step[] }, expansion: Expansion): void {
  const awaited = stage.definition.after.map((source) => awaitedFinder(source, stage, expansion));
  const wanted = stage.settings
    .filter(({ field }) => field.role === 'input')
    .map((setting) => ({
      ...setting,
      finders: setting.source.items().map((item) => inputFinder(item, stage, expansion)),
    }));
  stage.steps.forEach((step, index) => {
    const bindings = bindingsOf(stage, step);
    step.inputs = awaited.flatMap((find) => find(step, bindings));
    for (const { field, source, finders } of wanted) {
      const inputs = finders.flatMap((find) => find(step, bindings));
      if (inputs.length === 0) continue;
      if (inputs.length > 1 && !field.isList) {
        throw source.fault(
          `${step.task} takes one file here, but ${step.id} would get ${inputs.length}. Check its "per".`,
        );
      }
      const paths = inputs.map(({ path }) => path);
      const own = paths.find((path) => step.outputs.includes(path));
      if (own)
        throw source.fault(
          `a cycle: ${step.id} would read ${own}, which it writes. Choose another output name.`,
        );
      step.parameters[field.name] = field.isList ? paths : paths[0];
      for (const input of inputs) step.inputs.push({ parameter: field.name, ...input });
    }
    step.needs = [...new Set(step.inputs.flatMap((input) => input.step ?? []))];
    if (index === 0 || step.night !== stage.steps[index - 1].night)
      checkParameters(stage, step.parameters);
  });
}

/** As in the file, except that each follows those that it needs. */
function orderedStages({ stages }: Expansion): Stage[] {
  const ordered = new Map<string, Stage>();
  function visit(name: string, trail: string[]): void {
    const stage = stages.get(name);
    if (!stage || ordered.has(name)) return;
    const { source, per, isIntermediate, resources } = stage.definition;
    if (trail.includes(name)) {
      const cycle = [...trail.slice(trail.indexOf(name)), name].join(' needs ');
      throw source.fault(
        `the steps form a cycle: ${cycle}. Take one of these inputs from elsewhere.`,
      );
    }
    const needs = new Set<string>();
    for (const step of stage.steps) for (const id of step.needs) needs.add(id.split('/', 1)[0]);
    for (const need of needs) visit(need, [...trail, name]);
    const { line } = source.place;
    ordered.set(name, {
      name,
      task: stage.task.name,
      per,
      line,
      isIntermediate,
      resources,
      needs: [...needs],
    });
  }
  for (const name of stages.keys()) visit(name, []);
  return [...ordered.values()];
}

/** Reads a pipeline and matches its patterns. Whatever can be known to be wrong is refused here. */
export async function loadPipeline(file: string, warn: Warn): Promise<PipelineGraph> {
  const definition = readPipeline(file, warn);
  const folder = dirname(resolve(file));
  const variables = new Variables(definition.variables);
  const bound: BoundStage[] = [];
  for (const stage of definition.stages) bound.push(await bindStage(stage));
  const found = findSeason(definition, folder, variables);
  let expansion = expand(bound, found, { folder, variables });
  const season = withoutProducts(found, expansion);
  if (season !== found) expansion = expand(bound, season, { folder, variables });
  for (const stage of expansion.stages.values()) addInputs(stage, expansion);
  for (const [night, source] of definition.nights.length > 0 ? [] : variables.nightEntries()) {
    if (!season.nights.includes(night)) warn(source.remark('there is no such night.'));
  }
  const stages = orderedStages(expansion);
  const steps = stages.flatMap(({ name }) => expansion.stages.get(name)?.steps ?? []);
  return {
    file: resolve(file),
    folder,
    stateFolder: stateFolderOf(file),
    ...season,
    stages,
    steps,
  };
}
