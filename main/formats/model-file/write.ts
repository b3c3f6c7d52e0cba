import { Document, isCollection, visit } from 'yaml';
import { DEGREE } from '../../science/constants.ts';
import type { FitModel, Parameter, SkyPart } from '../../science/vlbi/fitting/description.ts';
import type {
  Instrument,
  JonesTerm,
  StationPrior,
} from '../../science/vlbi/instrument/description.ts';
import type { PriorDescription } from '../../science/vlbi/prior-families.ts';
import { inUnits } from '../text/writing.ts';

function eachValue<T>(
  record: Record<string, T> | undefined,
  form: (value: T) => object,
): object | undefined {
  return (
    record && Object.fromEntries(Object.entries(record).map(([key, value]) => [key, form(value)]))
  );
}

const priorForm = ({ family, arguments: values, ...limits }: PriorDescription): object => ({
  [family]: values,
  ...limits,
});

function partForm({ kind, fields, parts, modifiers, ...others }: SkyPart): object {
  const [inner, after] = [parts, modifiers].map((list) =>
    list?.length ? list.map(partForm) : undefined,
  );
  return { kind, ...fields, ...others, parts: inner, modifiers: after };
}

function parameterForm(parameter: Parameter): object {
  if ('prior' in parameter) return { ...parameter, prior: priorForm(parameter.prior) };
  if (!('field' in parameter)) return parameter;
  const { field } = parameter;
  const [correlationLength, sd] = [field.correlationLength, field.sd].map(priorForm);
  return { field: { ...field, correlationLength, sd, mean: field.mean?.map(partForm) } };
}

const stationForm = ({ per, prior }: Partial<StationPrior>): object => ({
  per,
  prior: prior && priorForm(prior),
});

function termForm(term: JonesTerm): object {
  if ('terms' in term) return { ...term, terms: term.terms.map(termForm) };
  if (!('quantities' in term)) return term;
  const { quantities, ...rest } = term;
  const forms = eachValue(quantities, (quantity) => ({
    ...quantity,
    ...stationForm(quantity),
    stations: eachValue(quantity.stations, stationForm),
  }));
  return { ...rest, ...forms };
}

const instrumentForm = ({ terms, stations }: Instrument): object => ({
  terms: terms.map(termForm),
  stations: eachValue(stations, ({ feedOffset, ...facts }) => ({
    ...facts,
    feedOffset: feedOffset === undefined ? undefined : `${inUnits(feedOffset, DEGREE)} deg`,
  })),
});

const LONGEST_INLINE = 80;

/** The text of a model file. */
export function formatModelFile(model: FitModel): string {
  const form = {
    ...model,
    parameters: eachValue(model.parameters, parameterForm),
    sky: model.sky.map(partForm),
    instrument: model.instrument && instrumentForm(model.instrument),
    derived: eachValue(model.derived, ({ formula, of }) => ({ [formula]: of })),
  };
  const document = new Document(form, { aliasDuplicateObjects: false });
  visit(document, (_, node, ancestors) => {
    // A section has the document, the whole mapping and its own key above it.
    if (!isCollection(node) || ancestors.length <= 3) return;
    node.flow =
      JSON.stringify(node).length <= LONGEST_INLINE || !JSON.stringify(node).includes('{');
  });
  return document.toString({ lineWidth: 100 });
}
