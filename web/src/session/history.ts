/** Undo and redo over immutable values. */
export class History<T> {
  private past: T[] = [];
  private future: T[] = [];
  private gesture: string | undefined;

  constructor(
    public present: T,
    private readonly depth = 200,
  ) {}

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** Records a value. Values in a row with the same `gesture` (one drag, typing in one field) undo as one. */
  push(value: T, gesture?: string): void {
    if (gesture === undefined || gesture !== this.gesture) this.past = [...this.past, this.present].slice(-this.depth);
    this.present = value;
    this.future = [];
    this.gesture = gesture;
  }

  /** What has happened so far cannot be undone. */
  forget(): void {
    this.past = [];
    this.endGesture();
  }

  endGesture(): void {
    this.gesture = undefined;
  }

  undo(): T {
    return this.move(this.past, this.future);
  }

  redo(): T {
    return this.move(this.future, this.past);
  }

  private move(from: T[], to: T[]): T {
    this.endGesture();
    if (from.length > 0) {
      to.push(this.present);
      this.present = from.pop() as T;
    }
    return this.present;
  }
}
