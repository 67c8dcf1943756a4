import { find } from "./elements.js";

/** @import { Camera } from "./camera.js" */
/** @import { Replay } from "./replay.js" */
/** @import { Choices } from "./types.js" */

const ZOOM_STEP = 1.5;
const WHEEL_ZOOM = 0.002; // the zoom's logarithm for each pixel that the wheel scrolls
const LINE_HEIGHT = 30; // pixels, for a wheel that scrolls by lines

/**
 * Makes keys do things, except where the focused control has its own use for them.
 * @param {Record<string, (event: KeyboardEvent) => void>} actions
 */
function bindKeys(actions) {
  document.addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, key)) return;
    if (target instanceof HTMLSelectElement) return;
    if (key === " " && target instanceof Element && target.matches("button, [type=checkbox]")) {
      return;
    }
    event.preventDefault();
    actions[key](event);
  });
}

/**
 * One pointer drags the field, and two also pinch it.
 * @param {HTMLCanvasElement} canvas
 * @param {Camera} camera
 * @param {Choices} choices
 */
function bindPointers(canvas, camera, choices) {
  /** @type {Map<number, { x: number, y: number }>} */
  const pointers = new Map();
  canvas.onpointerdown = ({ pointerId, offsetX, offsetY }) => {
    canvas.setPointerCapture(pointerId);
    pointers.set(pointerId, { x: offsetX, y: offsetY });
  };
  canvas.onpointerup = canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId);
    if (!last) return;
    const other = [...pointers.values()].find((pointer) => pointer !== last);
    pointers.set(pointerId, { x, y });
    if (other) {
      const before = Math.hypot(last.x - other.x, last.y - other.y);
      const after = Math.hypot(x - other.x, y - other.y);
      if (before > 0 && after > 0) camera.zoomBy(after / before, other.x, other.y);
    } else {
      choices.followed = null;
      camera.pan(x - last.x, y - last.y);
    }
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : LINE_HEIGHT);
    camera.zoomBy(Math.exp(-WHEEL_ZOOM * pixels), event.offsetX, event.offsetY);
  };
}

/**
 * The controls for what is in view.
 * @param {Camera} camera
 * @param {Choices} choices
 */
export function bindView(camera, choices) {
  const zoomIn = () => camera.zoomBy(ZOOM_STEP);
  const zoomOut = () => camera.zoomBy(1 / ZOOM_STEP);
  const showAll = () => {
    choices.followed = null;
    camera.showAll();
  };
  find("zoom-in", HTMLElement).onclick = zoomIn;
  find("zoom-out", HTMLElement).onclick = zoomOut;
  find("zoom-all", HTMLElement).onclick = showAll;
  bindKeys({ i: zoomIn, o: zoomOut, 0: showAll });
  bindPointers(find("field", HTMLCanvasElement), camera, choices);

  const follow = find("follow", HTMLSelectElement);
  follow.oninput = follow.onchange = () => {
    choices.followed = follow.selectedIndex > 0 ? follow.selectedIndex - 1 : null;
  };
  for (const name of /** @type {const} */ (["trails", "names", "drawings"])) {
    const box = find(name, HTMLInputElement);
    box.checked = choices[name];
    box.oninput = () => {
      choices[name] = box.checked;
    };
  }
}

/**
 * The controls for the time in a replay.
 * @param {Replay} replay
 */
export function bindPlayback(replay) {
  find("play", HTMLElement).onclick = () => replay.togglePlaying();
  const scrubber = find("scrubber", HTMLInputElement);
  scrubber.oninput = () => replay.seek(scrubber.valueAsNumber);
  const speed = find("speed", HTMLSelectElement);
  speed.value = String(replay.speed);
  speed.onchange = () => {
    replay.speed = Number(speed.value);
  };

  const skip = (/** @type {number} */ seconds) => replay.seek(replay.time + seconds);
  const step = (/** @type {number} */ count) => {
    replay.isPlaying = false;
    skip(count * replay.step);
  };
  bindKeys({
    " ": () => replay.togglePlaying(),
    ArrowLeft: ({ shiftKey }) => skip(shiftKey ? -10 : -1),
    ArrowRight: ({ shiftKey }) => skip(shiftKey ? 10 : 1),
    ",": () => step(-1),
    ".": () => step(1),
    Home: () => replay.seek(replay.start),
    End: () => replay.seek(replay.end),
  });
}
