import { z } from 'zod';
import { withHdf5 } from '../../formats/hdf5/file.ts';
import { fold, foldCount } from '../../science/spectra/averages.ts';
import { deltaSquared } from '../../science/spectra/cosmology.ts';
import { groupChoice, windowReader } from './spectra/choice.ts';
import { defineView } from './view.ts';

export type PowerCurve = Record<'k' | 'power' | 'error' | 'noise' | 'thermal', Float64Array>;

const parameters = groupChoice.extend({
  modes: z.enum(['signed', 'folded', 'spherical']),
  isDeltaSquared: z.boolean(),
});

type Choice = z.output<typeof parameters>;
type Reader = ReturnType<typeof windowReader>;

function curveOf(read: Reader, { modes, group, polarization }: Choice): PowerCurve {
  if (modes === 'spherical') {
    const [k, power, error, noise, thermal] = ['k', 'power', 'error', 'noise', 'thermal_error'].map(
      (name) => read(`spherical_${name}`, polarization),
    );
    return { k, power, error, noise, thermal };
  }
  const own = (name: string): Float64Array => read(name, group, polarization);
  const [[level], noise] = [own('thermal_error'), own('noise')];
  if (modes === 'signed') {
    const thermal = noise.map(() => level);
    return { k: read('k_parallel'), power: own('power'), error: own('error'), noise, thermal };
  }
  const k = own('folded_k');
  const thermal = k.map((_, place) => level / Math.sqrt(foldCount(place, noise.length)));
  return { k, power: own('folded_power'), error: own('folded_error'), noise: fold(noise), thermal };
}

/** P(k) or Δ², with its bootstrap error, the simulated noise and the thermal error. */
export default defineView({
  parameters,
  compute: (choice) =>
    withHdf5(choice.path, 'read', (file): PowerCurve => {
      const read = windowReader(file, choice.window);
      const curve = curveOf(read, choice);
      if (!choice.isDeltaSquared) return curve;
      const across = choice.modes === 'signed' ? read('k_perpendicular', choice.group)[0] : 0;
      for (const values of [curve.power, curve.error, curve.noise, curve.thermal])
        values.set(values.map((value, at) => deltaSquared(Math.hypot(curve.k[at], across), value)));
      return curve;
    }),
});
