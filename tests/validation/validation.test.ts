import { expect, test } from "vitest";
import { BODY_CASES } from "./bodies.ts";
import { BOILING_CASES } from "./boiling.ts";
import { CASES } from "./cases.ts";
import { PLANE_CASES } from "./plane.ts";
import { SPACE_CASES } from "./space.ts";

test.for(Object.entries({ ...CASES, ...BOILING_CASES, ...PLANE_CASES, ...BODY_CASES, ...SPACE_CASES }))(
  "%s stays within its bounds",
  { timeout: 600_000 },
  ([, run]) => {
    const { rows } = run();
    expect(rows.length).toBeGreaterThan(0);
    for (const row of rows) {
      const { quantity, found } = row;
      if ("above" in row) expect.soft(found, quantity).toBeGreaterThan(row.above);
      else if ("below" in row) expect.soft(found, quantity).toBeLessThan(row.below);
      else if ("margin" in row) expect.soft(Math.abs(found - row.known), quantity).toBeLessThan(row.margin);
      else
        expect.soft(Math.abs(found / row.known - 1), `${quantity}: ${found} for ${row.known}`).toBeLessThan(row.within);
    }
  },
);
