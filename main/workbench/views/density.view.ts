import { binsSchema, shade, shadedDataset, type Shading } from './sweeps/shading.ts';
import { pieceSchema, rowsOfPiece } from './sweeps/sweep.ts';
import { defineView } from './view.ts';

/** One measure against another, as counts to add to other pieces'. */
export default defineView({
  parameters: pieceSchema.extend({ x: binsSchema, y: binsSchema }),
  compute(piece, request): Shading {
    const dataset = shadedDataset(piece);
    return shade(dataset, rowsOfPiece(dataset.metadata, piece), piece, request);
  },
});
