/** Sizes a canvas, which clears it. One that is off the page is kept in ordinary memory. */
export function blankCanvas(
  width: number,
  height: number,
  canvas = document.createElement('canvas'),
): CanvasRenderingContext2D {
  canvas.width = Math.max(1, Math.round(width));
  canvas.height = Math.max(1, Math.round(height));
  const context = canvas.getContext('2d', { willReadFrequently: !canvas.isConnected });
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  return context;
}
