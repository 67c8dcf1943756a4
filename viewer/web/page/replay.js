import { blend, TRAIL_TIME } from "./poses.js";

/** @import { Moment, ReplayData, Sample, Track } from "./types.js" */

const ROUNDING = 1e-6; // of a step, so that a sample's own time falls on that sample

/**
 * The track's value at a sample, if it has one by then.
 * @template Value
 * @param {Track<Value>} track
 * @param {number} sample
 * @returns {Value | undefined}
 */
function valueAt(track, sample) {
  let low = 0;
  let high = track.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (track[middle][0] <= sample) low = middle + 1;
    else high = middle;
  }
  return track[low - 1]?.[1];
}

/** A recorded run, and the place in it that is shown. */
export class Replay {
  isPlaying = false;
  speed = 1;
  notice = "";
  #data;
  #count;
  #rowSize;
  #rows;

  /** @param {ReplayData} data */
  constructor({ poses, ...data }) {
    this.#data = data;
    this.scenery = data.scenery;
    this.events = data.events;
    this.start = data.start;
    this.end = data.end;
    this.step = data.step;
    this.time = data.start;

    this.#count = poses[0].length;
    this.#rowSize = poses.length;
    this.#rows = new Int32Array(this.#count * this.#rowSize);
    for (const [column, differences] of poses.entries()) {
      for (let sample = 0, change = 0, value = 0; sample < this.#count; sample++) {
        change += differences[sample];
        value += change;
        this.#rows[sample * this.#rowSize + column] = value;
      }
    }
  }

  /** @param {number} time */
  seek(time) {
    this.time = Math.min(this.end, Math.max(this.start, time));
  }

  togglePlaying() {
    this.isPlaying = !this.isPlaying;
    if (this.isPlaying && this.time === this.end) this.seek(this.start);
  }

  /**
   * Moves on by that much real time. Returns whether the picture changes.
   * @param {number} seconds
   */
  advance(seconds) {
    if (!this.isPlaying) return false;
    this.seek(this.time + seconds * this.speed);
    this.isPlaying = this.time < this.end;
    return true;
  }

  /** @returns {Moment} */
  moment() {
    const { status, marks, layers } = this.#data;
    const last = this.#count - 1;
    const steps = Math.floor((this.time - this.start) / this.step + ROUNDING);
    const index = this.time >= this.end ? last : Math.min(last, steps);
    const next = this.#sample(Math.min(last, index + 1));
    const trailLength = Math.min(index + 1, Math.ceil(TRAIL_TIME / this.step));
    return {
      time: this.time,
      poses: blend(this.#sample(index), next, this.time),
      past: Array.from({ length: trailLength }, (_, back) => this.#sample(index - back)),
      status: valueAt(status, index) ?? status[0][1],
      marks: Object.values(marks).map((track) => valueAt(track, index) ?? []),
      layers: Object.entries(layers).map(([name, track]) => [name, valueAt(track, index) ?? []]),
    };
  }

  /**
   * @param {number} index
   * @returns {Sample}
   */
  #sample(index) {
    return {
      time: Math.min(this.end, this.start + index * this.step),
      poses: this.#rows.subarray(index * this.#rowSize, (index + 1) * this.#rowSize),
    };
  }
}
