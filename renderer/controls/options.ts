export interface Option<Value> {
  value: Value;
  label: string;
}

/** Options that are their own labels. */
export function optionsOf<Value extends string | number>(values: Value[]): Option<Value>[] {
  return values.map((value) => ({ value, label: String(value) }));
}

export interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: Option<Value>[];
  onchange: (value: Value) => void;
}
