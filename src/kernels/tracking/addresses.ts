/** The address of each of a workspace's arrays, by the same name. */
export function addressesOf<Name extends string>(
  arrays: Record<Name, ArrayBufferView>,
): Record<Name, number> {
  const entries = Object.entries<ArrayBufferView>(arrays);
  const addresses = Object.fromEntries(entries.map(([name, array]) => [name, array.byteOffset]));
  return addresses as Record<Name, number>;
}
