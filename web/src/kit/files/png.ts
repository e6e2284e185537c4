/** Turns an SVG figure into a PNG that carries its resolution and a note. */

const HEADER_BYTES = 33; // the signature and the IHDR chunk

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

function chunk(type: string, data: Uint8Array): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(data.length + 12);
  const view = new DataView(bytes.buffer);
  view.setUint32(0, data.length);
  bytes.set(new TextEncoder().encode(type), 4);
  bytes.set(data, 8);
  view.setUint32(data.length + 8, crc32(bytes.subarray(4, -4)));
  return bytes;
}

/** Adds the dots per inch (pHYs) and a UTF-8 comment (iTXt) to a PNG file. */
export function annotatePng(png: Uint8Array<ArrayBuffer>, dpi: number, comment: string): Blob {
  const resolution = new DataView(new ArrayBuffer(9));
  for (const at of [0, 4]) resolution.setUint32(at, Math.round(dpi / 0.0254));
  resolution.setUint8(8, 1);
  const added = [
    chunk("pHYs", new Uint8Array(resolution.buffer)),
    chunk("iTXt", new TextEncoder().encode(`Comment\0\0\0\0\0${comment}`)),
  ];
  return new Blob([png.subarray(0, HEADER_BYTES), ...added, png.subarray(HEADER_BYTES)], { type: "image/png" });
}

export function svgAddress(svg: string): string {
  return `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
}

export async function svgImage(svg: string): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: svgAddress(svg) });
  await image.decode().catch(() => {
    throw new Error("The browser could not draw the figure. This page’s security policy may lack “img-src data:”.");
  });
  return image;
}

/** Draws the figure at its printed size; an SVG pixel is 1/96 inch. */
export async function svgToPng(svg: string, comment: string, dpi = 300): Promise<Blob> {
  const image = await svgImage(svg);
  const canvas = document.createElement("canvas");
  canvas.width = Math.round((image.width * dpi) / 96);
  canvas.height = Math.round((image.height * dpi) / 96);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((resolve) => {
    canvas.toBlob(resolve);
  });
  if (!blob) throw new Error("The browser could not draw the picture.");
  return annotatePng(new Uint8Array(await blob.arrayBuffer()), dpi, comment);
}
