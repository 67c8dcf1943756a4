import { find, make, write } from "./elements.js";
import { poseOf } from "./poses.js";

/** @import { Replay } from "./replay.js" */
/** @import { Choices, GameEvent, Moment, Scenery, Status } from "./types.js" */

const LEAD_IN = 2; // s before an event, to which a click goes
const MOST_LISTED_EVENTS = 1000; // live; the oldest then go
const MOST_LISTED_LAYERS = 200;

/**
 * "4:07.3"
 * @param {number} seconds
 */
function clockText(seconds) {
  const tenths = Math.floor(seconds * 10 + 1e-6);
  return `${Math.floor(tenths / 600)}:${((tenths % 600) / 10).toFixed(1).padStart(4, "0")}`;
}

/** @param {Status} status */
function showStatus(status) {
  if ("goals" in status) {
    for (const [side, goals] of status.goals.entries()) write(`goals${side}`, goals);
    write("clock", status.clock);
    write("stage", status.stage);
    write("call", status.play).style.color = status.colour;
  } else {
    write("arrived", `${status.arrived} / ${status.tasks}`);
    write("collisions", status.collisions);
    write("call", "");
  }
}

/** All around the field: the scoreboard, the timeline and the side panel. */
export class Panels {
  #choices;
  #replay;
  /** @type {Set<string>} */
  #listedLayers = new Set();
  #listedEvents = 0;

  /**
   * @param {Choices} choices
   * @param {Replay | null} replay null for a live run
   */
  constructor(choices, replay) {
    this.#choices = choices;
    this.#replay = replay;
    if (!replay) return;

    const scrubber = find("scrubber", HTMLInputElement);
    scrubber.min = String(replay.start);
    scrubber.max = String(replay.end);
    for (const { time, colour } of replay.events.filter((event) => event.isGoal)) {
      const mark = make("span");
      mark.style.left = `${(100 * (time - replay.start)) / (replay.end - replay.start)}%`;
      mark.style.background = colour;
      find("goal-marks", HTMLElement).append(mark);
    }
  }

  /** @param {Scenery} scenery */
  beginRun({ title, teams, bodies }) {
    write("title", title);
    document.title = title;
    find("match", HTMLElement).hidden = teams.length === 0;
    find("totals", HTMLElement).hidden = teams.length > 0;
    for (const [side, { name, agent, colour }] of teams.entries()) {
      write(`name${side}`, name).title = name;
      write(`agent${side}`, agent === name ? "" : agent);
      find(`goals${side}`, HTMLElement).style.background = colour;
    }

    const follow = find("follow", HTMLSelectElement);
    follow.replaceChildren(make("option", "Nobody"));
    for (const { name } of bodies) follow.append(make("option", name));
    if ((this.#choices.followed ?? 0) >= bodies.length) this.#choices.followed = null;
    find("events", HTMLElement).replaceChildren();
    this.#listedEvents = 0;
  }

  /**
   * @param {Moment} moment
   * @param {GameEvent[]} events
   */
  show(moment, events) {
    showStatus(moment.status);
    write("time", clockText(moment.time));
    if (this.#replay) {
      write("play", this.#replay.isPlaying ? "Pause" : "Play");
      find("scrubber", HTMLInputElement).value = String(moment.time);
    }
    this.#showFollowed(moment);

    find("layers", HTMLElement).style.display = this.#choices.drawings ? "" : "none";
    for (const [name] of moment.layers) this.#listLayer(name);
    find("events-heading", HTMLElement).hidden = events.length === 0;
    for (const event of events.slice(this.#listedEvents)) this.#listEvent(event);
    this.#listedEvents = events.length;
  }

  /** @param {Moment} moment */
  #showFollowed(moment) {
    const { followed } = this.#choices;
    const follow = find("follow", HTMLSelectElement);
    const index = followed === null ? 0 : followed + 1;
    if (follow.selectedIndex !== index) follow.selectedIndex = index;

    const pose = followed === null ? null : poseOf(moment, followed);
    if (pose) {
      const degrees = Math.round((pose.heading * 180) / Math.PI);
      write("pose", `${pose.x.toFixed(3)}, ${pose.y.toFixed(3)} m, ${degrees}°`);
    } else {
      write("pose", followed === null ? "" : "not on the field");
    }
  }

  /** @param {string} name */
  #listLayer(name) {
    if (this.#listedLayers.has(name) || this.#listedLayers.size >= MOST_LISTED_LAYERS) return;
    this.#listedLayers.add(name);
    const box = make("input");
    box.type = "checkbox";
    box.checked = true;
    box.oninput = () => {
      if (box.checked) this.#choices.hiddenLayers.delete(name);
      else this.#choices.hiddenLayers.add(name);
    };
    const label = make("label", ` ${name}`);
    label.prepend(box);
    find("layers", HTMLElement).append(label);
  }

  /** @param {GameEvent} event */
  #listEvent({ time, what, details, colour, isGoal, isFoul }) {
    const button = make("button");
    button.append(
      make("span", what, isGoal ? "goal" : ""),
      make("small", clockText(time)),
      make("small", details),
      make("small", isFoul ? "foul" : "", "foul"),
    );
    button.style.borderColor = colour;
    const item = make("li");
    item.append(button);

    const list = find("events", HTMLElement);
    const replay = this.#replay;
    if (replay) {
      button.onclick = () => replay.seek(time - LEAD_IN);
      list.append(item);
    } else {
      button.disabled = true;
      list.prepend(item);
      if (list.childElementCount > MOST_LISTED_EVENTS) list.lastElementChild?.remove();
    }
  }
}
