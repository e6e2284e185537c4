// A sheet of small plots as SVG, two to a row.

const PANEL = { width: 430, height: 232, left: 52, right: 14, top: 28, bottom: 40 };
const COLUMNS = 2;
const HEADER = 66;

const STYLE = `text{font:12px system-ui,"Segoe UI",Helvetica,Arial,sans-serif;fill:#566172}
.title{font-size:16px;font-weight:600;fill:#18202b}.name{font-size:14px;font-weight:600;fill:#18202b}
.end{text-anchor:end}.middle{text-anchor:middle}path{fill:none;stroke-linejoin:round;stroke-linecap:round}
.grid{stroke:#e8ecf1}.frame{fill:none;stroke:#b9c1cc}`;

const round = (value) => Math.round(value * 10) / 10;
const superscript = (n) => [...String(n)].map((digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit])).join("");
const text = (x, y, content, kind = "") => `<text x="${round(x)}" y="${round(y)}" class="${kind}">${content}</text>`;

function linearTicks(low, high) {
  const power = 10 ** Math.floor(Math.log10((high - low) / 5));
  const step = [1, 2, 5, 10].map((k) => k * power).find((size) => (high - low) / size <= 6);
  const ticks = [];
  for (let i = Math.ceil(low / step - 1e-9); i * step <= high + 1e-9 * step; i++) {
    ticks.push([i * step, String(Number((i * step).toPrecision(10))).replace("-", "−")]);
  }
  return ticks;
}

function logTicks(low, high) {
  const ticks = [];
  for (let n = Math.floor(Math.log10(low)); 10 ** n <= high; n++) {
    ticks.push([10 ** n, `10${superscript(n)}`]);
    if (high / low < 300) ticks.push([3 * 10 ** n, `3·10${superscript(n)}`]);
  }
  return ticks.filter(([value]) => value >= low && value <= high);
}

/** An axis over `range` that spans the pixels `from` to `to`. */
function axis({ range: [low, high], log }, from, to) {
  const warp = log ? Math.log : (value) => value;
  return {
    at: (value) => from + ((to - from) * (warp(value) - warp(low))) / (warp(high) - warp(low)),
    ticks: (log ? logTicks : linearTicks)(low, high),
  };
}

/** Leaves out the points that lie on the line from the last one kept to the next. */
function thinned(points) {
  const kept = [];
  points.forEach(([x, y], i) => {
    const [a, b] = [kept.at(-1), points[i + 1]];
    if (!a || !b || Math.abs(a[1] + ((b[1] - a[1]) * (x - a[0])) / (b[0] - a[0]) - y) > 0.02) kept.push([x, y]);
  });
  return kept;
}

const pathData = (points) => `M${points.map(([x, y]) => `${round(x)} ${round(y)}`).join(" ")}`;

function stroke(points, { colour, width = 1.4, dash, marks, fill }) {
  if (fill) return `<polygon points="${pathData(points).slice(1)}" fill="${colour}" opacity=".25"/>`;
  const dashes = dash ? ` stroke-dasharray="${dash}"` : "";
  const line = `<path d="${pathData(thinned(points))}" stroke="${colour}" stroke-width="${width}"${dashes}/>`;
  const dots = points.map((point) => `${pathData([point])}h0`).join("");
  return marks ? `${line}<path d="${dots}" stroke="${colour}" stroke-width="5"/>` : line;
}

/** `plot` is { name, x: { range, log, label }, y: { range, log }, curves: [{ points, colour, ... }] }. */
function panel(plot, index) {
  const [left, right] = [PANEL.left, PANEL.width - PANEL.right];
  const [top, bottom] = [PANEL.top, PANEL.height - PANEL.bottom];
  const x = axis(plot.x, left, right);
  const y = axis(plot.y, bottom, top);
  const grid = [
    ...x.ticks.map(([value]) => `M${round(x.at(value))} ${top}V${bottom}`),
    ...y.ticks.map(([value]) => `M${left} ${round(y.at(value))}H${right}`),
  ];
  const toPixels = ([a, b]) => [x.at(a), y.at(b)];
  return [
    `<g transform="translate(${(index % COLUMNS) * PANEL.width} ${HEADER + Math.floor(index / COLUMNS) * PANEL.height})">`,
    text(left, top - 8, plot.name, "name"),
    `<path class="grid" d="${grid.join("")}"/>`,
    ...x.ticks.map(([value, label]) => text(x.at(value), bottom + 16, label, "middle")),
    ...y.ticks.map(([value, label]) => text(left - 6, y.at(value) + 4, label, "end")),
    text((left + right) / 2, bottom + 32, plot.x.label, "middle"),
    `<g clip-path="url(#frame)">`,
    ...plot.curves.map((curve) => stroke(curve.points.map(toPixels), curve)),
    `</g><use href="#box" class="frame"/></g>`,
  ].join("\n");
}

function legend(entries) {
  let x = PANEL.left;
  return entries.map((entry) => {
    const sample = [x, x + 26].map((at) => [at, 50]);
    const drawn = stroke(sample, { ...entry, marks: false }) + text(x + 32, 54, entry.label);
    x += 44 + 6.4 * entry.label.length;
    return drawn;
  });
}

export function sheet({ title, entries, plots }) {
  const width = COLUMNS * PANEL.width;
  const height = HEADER + Math.ceil(plots.length / COLUMNS) * PANEL.height + 4;
  const inner = `width="${PANEL.width - PANEL.left - PANEL.right}" height="${PANEL.height - PANEL.top - PANEL.bottom}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<title>${title}</title><style>${STYLE}</style>`,
    `<defs><rect id="box" x="${PANEL.left}" y="${PANEL.top}" ${inner}/>`,
    `<clipPath id="frame"><use href="#box"/></clipPath></defs>`,
    `<rect width="100%" height="100%" rx="8" fill="#fff"/>`,
    text(PANEL.left, 28, title, "title"),
    ...legend(entries),
    ...plots.map(panel),
    "</svg>\n",
  ].join("\n");
}
