import { messageOf } from "../engine/messages.ts";
import type { Run } from "../session/run.ts";

/**
 * Asks a run about the step on screen, one question at a time. While the run plays the answer may be a frame behind,
 * and carries its own time. An answer about another run or subject is never shown.
 */
export class RunQuery<T> {
  private latest: { run: Run; subject: unknown; frame: unknown; answer?: T; failure?: string } | undefined;
  private busy = false;

  constructor(private readonly update: () => void) {}

  read(run: Run, subject: unknown, ask: () => Promise<T>): { answer?: T; failure?: string } {
    const { frame } = run;
    const known = this.latest?.run === run && this.latest.subject === subject ? this.latest : undefined;
    if (frame && known?.frame !== frame && !this.busy) {
      this.busy = true;
      void ask()
        .then(
          (answer) => ({ answer }),
          (error: unknown) => ({ failure: messageOf(error) }),
        )
        .then((outcome) => {
          this.latest = { run, subject, frame, ...outcome };
          this.busy = false;
          this.update();
        });
    }
    return known ?? { failure: frame ? undefined : run.failure };
  }
}
