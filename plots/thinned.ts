/** Keeps an evenly spaced sample of a sequence of any length: from `most / 2` to `most` items. */
export class Thinned<Item> {
  items: Item[] = [];
  private stride = 1;
  private seen = 0;

  constructor(private readonly most: number) {}

  add(item: Item): void {
    if (this.seen++ % this.stride !== 0) return;
    this.items.push(item);
    if (this.items.length <= this.most) return;
    this.items = this.items.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }
}
