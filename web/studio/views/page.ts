// The page's elements, downloads, dragging and canvases.

/** An element that index.html is known to have. */
export function find<Found extends Element = HTMLElement>(
  selector: string,
  within: ParentNode = document,
): Found {
  return within.querySelector(selector) as Found;
}

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** One of the symbols in index.html. */
export function icon(name: string): SVGElement {
  const copy = find<SVGElement>('#undo svg').cloneNode(true) as SVGElement;
  find('use', copy).setAttribute('href', `#i-${name}`);
  return copy;
}

/** Leaves alone a text that has not changed, so that a selection stays and nothing is read out again. */
export function write(target: string | Element, text: string): void {
  const element = typeof target === 'string' ? find(target) : target;
  if (element.textContent !== text) element.textContent = text;
}

export function enable(selector: string, enabled: unknown): void {
  find<HTMLButtonElement>(selector).disabled = !enabled;
}

export function download(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  create('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Joins a group of radio buttons to a value, and gives the function that shows the value. */
export function radios<Value extends string>(
  name: string,
  choose: (value: Value) => void,
): (value: Value) => void {
  const all = [...document.querySelectorAll<HTMLInputElement>(`[name=${name}]`)];
  for (const radio of all) radio.onchange = () => choose(radio.value as Value);
  return (value) => {
    for (const radio of all) radio.checked = radio.value === value;
  };
}

/** In fractions of an element, from its bottom left. */
export interface Spot {
  x: number;
  y: number;
}

export function spotOf(element: Element, { clientX, clientY }: MouseEvent): Spot {
  const { left, bottom, width, height } = element.getBoundingClientRect();
  const within = (fraction: number): number => Math.min(1, Math.max(0, fraction));
  return { x: within((clientX - left) / width), y: within((bottom - clientY) / height) };
}

export interface Drag {
  move(spot: Spot): void;
  end?(): void;
}

export function onDrag(
  element: HTMLElement,
  begin: (spot: Spot, event: PointerEvent) => Drag,
): void {
  let drag: Drag | undefined;
  element.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || !event.isPrimary) return;
    element.setPointerCapture(event.pointerId);
    drag = begin(spotOf(element, event), event);
  });
  element.addEventListener('pointermove', (event) => {
    if (event.isPrimary) drag?.move(spotOf(element, event));
  });
  element.addEventListener('pointerup', () => drag?.end?.());
  element.addEventListener('lostpointercapture', () => {
    drag = undefined;
  });
}

export interface Surface {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
}

/** Clears a canvas, for drawing in CSS pixels. */
export function surfaceOf(canvas: HTMLCanvasElement): Surface {
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  const { clientWidth: width, clientHeight: height } = canvas;
  const [across, up] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== up) [canvas.width, canvas.height] = [across, up];
  pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  pen.clearRect(0, 0, width, height);
  pen.font = `11px ${getComputedStyle(canvas).fontFamily}`;
  pen.lineJoin = pen.lineCap = 'round';
  return { pen, width, height };
}

/** A function that has `paint` called before the next frame, once however often it is called. */
export function eachFrame(paint: () => void): () => void {
  let asked = false;
  return () => {
    if (asked) return;
    asked = true;
    requestAnimationFrame(() => {
      asked = false;
      paint();
    });
  };
}

export const NOTE_NAMES = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'];

/** Such as "C4", for a MIDI number. */
export function noteName(key: number): string {
  return `${NOTE_NAMES[((key % 12) + 12) % 12]}${Math.floor(key / 12) - 1}`;
}
