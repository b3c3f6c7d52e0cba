// Λₘ(s) = Jₘ(z) / zᵐ with s = z², which is smooth at zero. Two identities need no division:
//   Λₘ(s + δ) = Σ (−δ/2)ᵏ Λₘ₊ₖ(s) / k!   and   Λₘ₋₁ = 2m Λₘ − s Λₘ₊₁.
// The first gives the two highest orders from a table, and the second, which is stable, the rest.

const NODES_PER_UNIT = 8;
const TABLE_END = 64;
/** With z within 1/16 of a node, the next term is 6e-15. */
const TERMS = 8;

/** Λ₀ … Λ_highest by Miller's recurrence, scaled by 1 = J₀ + 2 (J₂ + J₄ + …). */
function millerOrders(z: number, highest: number): Float64Array {
  const start = 2 * Math.ceil((Math.max(highest, z) + 40) / 2);
  const orders = new Float64Array(start + 2);
  orders[start] = 1e-250;
  let norm = 0;
  for (let order = start; order > 0; order--) {
    if (order % 2 === 0) norm = (norm + 2 * orders[order]) * z * z;
    orders[order - 1] = 2 * order * orders[order] - z * z * orders[order + 1];
  }
  const scale = 1 / (norm + orders[0]);
  return orders.map((value) => value * scale);
}

/** Hankel's expansion (Abramowitz and Stegun 9.2.5), for z beyond the table. */
function largeArgument(order: number, z: number): number {
  let [even, odd, term] = [1, 0, 1];
  for (let k = 1; k < 12; k += 2) {
    odd += term *= (4 * order * order - (2 * k - 1) ** 2) / (8 * k * z);
    even += term *= ((2 * k + 1) ** 2 - 4 * order * order) / (8 * (k + 1) * z);
  }
  const phase = z - (2 * order + 1) * (Math.PI / 4);
  return (even * Math.cos(phase) - odd * Math.sin(phase)) / Math.sqrt((Math.PI * z) / 2);
}

function recurUpwards(s: number, orders: Float64Array[], at: number): void {
  const z = Math.sqrt(s);
  orders[0][at] = largeArgument(0, z);
  orders[1][at] = largeArgument(1, z) / z;
  for (let order = 1; order + 1 < orders.length; order++) {
    orders[order + 1][at] = (2 * order * orders[order][at] - orders[order - 1][at]) / s;
  }
}

/** [node][term][order highest − 1, order highest]: the coefficients of δᵏ. */
function taylorTable(highest: number): Float64Array {
  const nodes = TABLE_END * NODES_PER_UNIT + 1;
  const table = new Float64Array(nodes * TERMS * 2);
  for (let node = 0; node < nodes; node++) {
    const orders = millerOrders(node / NODES_PER_UNIT, highest + TERMS);
    for (let term = 0, factor = 1; term < TERMS; term++, factor /= -2 * term) {
      table[2 * (node * TERMS + term)] = factor * orders[highest - 1 + term];
      table[2 * (node * TERMS + term) + 1] = factor * orders[highest + term];
    }
  }
  return table;
}

const tables = new Map<number, Float64Array>();

function highestTwo(
  table: Float64Array,
  s: Float64Array,
  lower: Float64Array,
  upper: Float64Array,
): boolean {
  let isAllInside = true;
  for (let at = 0; at < s.length; at++) {
    if (!(s[at] < TABLE_END ** 2)) {
      isAllInside = false;
      continue;
    }
    const node = (Math.sqrt(s[at]) * NODES_PER_UNIT + 0.5) | 0;
    const step = s[at] - (node * node) / NODES_PER_UNIT ** 2;
    const first = 2 * node * TERMS;
    let low = 0;
    let high = 0;
    for (let place = first + 2 * TERMS - 2; place >= first; place -= 2) {
      low = low * step + table[place];
      high = high * step + table[place + 1];
    }
    lower[at] = low;
    upper[at] = high;
  }
  return isAllInside;
}

/**
 * A function that fills `orders[m][i]` with Λₘ(squares[i]), for m from 0 to `highest`, which is
 * from 1 to 40.
 */
export function reducedBessel(
  highest: number,
): (squares: Float64Array, orders: Float64Array[]) => void {
  const table = tables.get(highest) ?? taylorTable(highest);
  tables.set(highest, table);
  return (s, orders) => {
    const isAllInside = highestTwo(table, s, orders[highest - 1], orders[highest]);
    for (let order = highest - 1; order > 0; order--) {
      const below = orders[order - 1];
      const own = orders[order];
      const above = orders[order + 1];
      for (let at = 0; at < s.length; at++) below[at] = 2 * order * own[at] - s[at] * above[at];
    }
    if (isAllInside) return;
    for (let at = 0; at < s.length; at++) {
      if (!(s[at] < TABLE_END ** 2)) recurUpwards(s[at], orders, at);
    }
  };
}
