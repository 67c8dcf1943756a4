// A row of poses holds each body's x and y in mm and its heading in hundredths of a rad, and then
// the ball's height in mm. FrameEncoder::poses makes it.

/** @import { Pose, Sample } from "./types.js" */

const MILLIMETRES = 1000; // in a metre
const HEADING_STEPS = 100; // in a rad
const ABSENT = 1000; // in place of a heading
const FULL_TURN = 2 * Math.PI * HEADING_STEPS;
const TOP_SPEED = 15; // m/s; a body that seems faster was put there

/** Seconds that a trail reaches back. */
export const TRAIL_TIME = 1.5;

/**
 * Null for a body that is not on the field.
 * @param {Sample} sample
 * @param {number} body
 * @returns {Pose | null}
 */
export function poseOf({ poses }, body) {
  const heading = poses[3 * body + 2];
  if (heading === ABSENT) return null;
  return {
    x: poses[3 * body] / MILLIMETRES,
    y: poses[3 * body + 1] / MILLIMETRES,
    heading: heading / HEADING_STEPS,
  };
}

/** @param {Sample} sample */
export function ballHeight({ poses }) {
  return poses[poses.length - 1] / MILLIMETRES;
}

/**
 * Whether the body went from one sample's place to the other's by itself.
 * @param {Sample} before
 * @param {Sample} after
 * @param {number} body
 */
export function hasTravelled(before, after, body) {
  const from = poseOf(before, body);
  const to = poseOf(after, body);
  if (!from || !to) return false;
  const reach = TOP_SPEED * (after.time - before.time) + 2 / MILLIMETRES;
  return Math.hypot(to.x - from.x, to.y - from.y) <= reach;
}

/**
 * The row at a time between two samples.
 * @param {Sample} before
 * @param {Sample} after
 * @param {number} time
 */
export function blend(before, after, time) {
  if (time >= after.time) return after.poses;
  const share = Math.max(0, (time - before.time) / (after.time - before.time));
  const row = Float64Array.from(before.poses);
  const change = (/** @type {number} */ i) => after.poses[i] - before.poses[i];
  for (let body = 0, i = 0; i + 3 < row.length; body++, i += 3) {
    if (!hasTravelled(before, after, body)) continue;
    row[i] += share * change(i);
    row[i + 1] += share * change(i + 1);
    row[i + 2] += share * (change(i + 2) - FULL_TURN * Math.round(change(i + 2) / FULL_TURN));
  }
  row[row.length - 1] += share * change(row.length - 1);
  return row;
}
