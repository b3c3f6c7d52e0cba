// `fringeworks/inference`. Whatever is exported here is kept in every later release;
// docs/inference.md shows it.

export { type Random, seededRandom } from '../../science/numerics/random.ts';

// Priors
export { layOut, type PriorLayout } from '../../science/inference/prior-layout.ts';
export {
  type MarkovField,
  markovField,
  type MarkovFieldSettings,
} from '../../science/inference/priors/markov-field.ts';
export {
  dirichlet,
  lkjCholesky,
  multivariateNormal,
  uniformDirection,
} from '../../science/inference/priors/multivariate.ts';
export {
  type DrawOf,
  fixed,
  type Prior,
  priorArray,
  priorRecord,
  priorTuple,
} from '../../science/inference/priors/prior.ts';
export {
  beta,
  cauchy,
  exponential,
  gamma,
  halfNormal,
  inverseGamma,
  laplace,
  logNormal,
  logUniform,
  normal,
  type ScalarPrior,
  studentT,
  truncated,
  uniform,
  uniformAngle,
  vonMises,
} from '../../science/inference/priors/scalars.ts';

// Posteriors
export {
  type LogDensity,
  type LogLikelihood,
  type Posterior,
  posteriorOf,
  transformedDensity,
} from '../../science/inference/posterior.ts';

// Optimising and sampling
export { resampleEqual } from '../../science/inference/nested/evidence.ts';
export {
  type NestedOptions,
  type NestedResult,
  sampleNested,
} from '../../science/inference/nested/sample.ts';
export {
  type NutsOptions,
  type NutsResult,
  sampleNuts,
} from '../../science/inference/nuts/sample.ts';
export {
  maximise,
  optimise,
  type OptimiseOptions,
  type Optimum,
} from '../../science/inference/optimise.ts';

// Results
export { openSamples, type Samples } from '../../formats/samples/run.ts';
export { diagnose, type Diagnostics } from '../../science/inference/diagnostics.ts';
export { type ParameterSummary, summarise } from '../../science/inference/summary.ts';
export type { FitSummary } from '../../tasks/sampling/summary.ts';
