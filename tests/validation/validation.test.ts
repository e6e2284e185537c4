import { expect, test } from "vitest";
import { CASES } from "./cases.ts";
import { PLANE_CASES } from "./plane.ts";

test.for(Object.entries({ ...CASES, ...PLANE_CASES }))(
  "%s meets its exact or measured figures",
  { timeout: 600_000 },
  ([, run]) => {
    const judged = run().rows.filter(({ within, bound }) => within !== undefined || bound);
    expect(judged.length).toBeGreaterThan(0);
    for (const { quantity, known = NaN, found, within, bound } of judged) {
      if (bound === "above") expect.soft(found, quantity).toBeGreaterThan(known);
      else if (bound === "below") expect.soft(found, quantity).toBeLessThan(known);
      else expect.soft(Math.abs(found / known - 1), `${quantity}: ${found} for ${known}`).toBeLessThan(within!);
    }
  },
);
