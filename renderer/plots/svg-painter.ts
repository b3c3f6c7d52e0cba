import { eachPoint, FONT_FAMILY, FONT_SIZE, type Ink, type Painter } from './painter.ts';
import type { Palette } from './palette.ts';
import type { Box } from './scales.ts';

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, parent?: Element): Element {
  const created = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) created.setAttribute(key, String(value));
  }
  return parent?.appendChild(created) ?? created;
}

const inkAttributes = (ink: Ink): Attributes => ({
  fill: ink.fill ?? 'none',
  stroke: ink.stroke,
  'stroke-width': ink.width,
  'stroke-dasharray': ink.dash?.join(' '),
  'fill-opacity': ink.opacity,
  'stroke-opacity': ink.opacity,
});

const boxAttributes = ({ left, top, ...size }: Box): Attributes => ({ x: left, y: top, ...size });

/** Builds a document, and never markup from strings, so that names stay text. */
export function paintSvg(
  width: number,
  height: number,
  palette: Palette,
  paint: (painter: Painter) => void,
): string {
  const viewBox = `0 0 ${width} ${height}`;
  const root = element('svg', { width, height, viewBox, 'font-family': FONT_FAMILY });
  let parent = element('g', { 'stroke-linejoin': 'round' }, root);
  let clipCount = 0;
  paint({
    palette,
    ratio: 2,
    path(points, ink) {
      let d = '';
      eachPoint(points, (x, y, continues) => {
        d += `${continues ? 'L' : 'M'}${x.toFixed(2)} ${y.toFixed(2)}`;
      });
      element('path', { d, ...inkAttributes(ink) }, parent);
    },
    dots(points, radii, ink) {
      const group = element('g', inkAttributes(ink), parent);
      eachPoint(points, (x, y, _, index) => {
        const r = typeof radii === 'number' ? radii : radii[index];
        element('circle', { cx: x.toFixed(2), cy: y.toFixed(2), r }, group);
      });
    },
    text(text, x, y, { align = 'center', ...lettering } = {}) {
      const attributes = {
        transform: `translate(${x} ${y})${lettering.upright ? ' rotate(-90)' : ''}`,
        dy: '0.35em',
        fill: lettering.colour ?? palette.text,
        'font-size': lettering.size ?? FONT_SIZE,
        'font-weight': lettering.weight,
        'text-anchor': align === 'center' ? 'middle' : align,
      };
      element('text', attributes, parent).textContent = text;
    },
    image(source, box) {
      const href = source.toDataURL();
      element('image', { ...boxAttributes(box), href, preserveAspectRatio: 'none' }, parent);
    },
    clipped(box, draw) {
      const [outer, id] = [parent, `clip-${clipCount++}`];
      element('rect', boxAttributes(box), element('clipPath', { id }, outer));
      parent = element('g', { 'clip-path': `url(#${id})` }, outer);
      draw();
      parent = outer;
    },
  });
  return new XMLSerializer().serializeToString(root);
}
