// Complex 2×2 matrices, packed eight numbers to each: by rows, real and imaginary interleaved.
// The gradient of a real function by a complex number z is held as ∂/∂Re z + i ∂/∂Im z, so that
// C = AB pulls back to Ā = C̄ Bᴴ and B̄ = Aᴴ C̄.

export const IDENTITY = [1, 0, 0, 0, 0, 0, 1, 0];

type AddProduct = (
  a: Float64Array,
  aAt: number,
  b: Float64Array,
  bAt: number,
  out: Float64Array,
  outAt: number,
) => void;

function productAdder(isAdjointA: boolean, isAdjointB: boolean): AddProduct {
  const [aRow, aColumn, aSign] = isAdjointA ? [2, 4, -1] : [4, 2, 1];
  const [bRow, bColumn, bSign] = isAdjointB ? [2, 4, -1] : [4, 2, 1];
  return (a, aAt, b, bAt, out, outAt) => {
    for (let entry = 0; entry < 4; entry++) {
      for (let inner = 0; inner < 2; inner++) {
        const i = aAt + (entry >> 1) * aRow + inner * aColumn;
        const j = bAt + inner * bRow + (entry & 1) * bColumn;
        out[outAt + 2 * entry] += a[i] * b[j] - aSign * bSign * a[i + 1] * b[j + 1];
        out[outAt + 2 * entry + 1] += bSign * a[i] * b[j + 1] + aSign * a[i + 1] * b[j];
      }
    }
  };
}

/** out += A B */
export const addProduct = productAdder(false, false);
/** out += Aᴴ B */
export const addAdjointTimes = productAdder(true, false);
/** out += A Bᴴ */
export const addTimesAdjoint = productAdder(false, true);
