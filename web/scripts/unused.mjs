// Tree shaking keeps every method of a class that is used, and every branch of a function. These lists name the
// functions and classes of two libraries that bnlab has no use for. Check them when either library is upgraded.
import { parseSync, Visitor } from "vite";
import { packageFolder } from "./notices.mjs";

const names = (text) => text.trim().split(/\s+/);

/**
 * `unreached` are never called, and throw if they are. `idle` are called, but have nothing to do for bnlab. A library
 * that is `trusted` gets the same few arguments from bnlab every time, and loses its checks of their types.
 */
const UNUSED = {
  // A film has one track of H.264, VP9 or VP8, taken from a canvas as it is, and is written in one piece with no tags.
  mediabunny: {
    unreached: names(`
      addAudioTrack addEncodedAudioPacket getAudioTrackData audioSpecificTrackInfo getAudioPreRollDuration
      soundSampleDescription audioCodecToBoxName parsePcmCodec padWithSilence writePendingEac3Packets _toAudioBitrate
      addSubtitleTrack addSubtitleCue getSubtitleTrackData subtitleSampleDescription processWebVTTCues
      extractHevcDecoderConfigurationRecord serializeHevcDecoderConfigurationRecord
      extractAv1CodecInfoFromPacket iterateAv1PacketObus generateAv1CodecConfigurationFromCodecString
      ColorAlphaSplitter padFrameRate getPlaneConfigs createDefaultPlaneLayout
      VideoSample.transform VideoSample.copyTo VideoSample.allocationSize VideoSample.draw VideoSample.drawWithFit
      VideoSample._drawWithFitAndMipmapping VideoSample._unmapSourceRegion VideoSample.toCanvasImageSource
      finalizeFragment forceFragmentFinalization sidx createFastStartReserveMdat computeSampleTableSizeUpperBound
      VideoSample.clone toEncodedAudioChunk alphaToEncodedVideoChunk getMimeType mfra canBePairedWith pairWith
      setMetadataTags metaMdta addQuickTimeMetadataTagBoxes`),
    idle: names(`
      metaMdir maybeCreateTags maybeCreateAttachments
      validateVideoEncodingConfig validateVideoEncodingAdditionalOptions validateBaseTrackMetadata`),
    trusted: true,
  },
  // A chart has two linear axes with ticks of our own, and no datasets, events or animation.
  "chart.js": {
    unreached: names(`
      LogarithmicScale RadialLinearScale TimeScale TimeSeriesScale autoSkip
      DatasetController Chart._updateDataset Chart._drawDataset Chart._updateVisibility
      Chart.bindResponsiveEvents Chart._eventHandler Chart._handleEvent Chart._getActiveElements
      Chart.getElementsAtEventForMode Chart.setActiveElements Chart.updateHoverStyle Chart._updateHoverStyles
      createAttachObserver createDetachObserver createResizeObserver createProxyAndListen _tickSize
      Chart._deactivateDatasetElements getHoverColor Animation Animations Animator._update`),
    idle: names("Chart._deactivateHidden Chart._updateHiddenIndices"),
  },
};

/** The functions, classes and methods of a module. A method goes by its own name, and by that with its class's. */
function definitionsIn(id, code) {
  const found = [];
  const add = (node, ...known) => found.push({ node, known });
  new Visitor({
    FunctionDeclaration: (node) => add(node, node.id?.name),
    VariableDeclarator({ id, init }) {
      if (init?.type.endsWith("FunctionExpression")) add(init, id.name);
    },
    ClassDeclaration(node) {
      add(node, node.id?.name);
      for (const { type, key, value } of node.body.body) {
        if (type === "MethodDefinition") add(value, key.name, `${node.id?.name}.${key.name}`);
      }
    },
  }).visit(parseSync(id, code).program);
  return found;
}

const throwsTypeError = (node) =>
  node.type === "BlockStatement"
    ? node.body.length === 1 && throwsTypeError(node.body[0])
    : node.type === "ThrowStatement" && node.argument.callee?.name === "TypeError";

/** The statements `if (...) throw new TypeError(...)` of a module. */
function typeChecksIn(id, code) {
  const found = [];
  new Visitor({
    IfStatement: (node) => void (!node.alternate && throwsTypeError(node.consequent) && found.push(node)),
  }).visit(parseSync(id, code).program);
  return found;
}

/** Each cut puts its `text` in place of the code from `start` to `end`. */
const withCuts = (code, cuts) =>
  cuts
    .toSorted((a, b) => b.start - a.start)
    .reduce((result, { start, end, text }) => result.slice(0, start) + text + result.slice(end), code);

function emptyBody(node, name, isIdle) {
  if (isIdle) return "{}";
  const failure = `{ throw new Error("${name} is left out of bn-lab.js"); }`;
  return node.type === "ClassDeclaration" ? `{ constructor() ${failure} }` : failure;
}

/** A plug-in for Vite. It empties what the lists name, and tree shaking then drops what only that needed. */
export function withoutUnused() {
  const unmatched = new Map();
  return {
    name: "bnlab-without-unused",
    transform(code, id) {
      const lists = UNUSED[packageFolder(id)?.split("/").at(-1)];
      if (!lists) return null;
      const listed = [...lists.unreached, ...lists.idle];
      if (!unmatched.has(lists)) unmatched.set(lists, new Set(listed));
      const cuts = definitionsIn(id, code).flatMap(({ node, known }) => {
        const name = known.find((name) => listed.includes(name));
        unmatched.get(lists).delete(name);
        return name ? [{ ...node.body, text: emptyBody(node, name, lists.idle.includes(name)) }] : [];
      });
      const emptied = withCuts(code, cuts);
      const checks = lists.trusted && emptied.includes("new TypeError") ? typeChecksIn(id, emptied) : [];
      return withCuts(
        emptied,
        checks.map(({ start, end }) => ({ start, end, text: ";" })),
      );
    },
    buildEnd() {
      const missing = [...unmatched.values()].flatMap((set) => [...set]);
      if (missing.length > 0)
        throw new Error(`unused.mjs lists what the libraries do not define: ${missing.join(", ")}`);
    },
  };
}
