// JSON that also carries typed arrays, between a test and its page.
const TYPES = { Float32Array, Float64Array };

export function pack(value) {
  return JSON.stringify(value, (_, part) => {
    if (!ArrayBuffer.isView(part)) return part;
    const bytes = new Uint8Array(part.buffer, part.byteOffset, part.byteLength);
    let binary = '';
    for (let at = 0; at < bytes.length; at += 8192) {
      binary += String.fromCharCode.apply(null, bytes.subarray(at, at + 8192));
    }
    return { typed: part.constructor.name, base64: btoa(binary) };
  });
}

export function unpack(text) {
  return JSON.parse(text, (_, part) => {
    if (!part?.typed) return part;
    const binary = atob(part.base64);
    const bytes = new Uint8Array(binary.length);
    for (let n = 0; n < bytes.length; n++) bytes[n] = binary.charCodeAt(n);
    return new TYPES[part.typed](bytes.buffer);
  });
}
