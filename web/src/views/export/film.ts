/** Takes the page through a run, instant by instant, and films the charts in front. It keeps no time with a clock. */
import type { Parcel } from "../../kit/files/delivery.ts";
import { gifRecorder, videoRecorder, type Recorder } from "../../kit/files/film.ts";
import { svgImage } from "../../kit/files/png.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import type { Session } from "../../session/session.ts";
import { sheetOf, stemOf } from "./files.ts";

export interface Shoot {
  kind: "video" | "gif";
  frames: number;
  titled: boolean;
  /** The charts in front, once they show the present instant. */
  figures(): Promise<Figure[]>;
  onProgress(share: number): void;
  signal: AbortSignal;
}

/** Pixels across. Encoders want even sizes. */
const widths = { video: 1360, gif: 850 };

const givenUp = (what: string) => new Error(`The film was given up, as ${what} changed while it was made.`);

/** What the charts are of, which must stay the same all through a film. */
const subjectOf = (figures: Figure[]): string => figures.map(({ title }) => title).join();

/** Gives the charts at any instant, and throws once they would belong to another film. */
function camera(session: Session, { figures, signal }: Shoot): (time: number) => Promise<Figure[]> {
  const { problem, runs, playback } = session;
  const cancelled = new Promise((resolve) => signal.addEventListener("abort", resolve));
  let subject: string | undefined;
  return async (time) => {
    playback.seek(time);
    await Promise.race([playback.settled(), cancelled]);
    const shown = await figures();
    if (session.problem !== problem) throw givenUp("the problem was");
    if (session.runs !== runs) throw givenUp("the runs were");
    if (session.time !== time) throw givenUp("the time was");
    if ((subject ??= subjectOf(shown)) !== subjectOf(shown)) throw givenUp("the charts were");
    return shown;
  };
}

/** From the start to the end time, where it leaves the page. If it is cancelled, the page returns to its time. */
export async function filmFile(session: Session, shoot: Shoot): Promise<Parcel> {
  const { playback, problem, time: before } = session;
  const context = document
    .createElement("canvas")
    .getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const { canvas } = context;
  const figuresAt = camera(session, shoot);
  const pictureAt = async (time: number) => svgImage(sheetOf(session, await figuresAt(time), shoot.titled).svg);
  let recorder: Recorder | undefined;
  playback.pause();
  try {
    // The end comes first, so that the axes have made room for all of the run.
    const last = await pictureAt(problem.endTime);
    const scale = Math.min(widths[shoot.kind] / last.width, 2048 / last.height);
    [canvas.width, canvas.height] = [last.width, last.height].map((size) => 2 * Math.ceil((size * scale) / 2));
    recorder = shoot.kind === "gif" ? gifRecorder(context) : await videoRecorder(context);
    for (let k = 0; k < shoot.frames; k++) {
      const image = await pictureAt(problem.endTime * (k / (shoot.frames - 1)));
      context.fillStyle = "white";
      context.fillRect(0, 0, canvas.width, canvas.height);
      context.drawImage(image, 0, 0, image.width * scale, image.height * scale);
      await recorder.add();
      shoot.onProgress((k + 1) / shoot.frames);
    }
    return { name: `${stemOf(session)}.${recorder.extension}`, content: await recorder.finish() };
  } catch (error) {
    if (shoot.signal.aborted) playback.seek(before);
    throw error;
  } finally {
    recorder?.close();
  }
}
