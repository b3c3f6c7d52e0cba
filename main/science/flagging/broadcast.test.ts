import { expect, test } from 'vitest';
import { allocateVotes, BROADCAST_DEFAULTS, broadcastVotes } from './broadcast.ts';
import { countFlags } from './plane.ts';

function votesWith(candidatesAt: (time: number, channel: number) => number) {
  const votes = allocateVotes(100, 100);
  votes.searched.fill(100);
  votes.candidates.set(
    votes.candidates.map((_, at) => candidatesAt(Math.floor(at / 100), at % 100)),
  );
  votes.seeds.set(votes.candidates);
  return votes;
}

const UNLIMITED = { ...BROADCAST_DEFAULTS, broadcastLimit: 1 };

test('a pixel is flagged above 10 %, a channel above 5 % and an integration above 25 %', () => {
  const pixels = broadcastVotes(
    votesWith((time, channel) => (time === 0 && channel < 2 ? 10 + channel : 0)),
    UNLIMITED,
  );
  expect([...pixels.flags.subarray(0, 3)]).toEqual([0, 1, 0]);
  const channels = broadcastVotes(
    votesWith((time, channel) => (time < channel && channel < 7 ? 100 : 0)),
    UNLIMITED,
  );
  expect(channels.wholeChannels).toEqual([6]);
  const times = broadcastVotes(
    votesWith((time, channel) => (time < 2 && channel < 25 + time ? 100 : 0)),
    UNLIMITED,
  );
  expect(times.wholeTimes).toEqual([1]);
});

test('the limit spares a wide band that was occupied briefly, and takes a busy channel', () => {
  const votes = votesWith((time, channel) =>
    channel === 90 ? 100 * Number(time >= 30) : 100 * Number(channel < 20 && time < 10),
  );
  const result = broadcastVotes(votes, BROADCAST_DEFAULTS);
  expect(result.wholeChannels).toEqual([90]);
  expect(result.sparedChannels).toHaveLength(20);
  expect(countFlags(result.flags)).toBe(300);
});
