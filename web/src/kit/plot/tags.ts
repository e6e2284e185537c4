/** The few letters that name a curve at its right end, on screen and in an exported figure. */

export interface Tag {
  text: string;
  /** In pixels, downwards. */
  y: number;
  colour: string;
}

/** In the order of their curves, a `line` apart at least, and else as near to them as `top` and `bottom` let. */
export function stacked(tags: readonly Tag[], top: number, bottom: number, line: number): Tag[] {
  const stack = tags.map((tag) => ({ ...tag })).sort((a, b) => a.y - b.y);
  let above = top - line / 2;
  for (const tag of stack) tag.y = above = Math.max(tag.y, above + line);
  let below = bottom + line / 2;
  for (const tag of stack.toReversed()) tag.y = below = Math.min(tag.y, below - line);
  return stack;
}
