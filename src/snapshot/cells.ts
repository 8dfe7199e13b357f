/** The medium of a snapshot: an array of 32-bit cells, and a table of the strings that they refer to. */

export interface Cells {
  readonly cells: Int32Array;
  readonly strings: readonly string[];
}

export class CellWriter {
  #cells = new Int32Array(1 << 16);
  /** Cell 0 holds 0, and so is the row of every empty list. */
  #length = 1;
  readonly #strings = new Map<string, number>();
  readonly #deferred: (() => boolean)[] = [];

  /** Gives the offset of a new row. */
  allocate(size: number): number {
    const row = this.#length;
    this.#length += size;
    if (this.#length > this.#cells.length) {
      const grown = new Int32Array(this.#length * 4);
      grown.set(this.#cells);
      this.#cells = grown;
    }
    return row;
  }

  set(offset: number, cell: number): void {
    this.#cells[offset] = cell;
  }

  intern(text: string): number {
    let index = this.#strings.get(text);
    if (index === undefined) {
      index = this.#strings.size;
      this.#strings.set(text, index);
    }
    return index;
  }

  /** `work` is called again and again by `finish`, until no such work has anything left to do. */
  defer(work: () => boolean): void {
    this.#deferred.push(work);
  }

  finish(): Cells {
    for (let isBusy = true; isBusy; ) {
      isBusy = false;
      for (const work of this.#deferred) isBusy = work() || isBusy;
    }
    return { cells: this.#cells.subarray(0, this.#length), strings: [...this.#strings.keys()] };
  }
}
