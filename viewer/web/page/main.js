import { Camera } from "./camera.js";
import { bindPlayback, bindView } from "./controls.js";
import { find, write } from "./elements.js";
import { FieldView } from "./field.js";
import { Live } from "./live.js";
import { Panels } from "./panels.js";
import { poseOf } from "./poses.js";
import { Replay } from "./replay.js";
import { unpack } from "./unpack.js";

/** @import { Choices, Scenery } from "./types.js" */

const LONGEST_FRAME = 0.5; // s; a hidden tab gets no frames, and goes on where it was
const INPUT_EVENTS = ["input", "change", "click", "keydown", "pointermove", "wheel"];

/**
 * @param {string} base64
 * @param {URLSearchParams} settings
 */
async function openReplay(base64, settings) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const replay = new Replay(await unpack(bytes));
  const time = Number.parseFloat(settings.get("t") ?? "");
  if (Number.isFinite(time)) replay.seek(time);
  else replay.isPlaying = !matchMedia("(prefers-reduced-motion)").matches;
  bindPlayback(replay);
  return replay;
}

/** @param {URLSearchParams} settings */
function openLive(settings) {
  const live = new Live(settings.get("token") ?? "");
  const drawings = find("drawings", HTMLInputElement);
  drawings.addEventListener("change", () => live.wantDrawings(drawings.checked));
  document.body.classList.add("is-live");
  return live;
}

/** Shows one run, and paints only when something has changed. */
class Viewer {
  #source;
  #canvas = find("field", HTMLCanvasElement);
  #camera = new Camera();
  #field = new FieldView(this.#canvas, this.#camera);
  #choices;
  #panels;
  /** @type {Scenery | null} */
  #scenery = null;
  #isStale = true;
  #lastFrame = performance.now();

  /** @param {Replay | Live} source */
  constructor(source) {
    const replay = source instanceof Replay ? source : null;
    this.#source = source;
    /** @type {Choices} */
    this.#choices = {
      trails: true,
      names: false,
      drawings: replay !== null,
      hiddenLayers: new Set(),
      followed: null,
    };
    this.#panels = new Panels(this.#choices, replay);
    bindView(this.#camera, this.#choices);

    const invalidate = () => {
      this.#isStale = true;
    };
    for (const type of INPUT_EVENTS) document.addEventListener(type, invalidate);
    new ResizeObserver(invalidate).observe(this.#canvas);
  }

  /** @param {number} now ms */
  animate(now) {
    const seconds = Math.min(LONGEST_FRAME, Math.max(0, now - this.#lastFrame) / 1000);
    this.#lastFrame = now;
    if (this.#source.advance(seconds) || this.#isStale) this.#show();
    this.#isStale = false;
    requestAnimationFrame((next) => this.animate(next));
  }

  #show() {
    const { scenery, events, notice } = this.#source;
    const moment = this.#source.moment();
    write("notice", notice);
    if (!scenery || !moment) return;

    const camera = this.#camera;
    if (scenery !== this.#scenery) {
      this.#scenery = scenery;
      this.#panels.beginRun(scenery);
      camera.frame(scenery.bounds);
    }
    this.#panels.show(moment, events);

    camera.width = this.#canvas.clientWidth;
    camera.height = this.#canvas.clientHeight;
    const { followed } = this.#choices;
    const pose = followed === null ? null : poseOf(moment, followed);
    if (pose) [camera.x, camera.y] = [pose.x, pose.y];
    this.#field.paint(scenery, moment, this.#choices);
  }
}

try {
  // What follows "#" in the address is never sent with a request for the page.
  const settings = new URLSearchParams(location.hash.slice(1));
  const packed = find("replay", HTMLScriptElement).textContent;
  const source = packed ? await openReplay(packed, settings) : openLive(settings);
  new Viewer(source).animate(performance.now());
} catch (error) {
  write("notice", `This page cannot be shown: ${error}`);
  throw error;
}
