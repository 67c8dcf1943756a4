// What the C++ in ../content tells the page. Lengths are in m, and times in simulated s.

/** A shape of core/drawing. */
export interface Shape {
  kind: "path" | "area" | "circle" | "disc" | "text";
  /** "#rrggbbaa" */
  colour: string;
  /** x, y, x, y, ... */
  points: number[];
  radius?: number;
  text?: string;
  /** Of a line. Without it, the line is thin at any scale. */
  width?: number;
  blur?: number;
  /** Of a robot's number. Without it, text is a label of a fixed size. */
  height?: number;
  round?: boolean;
  aligned?: boolean;
  /** It is a part of a body, and turns with it. */
  turns?: boolean;
}

/** From coarse to fine. Each holds once a point of the picture is shorter than `below`. */
export type Levels<Look> = { below: number; look: Look }[];

export interface BodyLook {
  shadow: Shape[];
  shapes: Shape[];
}

export interface Body {
  name: string;
  colour: string;
  radius: number;
  isBall: boolean;
  /** An index in `Scenery.looks`. */
  look: number;
}

export interface Scenery {
  title: string;
  /** Left, bottom, right, top. */
  bounds: number[];
  /** Blue and yellow, or none. */
  teams: { name: string; agent: string; colour: string }[];
  field: Levels<Shape[]>;
  bodies: Body[];
  /** Each by rising height above the floor. */
  looks: { height: number; levels: Levels<BodyLook> }[][];
}

export type Status =
  | { goals: number[]; clock: string; stage: string; play: string; colour: string }
  | { tasks: number; arrived: number; collisions: number };

export interface GameEvent {
  time: number;
  what: string;
  details: string;
  colour: string;
  isGoal: boolean;
  isFoul: boolean;
}

/** The samples at which a value changes, with the new value. */
export type Track<Value> = [number, Value][];

export interface ReplayData {
  scenery: Scenery;
  start: number;
  end: number;
  /** Between two samples. The last comes at `end`. */
  step: number;
  /** For each number of a row of poses, its second differences. */
  poses: number[][];
  status: Track<Status>;
  marks: Record<string, Track<Shape[]>>;
  layers: Record<string, Track<Shape[]>>;
  events: GameEvent[];
}

/** A live run's state. */
export interface Update {
  time: number;
  clock: "running" | "paused" | "waiting" | "finished";
  poses: number[];
  status: Status;
  marks: Record<string, Shape[]>;
  layers: Record<string, Shape[]>;
}

// The page's own.

/** A row of poses: see poses.js. */
export interface Sample {
  time: number;
  poses: ArrayLike<number>;
}

/** All that is shown of one instant. */
export interface Moment extends Sample {
  /** From new to old. */
  past: Sample[];
  status: Status;
  marks: Shape[][];
  layers: [string, Shape[]][];
}

export interface Pose {
  x: number;
  y: number;
  heading: number;
}

/** What the user has chosen to see. */
export interface Choices {
  trails: boolean;
  names: boolean;
  drawings: boolean;
  hiddenLayers: Set<string>;
  followed: number | null;
}
