// The page's elements, its one message line, and downloads.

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

/** Shows a message, or with none clears the last. A library message has options in backticks. */
export function say(message = '', kind: 'note' | 'error' = 'note'): void {
  find('#message').textContent = message.replaceAll('`', '');
  find('#notice').dataset.kind = message ? kind : '';
}

export function download(name: string, file: Blob): void {
  const href = URL.createObjectURL(file);
  create('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Calls back with where a pointer is, in fractions of the element, for as long as it is down. */
export function onDrag(
  element: HTMLElement,
  follow: (x: number, y: number, first: boolean) => void,
): void {
  const report = (event: PointerEvent, first: boolean): void => {
    const { left, top, width, height } = element.getBoundingClientRect();
    const within = (fraction: number): number => Math.min(1, Math.max(0, fraction));
    follow(within((event.clientX - left) / width), within((event.clientY - top) / height), first);
  };
  element.onpointerdown = (event) => {
    element.setPointerCapture(event.pointerId);
    report(event, true);
  };
  element.onpointermove = (event) => {
    if (element.hasPointerCapture(event.pointerId)) report(event, false);
  };
}
