/** Axes that hold still while a run plays. */
import { padded, type Range } from "./axes.ts";

export const union = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

/** Starts from what is expected. When a curve leaves it, it grows with room to spare; it never shrinks. */
export class SteadyRange {
  private axis: Range;

  /** Values within `noise` of zero are round-off. */
  constructor(
    private seen: Range,
    private readonly log: boolean,
    private readonly noise = 0,
  ) {
    this.axis = this.fit(0.07);
  }

  include(extent: Range, margin = 0.18): Range {
    const wasBlank = this.blank;
    this.seen = union(this.seen, extent);
    if (extent[0] < this.axis[0] || extent[1] > this.axis[1] || (wasBlank && !this.blank)) {
      this.axis = this.fit(wasBlank ? 0.07 : margin);
    }
    return this.axis;
  }

  /** Nothing seen so far gives a scale. */
  private get blank(): boolean {
    const [low, high] = this.seen;
    return !(low <= high) || Math.max(-low, high) <= this.noise;
  }

  private fit(margin: number): Range {
    return padded(this.blank && !this.log ? [0, 0] : this.seen, this.log, margin);
  }
}
