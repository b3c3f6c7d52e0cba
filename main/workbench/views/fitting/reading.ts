import { dirname, resolve } from 'node:path';
import { parseModelFile } from '../../../formats/model-file/read.ts';
import type { FitModel, SkyPart } from '../../../science/vlbi/fitting/description.ts';
import { compileSky } from '../../../science/vlbi/fitting/fit.ts';
import { openModelFile } from '../../../tasks/vlbi/problem.ts';
import { readSkyPart } from '../../../tasks/vlbi/sky-files.ts';

function anchorParts(parts: SkyPart[] | undefined, folder: string): void {
  for (const { kind, fields, parts: inner, modifiers } of parts ?? []) {
    if (kind === 'file' && fields) fields.path = resolve(folder, String(fields.path));
    anchorParts(inner, folder);
    anchorParts(modifiers, folder);
  }
}

/** Makes the model's paths absolute, so that it can be written anywhere. */
function anchored(model: FitModel, folder: string): FitModel {
  anchorParts(model.sky, folder);
  for (const parameter of Object.values(model.parameters)) {
    if ('field' in parameter) anchorParts(parameter.field.mean, folder);
  }
  return model;
}

export const modelInFile = (path: string): FitModel =>
  anchored(openModelFile(path).model, dirname(path));

/** @param folder where its relative paths start */
export function modelInText(text: string, folder: string): FitModel {
  const file = parseModelFile(text, 'The model');
  const model = anchored(file.model, folder);
  file.locating(() => compileSky(model, { readPart: readSkyPart }));
  return model;
}
