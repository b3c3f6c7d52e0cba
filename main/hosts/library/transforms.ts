// `fringeworks/transforms`. Whatever is exported here is kept in every later release;
// docs/transforms.md shows it.

export { type Random, seededRandom } from '../../science/numerics/random.ts';
export { DomainError, type Transform, type ValueOf } from '../../science/transforms/transform.ts';

// Numbers
export {
  affine,
  angle,
  compose,
  exp,
  interval,
  logistic,
  negation,
  real,
  type ScalarMap,
  type ScalarTransform,
  scalarTransform,
  scale,
  shift,
  softplus,
} from '../../science/transforms/scalars.ts';

// Vectors and matrices
export {
  correlationCholesky,
  correlationMatrix,
  lowerTriangular,
} from '../../science/transforms/matrices.ts';
export { ordered, simplex, unitVector } from '../../science/transforms/vectors.ts';

// Aggregates
export {
  arrayOf,
  constant,
  converted,
  elementwise,
  recordOf,
  tupleOf,
} from '../../science/transforms/aggregates.ts';

// Using them
export {
  constrain,
  constrainWithJacobian,
  flatGradient,
  inDomain,
  namesOf,
  pack,
  randomValue,
  unconstrain,
  unpack,
} from '../../science/transforms/operations.ts';
