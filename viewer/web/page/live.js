import { blend, TRAIL_TIME } from "./poses.js";
import { unpack } from "./unpack.js";

/** @import { GameEvent, Moment, Scenery, Update } from "./types.js" */

const RETRY_GAP = 2000; // ms
const LONGEST_GLIDE = 0.25; // s of real time from one update to the next
const CLOCK_NOTICES = {
  running: "",
  paused: "Paused",
  waiting: "Waiting for the run to start",
  finished: "The run is over",
};

/** The run on the server that this page came from. The picture is one update behind it. */
export class Live {
  /** @type {Scenery | null} */
  scenery = null;
  /** @type {GameEvent[]} */
  events = [];
  notice = "Connecting";
  #token;
  #wantsDrawings = false;
  /** @type {WebSocket | null} */
  #socket = null;
  #retry = 0;
  /** Messages are handled in order, though some take a while to unpack. */
  #queue = Promise.resolve();
  /** @type {Update[]} From new to old. */
  #updates = [];
  #gap = 0; // s of real time between the last two updates
  #age = 0; // s since the last one
  #arrival = 0; // ms
  #hasNews = true;

  /** @param {string} token decides what the server shows */
  constructor(token) {
    this.#token = token;
    this.#connect();
  }

  /**
   * Agents spend time on drawings only while somebody wants them.
   * @param {boolean} wanted
   */
  wantDrawings(wanted) {
    this.#wantsDrawings = wanted;
    this.#connect();
  }

  /**
   * Moves on by that much real time. Returns whether the picture changes.
   * @param {number} seconds
   */
  advance(seconds) {
    const changes = this.#hasNews || this.#age < this.#gap;
    this.#hasNews = false;
    this.#age += seconds;
    return changes;
  }

  /** @returns {Moment | null} */
  moment() {
    const [latest, before = latest] = this.#updates;
    if (!latest) return null;
    const share = this.#age < this.#gap ? this.#age / this.#gap : 1;
    const time = latest.time - (1 - share) * (latest.time - before.time);
    return {
      time,
      poses: blend(before, latest, time),
      past: this.#updates.slice(1),
      status: latest.status,
      marks: Object.values(latest.marks),
      layers: Object.entries(latest.layers),
    };
  }

  #connect() {
    clearTimeout(this.#retry);
    this.#socket?.close();
    const address = new URL("live", location.href);
    address.protocol = location.protocol === "https:" ? "wss:" : "ws:";
    const socket = new WebSocket(address);
    socket.binaryType = "arraybuffer";
    this.#socket = socket;

    const enqueue = (/** @type {() => Promise<void> | void} */ work) => {
      this.#queue = this.#queue
        .then(() => (socket === this.#socket ? work() : undefined))
        .catch(reportError)
        .then(() => {
          this.#hasNews = true;
        });
    };
    let cause = "the connection is lost";
    socket.onopen = () => {
      socket.send(JSON.stringify({ drawings: this.#wantsDrawings, token: this.#token }));
    };
    socket.onmessage = ({ data }) => {
      enqueue(async () => {
        if (typeof data !== "string") return this.#beginRun(await unpack(data));
        const message = JSON.parse(data);
        if ("lost" in message) cause = message.lost;
        else if ("events" in message) this.events.push(...message.events);
        else this.#update(message);
      });
    };
    socket.onclose = () => enqueue(() => this.#retryLater(cause));
  }

  /** @param {string} cause */
  #retryLater(cause) {
    if (this.#updates[0]?.clock !== "finished") this.notice = `Trying again: ${cause}`;
    this.#retry = setTimeout(() => this.#connect(), RETRY_GAP);
  }

  /** @param {Scenery} scenery */
  #beginRun(scenery) {
    this.scenery = scenery;
    this.events = [];
    this.#updates = [];
  }

  /** @param {Update} update */
  #update(update) {
    const isRecent = (/** @type {Update} */ older, /** @type {number} */ i) =>
      older.time < update.time && (i === 0 || older.time > update.time - TRAIL_TIME);
    this.#updates = [update, ...this.#updates.filter(isRecent)];
    this.notice = CLOCK_NOTICES[update.clock];

    const now = performance.now();
    const gap = Math.min(LONGEST_GLIDE, (now - this.#arrival) / 1000);
    this.#gap = update.clock === "running" ? gap : 0;
    this.#arrival = now;
    this.#age = 0;
  }
}
