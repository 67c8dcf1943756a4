/** @import { Camera } from "./camera.js" */
/** @import { Pose, Shape } from "./types.js" */

const THIN_LINE = 1.4; // points
const LABEL_SIZE = 12; // points
/** @type {Pose} */
const ORIGIN = { x: 0, y: 0, heading: 0 };

/** Paints the shapes of core/drawing on a canvas. It knows nothing of what they show. */
export class Painter {
  #context;
  #ratio = 1; // pixels in a point
  #scale = 1; // pixels in a metre
  #left = 0; // the pixel of the field's origin
  #top = 0;

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("this browser cannot draw");
    this.canvas = canvas;
    this.#context = context;
  }

  /**
   * Starts an empty picture of the camera's view.
   * @param {Camera} camera
   */
  begin(camera) {
    this.#ratio = window.devicePixelRatio;
    const width = Math.max(1, Math.round(camera.width * this.#ratio));
    const height = Math.max(1, Math.round(camera.height * this.#ratio));
    if (this.canvas.width !== width) this.canvas.width = width;
    if (this.canvas.height !== height) this.canvas.height = height;
    this.#scale = camera.scale * this.#ratio;
    this.#left = width / 2 - camera.x * this.#scale;
    this.#top = height / 2 + camera.y * this.#scale;
    this.#context.clearRect(0, 0, width, height);
    this.#context.lineJoin = "round";
    this.#context.textAlign = "center";
  }

  /** @param {Painter} other */
  copy(other) {
    this.#context.drawImage(other.canvas, 0, 0);
  }

  /**
   * @param {Shape[]} shapes
   * @param {Pose} pose where their own origin lies
   */
  paint(shapes, pose = ORIGIN) {
    for (const shape of shapes) {
      const pixels = this.#toPixels(shape, pose);
      this.#context.fillStyle = this.#context.strokeStyle = shape.colour;
      if (shape.kind === "text") this.#write(shape, pixels[0], pixels[1]);
      else if (shape.aligned) this.#paintSharp(shape, pixels);
      else if (shape.blur) this.#paintGlow(shape, pixels[0], pixels[1]);
      else this.#paintSmooth(shape, pixels);
    }
  }

  /**
   * @param {Shape} shape
   * @param {Pose} pose
   */
  #toPixels({ points, turns }, pose) {
    const cos = turns ? Math.cos(pose.heading) : 1;
    const sin = turns ? Math.sin(pose.heading) : 0;
    const pixels = [];
    for (let i = 0; i < points.length; i += 2) {
      const x = pose.x + points[i] * cos - points[i + 1] * sin;
      const y = pose.y + points[i] * sin + points[i + 1] * cos;
      pixels.push(this.#left + x * this.#scale, this.#top - y * this.#scale);
    }
    return pixels;
  }

  /** @param {Shape} shape */
  #lineWidth({ width }) {
    return width ? width * this.#scale : THIN_LINE * this.#ratio;
  }

  /**
   * @param {Shape} shape
   * @param {number[]} pixels
   */
  #paintSmooth(shape, pixels) {
    const context = this.#context;
    context.beginPath();
    if (shape.kind === "circle" || shape.kind === "disc") {
      context.arc(pixels[0], pixels[1], (shape.radius ?? 0) * this.#scale, 0, 2 * Math.PI);
    } else {
      for (let i = 0; i < pixels.length; i += 2) context.lineTo(pixels[i], pixels[i + 1]);
    }
    if (shape.kind === "area" || shape.kind === "disc") {
      context.fill();
    } else {
      context.lineWidth = this.#lineWidth(shape);
      context.lineCap = shape.round ? "round" : "butt";
      context.stroke();
    }
  }

  /**
   * A rectangle or lines along the axes, on whole pixels, so that they leave no seams.
   * @param {Shape} shape
   * @param {number[]} pixels
   */
  #paintSharp(shape, pixels) {
    const isArea = shape.kind === "area";
    const width = isArea ? 0 : Math.max(1, Math.round(this.#lineWidth(shape)));
    const snap = (/** @type {number} */ pixel) => Math.round(pixel - width / 2);
    const step = isArea ? 4 : 2; // to the opposite corner, or to the line's next point
    for (let i = 0; i + step < pixels.length; i += step) {
      const [left, right] = [snap(pixels[i]), snap(pixels[i + step])];
      const [top, bottom] = [snap(pixels[i + 1]), snap(pixels[i + step + 1])];
      this.#context.fillRect(
        Math.min(left, right),
        Math.min(top, bottom),
        Math.max(1, Math.abs(right - left) + width),
        Math.max(1, Math.abs(bottom - top) + width),
      );
    }
  }

  /**
   * @param {Shape} shape
   * @param {number} x
   * @param {number} y
   */
  #paintGlow({ colour, radius = 0, blur = 0 }, x, y) {
    const reach = (radius + blur) * this.#scale;
    const fade = this.#context.createRadialGradient(x, y, radius * this.#scale, x, y, reach);
    fade.addColorStop(0, colour);
    fade.addColorStop(0.45, faded(colour, 0.3));
    fade.addColorStop(1, faded(colour, 0));
    this.#context.fillStyle = fade;
    this.#context.fillRect(x - reach, y - reach, 2 * reach, 2 * reach);
  }

  /**
   * @param {Shape} shape
   * @param {number} x
   * @param {number} y
   */
  #write({ text = "", height }, x, y) {
    const context = this.#context;
    // A font's height includes room above and below its letters.
    const size = height ? 0.85 * height * this.#scale : LABEL_SIZE * this.#ratio;
    const baseline = y + 0.36 * size;
    context.font = `${height ? "bold " : ""}${size}px system-ui, sans-serif`;
    if (!height) {
      context.strokeStyle = "#00000099";
      context.lineWidth = 2 * this.#ratio;
      context.strokeText(text, x, baseline);
    }
    context.fillText(text, x, baseline);
  }
}

/**
 * The colour with this share of its opacity.
 * @param {string} colour "#rrggbbaa"
 * @param {number} share
 */
export function faded(colour, share) {
  const alpha = Math.round(Number.parseInt(colour.slice(7), 16) * share);
  return colour.slice(0, 7) + alpha.toString(16).padStart(2, "0");
}
