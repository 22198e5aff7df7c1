// Writes SVG and HTML. Text and attribute values are always escaped; only children are markup.

export type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

/** Text that stays text. Control characters and broken pairs, which XML forbids, become U+FFFD. */
function escapeText(text: string): string {
  return text.replace(/[&<>"'\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, (mark) => ENTITIES[mark] ?? '\uFFFD');
}

/** A coordinate, to a tenth of a pixel. */
export function pixels(value: number): string {
  return String(Math.round(value * 10) / 10);
}

/** An element around children that are already markup. */
export function element(name: string, attributes: Attributes, ...children: string[]): string {
  let tag = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    tag += ` ${key}="${typeof value === 'number' ? pixels(value) : escapeText(value)}"`;
  }
  return `<${tag}>${children.join('')}</${name}>`;
}

export function textElement(name: string, attributes: Attributes, text: string): string {
  return element(name, attributes, escapeText(text));
}

export function dataUrl(type: string, bytes: Uint8Array): string {
  let binary = '';
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += String.fromCharCode(...bytes.subarray(at, at + 8192));
  }
  return `data:${type};base64,${btoa(binary)}`;
}

/** A generous guess at the width of sans-serif text, since nothing here can measure it. */
export function textWidth(text: string, fontSize = 12): number {
  let ems = 0;
  for (const letter of text) {
    if (/[ijlt.,:;'|!() ]/.test(letter)) ems += 0.3;
    else if (/[mwMW@%]/.test(letter) || letter > '\u2e7f') ems += 1;
    else ems += /[A-Z&]/.test(letter) ? 0.74 : 0.57;
  }
  return ems * fontSize;
}

/** The text, with its middle left out if it is wider than `width`. */
export function shortened(text: string, width: number, fontSize = 12): string {
  if (textWidth(text, fontSize) <= width) return text;
  const letters = Array.from(text);
  for (let half = Math.min(letters.length >> 1, Math.floor(width / fontSize) * 2); ; half--) {
    const short = `${letters.slice(0, half).join('')}…${letters.slice(letters.length - half).join('')}`;
    if (half === 0 || textWidth(short, fontSize) <= width) return short;
  }
}
