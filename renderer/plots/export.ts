import { blankCanvas } from './canvas.ts';
import { canvasPainter } from './canvas-painter.ts';
import { csvLines, type Table } from './csv.ts';
import { corners, type Painter } from './painter.ts';
import { paletteOf } from './palette.ts';
import { paintSvg } from './svg-painter.ts';

/** A picture that can be drawn again for export. */
export interface Figure {
  title: string;
  width: number;
  height: number;
  /** Draws it `top` pixels down the page. */
  paint(painter: Painter, top: number): void;
}

const TITLE_HEIGHT = 26;
const PNG_RATIO = 3;
const DOWNLOAD_MS = 60_000;

function download(title: string, extension: string, content: Blob): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  link.download = `${title.replace(/[^\p{L}\p{N}.]+/gu, '-').toLowerCase()}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}

/** Exports are titled and on white, for print, whatever the theme. */
function paintPage(painter: Painter, { title, width, height, paint }: Figure): void {
  const page = { left: 0, top: 0, width, height: height + TITLE_HEIGHT };
  painter.path(corners(page), { fill: painter.palette.surface });
  painter.text(title, width / 2, 15, { size: 12, weight: 600 });
  paint({ ...painter, isForPrint: true }, TITLE_HEIGHT);
}

export function exportPng(figure: Figure): void {
  const context = blankCanvas(figure.width * PNG_RATIO, (figure.height + TITLE_HEIGHT) * PNG_RATIO);
  paintPage(canvasPainter(context, paletteOf('light'), PNG_RATIO), figure);
  context.canvas.toBlob((png) => png && download(figure.title, 'png', png));
}

export function exportSvg(figure: Figure): void {
  const svg = paintSvg(figure.width, figure.height + TITLE_HEIGHT, paletteOf('light'), (painter) =>
    paintPage(painter, figure),
  );
  download(figure.title, 'svg', new Blob([svg], { type: 'image/svg+xml' }));
}

export function exportCsv(title: string, table: Table): void {
  download(title, 'csv', new Blob(csvLines(table), { type: 'text/csv' }));
}
