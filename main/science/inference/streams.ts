/** Each use of a seed has a random stream of its own. Changing these changes every seeded result. */
export const STREAMS = {
  start: 1,
  scatter: 2,
  transition: 3,
  livePoints: 4,
  replacement: 5,
  resampling: 6,
  gaussian: 7,
} as const;
