import { ARCSECOND, DEGREE } from '../../science/constants.ts';
import { type Component, shapeOf } from '../../science/sky/component.ts';
import { inUnits } from '../text/writing.ts';

/** ds9's ellipses have radii, and an angle that runs from west through north. */
function regionOf(component: Component): string {
  const { ra, dec, ellipse } = component;
  const centre = `${inUnits(ra, DEGREE)},${inUnits(dec, DEGREE)}`;
  if (!ellipse || shapeOf(component) === 'point') return `point(${centre}) # point=cross`;
  const radii = ellipse.slice(0, 2).map((width) => `${inUnits(width / 2, ARCSECOND)}"`);
  return `ellipse(${centre},${radii.join(',')},${inUnits(ellipse[2] + 90 * DEGREE, DEGREE)}) #`;
}

export function* regionLines(components: Iterable<Component>): Generator<string> {
  yield '# Region file format: DS9 version 4.1\nglobal color=green width=1\nicrs\n';
  for (const component of components) {
    yield `${regionOf(component)} text={${component.name.replace(/[{};\\\p{Cc}]/gu, '_')}}\n`;
  }
}
