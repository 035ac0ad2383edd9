// A list of numbers that grows, outside the heap, so that millions of them fit in little memory.

export class NumberList {
  length = 0;
  private cells = new Float64Array(1024);

  push(value: number): void {
    if (this.length === this.cells.length) {
      const longer = new Float64Array(2 * this.length);
      longer.set(this.cells);
      this.cells = longer;
    }
    this.cells[this.length++] = value;
  }

  get values(): Float64Array {
    return this.cells.subarray(0, this.length);
  }
}
