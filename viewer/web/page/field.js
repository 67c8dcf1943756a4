import { faded, Painter } from "./painter.js";
import { ballHeight, hasTravelled, poseOf } from "./poses.js";

/** @import { Camera } from "./camera.js" */
/** @import { Choices, Levels, Moment, Pose, Scenery, Shape } from "./types.js" */

const CROWD = 100; // bodies; more have neither trails nor shadows, for speed
const TRAIL_PIECES = 5; // each is fainter than the one before
const TRAIL_WIDTH = 3; // points
const NAME_GAP = 11; // points from a body to the middle of a text
const LONGEST_NAME = 32;

/**
 * @template Look
 * @param {Levels<Look>} levels
 * @param {Camera} camera
 */
function lookAtScale(levels, camera) {
  const metresPerPoint = 1 / camera.scale;
  return (levels.findLast((level) => metresPerPoint < level.below) ?? levels[0]).look;
}

/** Paints a run: the shapes that came with it, and trails and names of its own. */
export class FieldView {
  #painter;
  #camera;
  // The field is painted anew only when the view changes, since a map has many shapes.
  #backdrop = new Painter(document.createElement("canvas"));
  /** @type {unknown[]} */
  #backdropShows = [];

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Camera} camera
   */
  constructor(canvas, camera) {
    this.#painter = new Painter(canvas);
    this.#camera = camera;
  }

  /**
   * @param {Scenery} scenery
   * @param {Moment} moment
   * @param {Choices} choices
   */
  paint(scenery, moment, choices) {
    const painter = this.#painter;
    const drawn = moment.layers
      .filter(([name]) => choices.drawings && !choices.hiddenLayers.has(name))
      .flatMap(([, shapes]) => shapes);

    painter.begin(this.#camera);
    this.#paintBackdrop(scenery);
    for (const shapes of moment.marks) painter.paint(shapes);
    if (choices.trails && scenery.bodies.length <= CROWD) {
      for (const id of scenery.bodies.keys()) this.#paintTrail(scenery, moment, id);
    }
    painter.paint(drawn.filter((shape) => shape.kind !== "text"));
    this.#paintBodies(scenery, moment);
    for (const shape of drawn.filter(({ kind }) => kind === "text")) {
      this.#paintDrawnText(scenery, moment, shape);
    }
    for (const id of scenery.bodies.keys()) {
      if (choices.names || id === choices.followed) this.#paintName(scenery, moment, id);
    }
  }

  /** @param {Scenery} scenery */
  #paintBackdrop(scenery) {
    const { x, y, zoom, width, height } = this.#camera;
    const view = [scenery, x, y, zoom, width, height, window.devicePixelRatio];
    if (view.some((part, i) => part !== this.#backdropShows[i])) {
      this.#backdropShows = view;
      this.#backdrop.begin(this.#camera);
      this.#backdrop.paint(lookAtScale(scenery.field, this.#camera));
    }
    this.#painter.copy(this.#backdrop);
  }

  /**
   * @param {Scenery} scenery
   * @param {Moment} moment
   */
  #paintBodies({ bodies, looks }, moment) {
    /** @type {{ pose: Pose, isBall: boolean, shadow: Shape[], shapes: Shape[] }[]} */
    const placed = [];
    for (const [id, { isBall, look }] of bodies.entries()) {
      const pose = poseOf(moment, id);
      if (!pose) continue;
      const height = isBall ? ballHeight(moment) : 0;
      const { levels } = looks[look].findLast((step) => step.height <= height) ?? looks[look][0];
      placed.push({ pose, isBall, ...lookAtScale(levels, this.#camera) });
    }
    placed.sort((a, b) => Number(a.isBall) - Number(b.isBall));

    if (bodies.length <= CROWD) {
      for (const { shadow, pose } of placed) this.#painter.paint(shadow, pose);
    }
    for (const { shapes, pose } of placed) this.#painter.paint(shapes, pose);
  }

  /**
   * @param {Scenery} scenery
   * @param {Moment} moment
   * @param {number} id
   */
  #paintTrail({ bodies }, moment, id) {
    const samples = [moment, ...moment.past];
    const points = [];
    for (const [i, sample] of samples.entries()) {
      const pose = poseOf(sample, id);
      if (!pose || (i > 0 && !hasTravelled(sample, samples[i - 1], id))) break;
      points.push(pose.x, pose.y);
    }

    const { colour, isBall } = bodies[id];
    const length = 2 * Math.ceil(samples.length / TRAIL_PIECES);
    for (let piece = 0; piece * length + 2 < points.length; piece++) {
      const share = 1 - piece / TRAIL_PIECES;
      this.#painter.paint([
        {
          kind: "path",
          points: points.slice(piece * length, (piece + 1) * length + 2),
          colour: faded(colour, share * (isBall ? 0.9 : 0.5)),
          width: (TRAIL_WIDTH * (0.4 + 0.6 * share)) / this.#camera.scale,
        },
      ]);
    }
  }

  /**
   * @param {Scenery} scenery
   * @param {Moment} moment
   * @param {number} id
   */
  #paintName({ bodies }, moment, id) {
    const { name, colour, radius, isBall } = bodies[id];
    const pose = poseOf(moment, id);
    if (!pose || isBall) return;
    const points = [0, -radius - NAME_GAP / this.#camera.scale];
    const text = name.slice(0, LONGEST_NAME);
    this.#painter.paint([{ kind: "text", points, colour, text }], pose);
  }

  /**
   * Text that would lie on a body is lifted to just above it.
   * @param {Scenery} scenery
   * @param {Moment} moment
   * @param {Shape} shape
   */
  #paintDrawnText({ bodies }, moment, shape) {
    const [x, y] = shape.points;
    let lifted = y;
    for (const [id, { radius }] of bodies.length <= CROWD ? bodies.entries() : []) {
      const pose = poseOf(moment, id);
      if (pose && Math.hypot(pose.x - x, pose.y - y) < radius) {
        lifted = pose.y + radius + NAME_GAP / this.#camera.scale;
      }
    }
    this.#painter.paint([{ ...shape, points: [x, lifted] }]);
  }
}
