/** Films, from a canvas that is drawn anew for each frame. Mediabunny drives the browser's video encoder; gifenc writes GIF. */
import { applyPalette, GIFEncoder, quantize } from "gifenc";
import {
  BufferTarget,
  CanvasSource,
  getFirstEncodableVideoCodec,
  Mp4OutputFormat,
  Output,
  Quality,
  WebMOutputFormat,
} from "mediabunny";

export const framesPerSecond = 25;

export interface Recorder {
  extension: string;
  /** Takes what the canvas shows now. */
  add(): Promise<void>;
  finish(): Promise<Blob>;
  /** Frees the encoder, whether or not the film was finished. */
  close(): void;
}

export function gifRecorder(context: CanvasRenderingContext2D): Recorder {
  const { canvas } = context;
  const gif = GIFEncoder();
  return {
    extension: "gif",
    async add() {
      const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
      const palette = quantize(data, 256);
      gif.writeFrame(applyPalette(data, palette), canvas.width, canvas.height, {
        palette,
        delay: 1000 / framesPerSecond,
      });
    },
    async finish() {
      gif.finish();
      return new Blob([gif.bytes()]);
    },
    close: () => undefined,
  };
}

/** H.264 plays in any slide program. A browser that cannot encode it has one of the others. */
export async function videoRecorder({ canvas }: CanvasRenderingContext2D): Promise<Recorder> {
  // WebKitGTK 2.50 crashes the page if it is asked for an encoder before anything has started its media library.
  document.createElement("video").canPlayType("video/mp4");
  const { width, height } = canvas;
  const quality = new Quality({ bitrate: 4 * width * height });
  const codec = await getFirstEncodableVideoCodec(["avc", "vp9", "vp8"], { width, height, quality });
  if (!codec)
    throw new Error("This browser offers no video encoder here; it does on a page served by https. A GIF needs none.");
  const format = codec === "avc" ? new Mp4OutputFormat({ fastStart: "in-memory" }) : new WebMOutputFormat();
  const output = new Output({ format, target: new BufferTarget() });
  const source = new CanvasSource(canvas, { codec, quality });
  output.addVideoTrack(source, { frameRate: framesPerSecond });
  await output.start();
  let count = 0;
  return {
    extension: format.fileExtension.slice(1),
    add: () => source.add(count++ / framesPerSecond, 1 / framesPerSecond),
    async finish() {
      await output.finalize();
      return new Blob([output.target.buffer as ArrayBuffer]);
    },
    close: () => output.state === "started" && void output.cancel(),
  };
}
