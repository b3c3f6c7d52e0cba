/** A fact without a value is left out. */
export type Fact = [label: string, value: string | undefined];
