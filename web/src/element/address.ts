import { linkLimit, toFragment, type Settings } from "../session/link.ts";
import type { Session } from "../session/session.ts";

/** Safari refuses more than a hundred changes of the address in ten seconds. */
const leastMilliseconds = 150;

/** Keeps the page's address equal to what is shown, so that reloading or bookmarking loses nothing. */
export function followInAddress(session: Session, settings: () => Promise<Settings>, signal: AbortSignal): void {
  const fragment = async () => {
    // The time of a moving picture is out of date as soon as it is written.
    const all = await settings();
    if (session.playback.playing) delete all.time;
    return toFragment(all);
  };
  // The address stays as it was given until something changes.
  let written = fragment();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let address = location.href;
  const write = async () => {
    timer = undefined;
    const [before, now] = [await written, await fragment()];
    // An address that someone else has changed is about to be loaded.
    if (signal.aborted || now === before || now.length > linkLimit.characters || location.href !== address) return;
    written = Promise.resolve(now);
    try {
      history.replaceState(history.state, "", `${location.href.split("#")[0]}#${now}`);
      address = location.href;
    } catch {
      // A sandboxed frame may not change its address, and nobody sees it there.
    }
  };
  let pace = "";
  session.subscribe((change) => {
    const { playing, loop, speed } = session.playback;
    const before = pace;
    pace = String([playing, loop, speed]);
    const onlyMoves = playing && pace === before && (change === "frame" || change === "playback");
    if (!onlyMoves && change !== "progress") timer ??= setTimeout(write, leastMilliseconds);
  });
}
