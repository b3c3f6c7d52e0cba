import { expect, test } from 'vitest';
import * as parts from './build.ts';
import { checkModel } from './check.ts';
import { compileModel } from './evaluator.ts';
import { skyGrid } from './maps/map.ts';
import { intensityMap } from './maps/render.ts';
import type { Model } from './model.ts';
import { modelFlux } from './observables.ts';
import { PARTS } from './parts/table.ts';

const polarized = parts.polarize(parts.point(), { fraction: 0.1, evpa: 0 });

test.each([
  [{ kind: 'gausian' }, /"kind": expected one of zero, .* found "gausian"/],
  [{ kind: 'gaussian', sigma: 1 }, /gaussian, "sigma": no such field. This part has fwhm/],
  [
    parts.add(parts.point(), parts.disk({ diameter: -1 })),
    /add 2 › disk, "diameter": .* at least 0, found -1/,
  ],
  [parts.gaussian({ fwhm: NaN }), /a number or a slot, found NaN/],
  [parts.gaussian({ fwhm: { slot: -1 } }), /a place in θ/],
  [parts.mRing({ diameter: 1, real: [0, 0], imaginary: [0] }), /"imaginary": expected 2 numbers/],
  [parts.gaussianRing({ diameter: 1, width: 1, slashes: [1] }), /"phases": expected 1 numbers/],
  [
    parts.raster({ columns: 2, rows: 2, fieldOfView: 1, fluxes: [1] }),
    /"fluxes": expected 4 numbers/,
  ],
  [parts.raster({ columns: 1e9, rows: 2, fieldOfView: 1, fluxes: [] }), /"columns": .* 1 to 4096/],
  [parts.crescent({ diameter: 2, innerDiameter: 1, offset: 0.6 }), /a hole inside the disk/],
  [parts.polarize(polarized, { fraction: 0.1, evpa: 0 }), /expected unpolarized models/],
  [{ kind: 'shift' }, /"model": expected a model, found nothing/],
])('a faulty model is refused with its cause: %#', (model, cause) => {
  expect(() => checkModel(model as Model)).toThrow(cause);
});

test('a missing θ and an impossible grid are refused', () => {
  const model = parts.gaussian({ fwhm: { slot: 2 } });
  const evaluator = compileModel(model, { u: [1], v: [1] });
  expect(() => evaluator.visibilities(new Float64Array(2), new Float64Array(2))).toThrow(
    '3 numbers in θ',
  );
  expect(() => intensityMap(model, skyGrid(1, 8))).toThrow('reads slot 2');
  expect(() => intensityMap(model, skyGrid(1, 8), [0, 0, NaN])).toThrow('finite number in slot 2');
  expect(() => skyGrid(0, 8)).toThrow('above zero');
  expect(() => skyGrid(1, 1e6)).toThrow('1 to 4096 pixels');
});

test("every part can be made from the table's first values", () => {
  for (const [kind, { parameters, settings, children }] of Object.entries(PARTS)) {
    const fields: Record<string, unknown> = { kind };
    for (const { name, initial } of settings) fields[name] = initial;
    for (const { name, shape, initial, perPixel = 0, range, domain } of parameters) {
      fields[name] =
        shape === 'scalar' ? initial : new Float64Array(1024 * perPixel || 1).fill(initial);
      const ordered = [domain[0], range[0], initial, range[1], domain[1]];
      expect(ordered).toEqual(ordered.toSorted((a, b) => a - b));
    }
    for (const name of children) fields[name] = name === 'models' ? [parts.point()] : parts.point();
    const flux = {
      zero: 0,
      components: 0.5,
      scale: 0.6,
      'exponential-raster': 1024 * Math.exp(-7),
    }[kind];
    expect(modelFlux(fields as Model)).toBeCloseTo(flux ?? 1, 10);
  }
});
