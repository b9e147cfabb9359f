type Numbers = Float32Array | Uint32Array | Int32Array;

/** A list that grows outside the JavaScript heap, which a large mesh would overflow with no chance of a message. */
export class NumberList<T extends Numbers> {
  length = 0;
  private room: T;

  constructor(private readonly Type: new (length: number) => T) {
    this.room = new Type(256);
  }

  push(value: number): void {
    if (this.length === this.room.length) {
      const larger = new this.Type(2 * this.length);
      larger.set(this.room);
      this.room = larger;
    }
    this.room[this.length++] = value;
  }

  toArray(): T {
    return this.room.slice(0, this.length) as T;
  }
}
