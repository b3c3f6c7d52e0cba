import type { Lettering, Painter } from './painter.ts';

const LINE_HEIGHT = 13;
const LETTER_WIDTH = 6.2;

/** Writes labels that start at a point, leaving out any that would cover an earlier one. */
export function labeller(
  painter: Painter,
): (text: string, x: number, y: number, lettering?: Lettering) => void {
  const taken: { left: number; right: number; y: number }[] = [];
  return (text, left, y, lettering) => {
    const right = left + LETTER_WIDTH * text.length + 4;
    const isCovered = taken.some(
      (other) => left < other.right && right > other.left && Math.abs(y - other.y) < LINE_HEIGHT,
    );
    if (isCovered || !Number.isFinite(left + y)) return;
    taken.push({ left, right, y });
    painter.text(text, left, y, { align: 'start', halo: true, ...lettering });
  };
}
