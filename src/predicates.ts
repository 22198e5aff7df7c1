// The tests that options are declared with. Each also tells the compiler the value's type.

export type Accepts<Value> = (value: unknown) => value is Value;

export function isWithin(min: number, max: number): Accepts<number> {
  return (value): value is number =>
    typeof value === 'number' && Number.isFinite(value) && value >= min && value <= max;
}

export const isNumber: Accepts<number> = (value): value is number => Number.isFinite(value);
export const isText: Accepts<string> = (value) => typeof value === 'string';

export function isOneOf<const Value>(values: readonly Value[]): Accepts<Value> {
  return (value): value is Value => values.includes(value as Value);
}

/** Any object, whose parts are checked where it is used. */
export function isObject<Value>(): Accepts<Value> {
  return (value): value is Value => typeof value === 'object' && value !== null;
}

export function isListOf<Item>(item: Accepts<Item>, least = 0, most = Infinity): Accepts<Item[]> {
  return (value): value is Item[] =>
    Array.isArray(value) &&
    value.length >= least &&
    value.length <= most &&
    value.findIndex((one) => !item(one)) < 0;
}

export function isEither<A, B>(first: Accepts<A>, second: Accepts<B>): Accepts<A | B> {
  return (value): value is A | B => first(value) || second(value);
}

/** An object whose fields each pass their test. It may have further ones. */
export function hasFields<Value>(
  fields: { [Name in keyof Value]-?: (value: unknown) => boolean },
): Accepts<Value> {
  const names = Object.keys(fields) as (keyof Value)[];
  return (value): value is Value =>
    isObject<Value>()(value) && names.every((name) => fields[name](value[name]));
}
