// Playing, touch, a link and a film, in Firefox and in WebKit.
import { BufferSource, Input, MP4 } from "mediabunny";
import { firefoxPath, webKitPath } from "../find-browser.ts";
import { firefox, webKit } from "./drivers.ts";
import { colouredPixels, expect, expectTestOne, plainSnapshot, skipOutsideCi, test } from "./support.ts";

const CHART = ".view-profiles .plot-box";

/** Runs in the page: presses a button of Share, and gives the file that it sends, in base64. */
async function fileSent(lab, label) {
  const address = await new Promise((resolve, reject) => {
    HTMLAnchorElement.prototype.click = function () {
      resolve(this.href);
    };
    const share = lab.shadowRoot.querySelector(".view-export");
    const alert = () => share.querySelector('[role="alert"]')?.textContent;
    new MutationObserver(() => alert() && reject(new Error(alert()))).observe(share, {
      childList: true,
      subtree: true,
    });
    [...share.querySelectorAll("button")].find((button) => button.textContent.trim() === label).click();
  });
  return new Uint8Array(await (await fetch(address)).arrayBuffer()).toBase64();
}

for (const [name, start, path] of [
  ["Firefox", firefox, firefoxPath],
  ["WebKit", webKit, webKitPath],
]) {
  test.describe(name, () => {
    let browser;
    skipOutsideCi(!path, `${name} is not installed`);
    test.beforeAll(async () => (browser = await start()));
    test.afterAll(() => browser?.close());

    const expectState = (state) => expect.poll(() => browser.run((lab) => lab.dataset.state)).toBe(state);
    const read = (selector, key) =>
      browser.run((lab, selector, key) => lab.shadowRoot.querySelector(selector)?.[key] ?? null, selector, key);

    /** Drags along the middle of a part of the element, through the given shares of its width. */
    async function drag(pointer, selector, ...shares) {
      await expect.poll(() => read(selector, "offsetWidth")).toBeGreaterThan(0);
      const { x, y, width, height } = await browser.run(
        (lab, selector) => lab.shadowRoot.querySelector(selector).getBoundingClientRect().toJSON(),
        selector,
      );
      await browser.drag(
        pointer,
        shares.map((share) => [x + share * width, y + height / 2].map(Math.round)),
      );
    }
    const press = (pointer, selector) => drag(pointer, selector, 0.5);

    test("a run plays to its end, and a drag zooms and selects no text", async ({ host }) => {
      await browser.open(`${(await host()).url}embed.html#problem=chs-1&cells=200&speed=max&views=profiles`);
      await press("mouse", "button.primary");
      await expectState("done");
      expectTestOne(await browser.run(plainSnapshot));
      const drawn = `(lab) => (${colouredPixels})(lab.shadowRoot.querySelector("${CHART} canvas"))`;
      await expect.poll(() => browser.run(drawn)).toBeGreaterThan(50);

      await drag("mouse", CHART, 0.4, 0.5, 0.7);
      const left = (lab) => lab.shadowRoot.querySelector("figure.plot").figure.x.min;
      await expect.poll(() => browser.run(left)).toBeGreaterThan(-0.5);
      expect(await browser.run(() => getSelection().toString())).toBe("");
    });

    test("a finger plays a run and reads its chart", async ({ host }) => {
      await browser.open(`${(await host()).url}embed.html#problem=chs-1&speed=max&views=profiles&fields=alpha1`);
      await browser.run((lab) => lab.addEventListener("pointerdown", (event) => (lab.pointer = event.pointerType)));
      await press("touch", "button.primary");
      await expectState("done");
      expect(await browser.run((lab) => lab.pointer)).toBe("touch");
      // The fraction is 0.2 left of the contact and 0.7 right of it.
      await drag("touch", CHART, 0.2);
      await expect.poll(() => read(".plot-readout", "innerText")).toMatch(/\b0\.2\b/);
      await drag("touch", CHART, 0.2, 0.5, 0.9);
      await expect.poll(() => read(".plot-readout", "innerText")).toMatch(/\b0\.7\b/);
    });

    test("the link to a problem of one's own opens it at the same time", async ({ host }) => {
      await browser.open(`${(await host()).url}index.html#problem=chs-1&cells=200`);
      await expectState("ready");
      await browser.run(async (lab) => {
        lab.problem = { ...lab.problem, title: "Hérard’s α" };
        await lab.seek("end");
      });
      await press("mouse", '[data-opens="export"]');
      await expect.poll(() => read(".view-export textarea", "value")).toMatch(/time=end.*saved=/);
      await browser.open(await read(".view-export textarea", "value"));
      await expectState("done");
      expect(await read("h2", "textContent")).toBe("Hérard’s α");
      expectTestOne(await browser.run(plainSnapshot));
    });

    test("a film is an MP4 with every frame, and a header that strict players take", async ({ host }) => {
      await browser.open(`${(await host()).url}index.html#problem=sod&fields=rho,p`);
      await press("mouse", '[data-opens="export"]');
      await expect.poll(() => read('[aria-label="Frames"]', "length")).toBeGreaterThan(0);
      await browser.run((lab) => {
        const frames = Object.assign(lab.shadowRoot.querySelector('[aria-label="Frames"]'), { selectedIndex: 0 });
        frames.dispatchEvent(new Event("change"));
      });
      const file = Buffer.from(await browser.run(fileSent, "Video"), "base64");
      skipOutsideCi(!file.includes("avcC"), `${name} has no H.264 encoder`);
      const track = await new Input({ source: new BufferSource(file), formats: [MP4] }).getPrimaryVideoTrack();
      expect((await track.computePacketStats()).packetCount).toBe(25);
      expect(await track.computeDuration()).toBeCloseTo(1, 2);

      // ISO/IEC 14496-15: bytes 1 to 3 of the record repeat those that follow the type (7) of its parameter set, at 8.
      const record = [...(await track.getDecoderConfig()).description];
      const [type, profile, constraints] = record.slice(8);
      expect([type & 31, profile]).toEqual([7, record[1]]);
      // Constrained Baseline is profile 66 with the second flag.
      if (name === "WebKit") expect([profile, constraints & 64]).toEqual([66, 64]);
    });
  });
}
