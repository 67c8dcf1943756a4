const MARGIN = 8; // points around the whole field
const LEAST_ZOOM = 0.5;
const MOST_ZOOM = 200;

/** Which part of the field is in view. A point is a CSS pixel. */
export class Camera {
  /** The view's size in points. */
  width = 1;
  height = 1;
  /** The place in its middle, in m. */
  x = 0;
  y = 0;
  /** 1 shows the whole field. */
  zoom = 1;
  #bounds = [-1, -1, 1, 1];

  /** Points in a metre. */
  get scale() {
    const [left, bottom, right, top] = this.#bounds;
    const across = Math.max(1, this.width - 2 * MARGIN) / (right - left);
    const up = Math.max(1, this.height - 2 * MARGIN) / (top - bottom);
    return this.zoom * Math.min(across, up);
  }

  /**
   * Keeps the view if the field is the same as before.
   * @param {number[]} bounds
   */
  frame(bounds) {
    if (bounds.every((side, i) => side === this.#bounds[i])) return;
    this.#bounds = bounds;
    this.showAll();
  }

  showAll() {
    const [left, bottom, right, top] = this.#bounds;
    this.x = (left + right) / 2;
    this.y = (bottom + top) / 2;
    this.zoom = 1;
  }

  /**
   * Drags the field by that many points.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.x -= right / this.scale;
    this.y += down / this.scale;
  }

  /**
   * Zooms about a point of the view, by default its middle.
   * @param {number} factor
   */
  zoomBy(factor, left = this.width / 2, top = this.height / 2) {
    const right = left - this.width / 2;
    const down = top - this.height / 2;
    this.pan(-right, -down);
    this.zoom = Math.min(MOST_ZOOM, Math.max(LEAST_ZOOM, this.zoom * factor));
    this.pan(right, down);
  }
}
