export interface MeasuredSpectrum {
  frequencies: ArrayLike<number>;
  /** Apparent. NaN is left out. */
  fluxes: ArrayLike<number>;
  /** Inverse variances. By default equal, and then of no known scale. */
  weights?: ArrayLike<number>;
  /** The primary beam's power. By default 1. */
  beam?: ArrayLike<number>;
}

export interface PowerLaw {
  index: number;
  indexVariance: number;
  flux: number;
  fluxVariance: number;
  channelCount: number;
}

/** Whether variances are scaled by χ² over the degrees of freedom, or follow from the weights. */
export type VarianceSource = 'scatter' | 'weights';

interface Point {
  /** ln(ν / ν₀) */
  x: number;
  flux: number;
  weight: number;
  gain: number;
}

const MOST_STEPS = 100;
const USUAL_INDEX = -0.7;
/** A fit that passes this is running away, as that of a source seen in one end channel does. */
const STEEPEST = 50;

interface Trial {
  index: number;
  flux: number;
  misfit: number;
  /** Gauss and Newton's. */
  step: number;
  indexVariance: number;
  fluxVariance: number;
}

/** The flux is linear, so each index has its best one. */
function trialAt(points: Point[], index: number): Trial {
  let [ss, sx, xx, sd, xd, misfit] = [0, 0, 0, 0, 0, 0];
  const shapes = points.map(({ x, gain }) => gain * Math.exp(index * x));
  points.forEach(({ x, flux, weight }, at) => {
    const weighted = weight * shapes[at];
    ss += weighted * shapes[at];
    sx += weighted * shapes[at] * x;
    xx += weighted * shapes[at] * x * x;
    sd += weighted * flux;
    xd += weighted * flux * x;
  });
  const [flux, determinant] = [sd / ss, ss * xx - sx * sx];
  points.forEach((point, at) => (misfit += point.weight * (point.flux - flux * shapes[at]) ** 2));
  return {
    index,
    flux,
    misfit,
    step: (ss * (xd - flux * sx)) / (flux * determinant),
    indexVariance: ss / (flux * flux * determinant),
    fluxVariance: xx / determinant,
  };
}

function bestTrial(points: Point[]): Trial | undefined {
  let best = trialAt(points, USUAL_INDEX);
  let step = Math.max(-2, Math.min(2, best.step));
  for (let count = 0; count < MOST_STEPS && Math.abs(best.index) < STEEPEST; count++) {
    if (Number.isNaN(step)) return undefined;
    if (Math.abs(step) < 1e-9) return best;
    const tried = trialAt(points, best.index + step);
    if (tried.misfit <= best.misfit) [best, step] = [tried, Math.max(-2, Math.min(2, tried.step))];
    else step /= 2;
  }
  return undefined;
}

/**
 * Weighted least squares for I(ν) = A(ν) I₀ (ν / ν₀)^α, with A the beam. Two channels have no
 * scatter, so their variances come from the weights, or are NaN. Undefined if nothing fits.
 */
export function fitPowerLaw(
  { frequencies, fluxes, weights, beam }: MeasuredSpectrum,
  referenceFrequency: number,
  variances: VarianceSource = 'scatter',
): PowerLaw | undefined {
  const points: Point[] = [];
  for (let at = 0; at < fluxes.length; at++) {
    const [flux, weight, gain] = [fluxes[at], weights?.[at] ?? 1, beam?.[at] ?? 1];
    if (Number.isFinite(flux + weight + gain) && weight > 0 && gain > 0)
      points.push({ x: Math.log(frequencies[at] / referenceFrequency), flux, weight, gain });
  }
  const best = points.some(({ x }) => x !== points[0].x) ? bestTrial(points) : undefined;
  if (!best) return undefined;
  const freedom = points.length - 2;
  const scale = variances === 'scatter' && freedom > 0 ? best.misfit / freedom : weights ? 1 : NaN;
  return {
    index: best.index,
    indexVariance: scale * best.indexVariance,
    flux: best.flux,
    fluxVariance: scale * best.fluxVariance,
    channelCount: points.length,
  };
}
