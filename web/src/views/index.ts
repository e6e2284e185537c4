import type { ViewDefinition } from "../kit/view.ts";
import { check } from "./check/index.ts";
import { compare } from "./compare/index.ts";
import { convergence } from "./convergence/index.ts";
import { editor } from "./editor/index.ts";
import { share } from "./export/index.ts";
import { gallery } from "./gallery/index.ts";
import { guarantees } from "./guarantees/index.ts";
import { inspector } from "./inspector/index.ts";
import { map } from "./map/index.ts";
import { probes } from "./probes/index.ts";
import { profiles } from "./profiles/index.ts";
import { regimes } from "./regimes/index.ts";
import { totals } from "./totals/index.ts";
import { tube } from "./tube/index.ts";
import { waves } from "./waves/index.ts";
import { xt } from "./xt/index.ts";

/** Every view, in the order of its tab or its button. */
export const views: readonly ViewDefinition[] = [
  tube,
  map,
  // Tabs
  profiles,
  xt,
  probes,
  totals,
  waves,
  inspector,
  regimes,
  guarantees,
  convergence,
  check,
  // Side panels
  gallery,
  editor,
  compare,
  share,
];
