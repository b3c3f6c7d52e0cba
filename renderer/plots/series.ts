export interface Series {
  name: string;
  values: ArrayLike<number>;
  /** Non-zero marks a value that is drawn apart, in the colour of flags. */
  flags?: ArrayLike<number>;
  /** Not joined by a line. */
  scattered?: boolean;
}
