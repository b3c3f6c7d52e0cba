import { dirname, resolve } from 'node:path';
import { type ModelFile, parseModelFile } from '../../formats/model-file/read.ts';
import { formatModelFile } from '../../formats/model-file/write.ts';
import { readText } from '../../formats/text/decode.ts';
import type { Warn } from '../../science/errors.ts';
import type { FitModel } from '../../science/vlbi/fitting/description.ts';
import { type ChiSquared, chiSquaredOf } from '../../science/vlbi/fitting/diagnostics.ts';
import {
  bindModel,
  compileSky,
  type FitOptions,
  type VlbiFit,
} from '../../science/vlbi/fitting/fit.ts';
import type { VlbiObservation } from '../../science/vlbi/observation.ts';
import { readObservation } from './observations.ts';
import { readSkyPart } from './sky-files.ts';

/** Plain JSON, from which any thread builds the same posterior. */
export interface ProblemFiles {
  modelFile: string;
  dataFiles: string[];
}

export interface VlbiProblem extends VlbiFit {
  /** The other files that the model file names. */
  inputs: string[];
  sampling?: FitModel['sampling'];
  chiSquared(theta: Float64Array): ChiSquared;
}

function optionsFor(folder: string, warn?: Warn, inputs: string[] = []): FitOptions {
  return {
    warn,
    readPart(name) {
      const path = resolve(folder, name);
      inputs.push(path);
      return readSkyPart(path);
    },
  };
}

/** Reads a model file and checks all of it that needs no data. */
export function openModelFile(path: string, warn?: Warn): ModelFile {
  const file = parseModelFile(readText(path), path);
  file.locating(() => compileSky(file.model, optionsFor(dirname(path), warn)));
  return file;
}

/** @param amend changes the model before it meets the data */
export function openProblem(
  { modelFile, dataFiles }: ProblemFiles,
  warn?: Warn,
  amend = (model: FitModel): FitModel => model,
): VlbiProblem {
  const file = openModelFile(modelFile);
  const model = amend(file.model);
  const observation = readObservation(dataFiles, { source: model.data.source, warn });
  const inputs: string[] = [];
  const options = optionsFor(dirname(modelFile), warn, inputs);
  const fit = file.locating(() => bindModel(model, observation, options));
  return {
    ...fit,
    inputs,
    sampling: model.sampling,
    chiSquared: (theta) => chiSquaredOf(fit, theta),
  };
}

export interface BindOptions {
  /** Where the paths in the model start from: by default, the working folder. */
  folder?: string;
  warn?: Warn;
}

/** Binds a model in plain data to an observation. It is checked as its file would be. */
export function bindFitModel(
  model: FitModel,
  observation: VlbiObservation,
  { folder = '.', warn }: BindOptions = {},
): VlbiFit {
  const file = parseModelFile(formatModelFile(model), 'The model');
  return file.locating(() => bindModel(file.model, observation, optionsFor(folder, warn)));
}
