import fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeWithArrays } from './binary.ts';

function decode({ buffer }: Uint8Array) {
  const length = new DataView(buffer).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)), (_, item) => {
    if (item?.$number) return Number(item.$number);
    if (!item?.$array) return item;
    return new globalThis[item.$array as 'Uint8Array'](
      buffer,
      4 + length + item.offset,
      item.length,
    );
  });
}

test('typed arrays anywhere in a value, and numbers that JSON lacks, arrive as they were', () => {
  const array = fc.oneof(fc.uint8Array(), fc.int16Array(), fc.float32Array(), fc.float64Array());
  const value = fc.record({
    label: fc.string({ unit: 'grapheme' }),
    range: fc.array(fc.constantFrom(NaN, Infinity, -Infinity, 0.1)),
    layers: fc.array(fc.record({ values: array })),
  });
  fc.assert(
    fc.property(value, (sent) => void expect(decode(encodeWithArrays(sent))).toEqual(sent)),
  );
});

test('only the viewed part of a shared buffer is sent', () => {
  const whole = new Float32Array(new SharedArrayBuffer(4000)).map((_, index) => index);
  const encoded = encodeWithArrays(whole.subarray(5, 8));
  expect(decode(encoded)).toEqual(Float32Array.of(5, 6, 7));
  expect(encoded.length).toBeLessThan(100);
});
