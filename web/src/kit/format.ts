const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** 10⁻³ for -3. */
export function powerOfTen(exponent: number): string {
  const digits = String(Math.abs(exponent)).replace(/\d/g, (digit) => superscripts.charAt(Number(digit)));
  return `10${exponent < 0 ? "⁻" : ""}${digits}`;
}

/** A number for people: `digits` significant figures at most, a true minus sign, 1.2e−7 where that is shorter. */
export function formatNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value)) return "–";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential();
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** 20,000, with the same separators in every locale, as the text around it is English. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function durationText(seconds: number): string {
  const [size, unit] = seconds < 90 ? [seconds, "s"] : seconds < 5400 ? [seconds / 60, "min"] : [seconds / 3600, "h"];
  const step = size < 12 ? 1 : size < 50 ? 5 : 10;
  return `about ${step * Math.max(1, Math.round(size / step))} ${unit}`;
}
