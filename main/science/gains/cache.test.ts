import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cachingTimes } from './cache.ts';
import type { GainRequest } from './dataset.ts';
import { noiseGains } from './testing/gains.ts';

const gains = noiseGains({ timeCount: 6, channelCount: 2, hasTotalQuality: true });

test('any requests give what the source does, however little is kept', () => {
  const indices = (count: number) =>
    fc.array(fc.nat(count - 1), { maxLength: 3 }).map((list) => Int32Array.from(list));
  const anyRequest = fc.record({ antennas: indices(4), times: indices(6) });
  fc.assert(
    fc.property(fc.array(anyRequest), fc.nat(120), (requests, most) => {
      const read = cachingTimes(gains, most);
      for (const request of requests) expect(read(request)).toEqual(gains.read(request));
    }),
  );
});

test('times asked for one by one are read a run at a time', () => {
  const asked: number[][] = [];
  const read = (request?: GainRequest) => (
    asked.push([...(request?.times ?? [])]),
    gains.read(request)
  );
  const cached = cachingTimes({ ...gains, read }, 64);
  for (let time = 0; time < 6; time++) cached({ times: Int32Array.of(time) });
  expect(asked).toEqual([
    [0, 1, 2, 3],
    [4, 5],
  ]);
});
