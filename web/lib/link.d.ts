// The link's types, generated from their Rust declarations. To write this file again:
// UPDATE_TYPES=1 cargo test -p lightpen-app page_types

export interface Methods {
  about: {
    params: {};
    result: About;
  };
  breakpoints: {
    params: {
      addresses?: Array<number>;
      pen_hit?: boolean;
    };
    result: Breakpoints;
  };
  choose_program: {
    params: {
      /** Its number, from 1, or its label. */
      program: number | string;
    };
    result: Done;
  };
  circuit: {
    params: {};
    result: Circuit;
  };
  clear_interrupt: {
    params: {
      level: "pc" | "keyboard";
    };
    result: Done;
  };
  clock: {
    params: {};
    result: ClockReading;
  };
  command: {
    params: {
      chain?: "data" | "command";
      code: number;
      count?: number;
      /** In hex. */
      data?: string;
    };
    result: Ending;
  };
  con: {
    params: {
      code: number;
    };
    result: Answer;
  };
  copy: {
    params: {};
    result: StatusLines;
  };
  defer: {
    params: {};
    result: Done;
  };
  discard_future: {
    params: {};
    result: Done;
  };
  draft_add: {
    params: {
      entities: Array<{
        category?: string;
        hidden?: boolean;
        /** The place of an entity in the Digigraphic List, from 1. It is given out again once the entity is deleted. */
        parent?: number;
        reference?: string;
        style?: "solid" | "thin" | "dashed" | "centre";
      } & ({
        at: [number, number];
        type: "dot";
      } | {
        from: [number, number];
        to: [number, number];
        type: "line";
      } | {
        centre: [number, number];
        /** A length on the grid. In files it is a number of millimetres. */
        radius: number;
        type: "circle";
      } | {
        centre: [number, number];
        /** A length on the grid. In files it is a number of millimetres. */
        radius: number;
        start: number;
        sweep: number;
        type: "arc";
      } | {
        closed?: boolean;
        points: Array<[number, number]>;
        type: "polystring";
      } | {
        anchor?: "start" | "middle" | "end";
        angle?: number;
        at: [number, number];
        /** A length on the grid. In files it is a number of millimetres. */
        height: number;
        text?: string;
        type: "text";
      } | {
        anchor?: "start" | "middle" | "end";
        angle?: number;
        at: [number, number];
        /** A length on the grid. In files it is a number of millimetres. */
        height: number;
        text?: string;
        tip: [number, number];
        type: "label";
      } | {
        anchor?: "start" | "middle" | "end";
        angle?: number;
        at: [number, number];
        from: [number, number];
        /** A length on the grid. In files it is a number of millimetres. */
        height: number;
        /** What a value shows of its two points. */
        measures?: "diameter" | "distance" | "radius" | "angle";
        text?: string;
        to: [number, number];
        type: "value";
        /** An angle's. */
        vertex?: [number, number];
      } | {
        anchor?: "start" | "middle" | "end";
        angle?: number;
        at: [number, number];
        /** A length on the grid. In files it is a number of millimetres. */
        height: number;
        text?: string;
        type: "note";
      } | {
        members: Array<number>;
        type: "group";
      })>;
    };
    result: AddedItems;
  };
  draft_answers: {
    params: {};
    result: ButtonUses;
  };
  draft_button: {
    params: {
      /** Up to 8 characters. */
      label: string;
      /** A prompt for each point that is wanted; up to 8. */
      points?: Array<string>;
      /** The numbers that are wanted after the points; up to 8. */
      questions?: Array<{
        /** The answer if the operator gives none. */
        default: number;
        /** The register's name. */
        name: string;
      }>;
    };
    result: Done;
  };
  draft_list: {
    params: {};
    result: EntityList;
  };
  draft_name: {
    params: {
      name: string;
    };
    result: Done;
  };
  draft_open: {
    params: {
      /** Whether to forget the drawing that was there. */
      afresh?: boolean;
      /** In hex. */
      data?: string;
      name: string;
      text?: string;
      /** Of a DXF file that names none: `mm`, `cm`, `m`, `in` or `ft`. */
      unit?: string;
    };
    result: OpenedDrawing;
  };
  draft_pick: {
    params: {
      items: Array<number>;
    };
    result: Done;
  };
  draft_point: {
    params: {
      x: number;
      y: number;
    };
    result: Done;
  };
  draft_press: {
    params: {
      button: string;
    };
    result: Done;
  };
  draft_save: {
    params: {
      format?: "json" | "svg" | "dxf";
    };
    result: SavedFile;
  };
  draft_state: {
    params: {};
    result: DraftState;
  };
  draft_type: {
    params: {
      /** If false, the text waits in the selected register, or on the typewriter's line. */
      enter?: boolean;
      text: string;
    };
    result: Done;
  };
  draft_view: {
    params: {
      /** A point of the tube. */
      about?: [number, number];
      centre?: [number, number];
      /** The working surface, in the tube's units. */
      frame?: {
        centre: [number, number];
        /** Half of its width and half of its height. */
        half: [number, number];
      };
      /** In the tube's units. */
      pan_by?: [number, number];
      zoom?: number;
      zoom_by?: number;
    };
    result: Done;
  };
  execute: {
    params: {
      command: string;
    };
    result: Executed;
  };
  explain: {
    params: {
      address: number;
    };
    result: Explanation;
  };
  exs: {
    params: {
      mask: number;
    };
    result: Sensed;
  };
  fault: {
    params: {
      address?: number;
      kind: "command" | "write_data" | "output" | "equipment" | "input" | "buffer";
    } | {
      kind: "parity" | "power";
      unit?: "console" | "controller";
    };
    result: Done;
  };
  give: {
    params: {
      command: "open" | "bbs" | "bcz" | "dis" | "del" | "put" | "close" | "no_such_code" | "next_page" | "too_far";
      length?: number;
      line?: number;
      position?: number;
    };
    result: Done;
  };
  halt_io: {
    params: {};
    result: IoStatus;
  };
  inpw: {
    params: {
      count: number;
      timeout_us?: number;
    };
    result: WordsRead;
  };
  key: {
    params: {
      /** A tap unless said. */
      action?: "tap" | "down" | "up";
      /** A character, or a key's name. */
      key: string;
    };
    result: Done;
  };
  keyboards: {
    params: {
      alphameric: boolean;
      function: boolean;
    };
    result: Done;
  };
  listing: {
    params: {
      live?: boolean;
      /** The version that the client has, so that the lines need not be sent again. */
      unless?: string;
    };
    result: ListingText;
  };
  load: {
    params: {
      /** In hex. */
      image?: string;
      /** What errors and the debugger call it. */
      name?: string;
      source?: string;
      /** A Sigma's `.tap` file, in hex. */
      tape?: string;
    };
    result: Done;
  };
  log: {
    params: {
      since?: number;
    };
    result: Log;
  };
  mask: {
    params: {
      on: boolean;
    };
    result: Done;
  };
  outw: {
    params: {
      words: Array<number>;
    };
    result: Answer;
  };
  overlay: {
    params: {
      code?: number;
    };
    result: Done;
  };
  panel: {
    params: {};
    result: Panel;
  };
  pause: {
    params: {};
    result: ClockState;
  };
  pen: {
    params: {
      /** How long a hand takes to get there. Without it, the pen arrives at once. */
      glide_us?: number;
      /** Whether its switch is closed. */
      switch?: boolean;
      /** In device coordinates. */
      x?: number;
      /** In device coordinates. */
      y?: number;
    };
    result: Done;
  };
  picture: {
    params: {};
    result: Picture;
  };
  profile: {
    params: {};
    result: Profile;
  };
  rd: {
    params: {
      address: number;
    };
    result: WordRead;
  };
  read_keys: {
    params: {
      count?: number;
    };
    result: KeysRead;
  };
  read_memory: {
    params: {
      address: number;
      count: number;
      space?: "data" | "program";
    } | {
      address: number;
      count: number;
    };
    result: Bytes | Words;
  };
  record: {
    params: {
      on: boolean;
    };
    result: Recorded;
  };
  recover: {
    params: {};
    result: Done;
  };
  registers: {
    params: {};
    result: Registers;
  };
  reset: {
    params: {};
    result: Done;
  };
  restart: {
    params: {};
    result: Done;
  };
  resume: {
    params: {};
    result: ClockState;
  };
  run: {
    params: {
      us: number;
    };
    result: Report;
  };
  save_work: {
    params: {};
    result: SavedFile;
  };
  screen: {
    params: {
      memory?: "screen" | "main" | "sub";
    };
    result: Screen;
  };
  seek: {
    params: {
      t_us: number;
    };
    result: ClockState;
  };
  sel: {
    params: {
      code: number;
    };
    result: Answer;
  };
  set_circuit: {
    params: {
      parts: Array<{
        at: [number, number];
        high?: boolean;
        /** The part that drives each input. An open input is low. */
        inputs?: Array<number | null>;
        kind: "switch" | "clock" | "and" | "or" | "not" | "nand" | "nor" | "xor" | "lamp" | "flip";
        name?: string;
      }>;
      title?: string;
    };
    result: Done;
  };
  set_work: {
    params: {
      /** Whether the console begins with it, and so has nothing to undo. */
      afresh?: boolean;
      /** What `save_work` gave. */
      text: string;
    };
    result: Done;
  };
  sigma_panel: {
    params: {
      /** Presses INTERRUPT. */
      interrupt?: boolean;
      /** Moves COMPUTE to RUN again, which ends a WAIT. */
      run?: boolean;
      /** The SENSE switches that are to be on, from 1 to 4. */
      sense?: Array<number>;
    };
    result: Done;
  };
  sigma_paper: {
    params: {
      /** The line printer's, and not the typewriter's. */
      printer?: boolean;
    };
    result: PaperText;
  };
  sigma_type: {
    params: {
      /** `\n` is Return. */
      text: string;
    };
    result: Done;
  };
  speed: {
    params: {
      factor: number;
    };
    result: ClockState;
  };
  spoil_parity: {
    params: {
      address: number;
    };
    result: Done;
  };
  status: {
    params: {};
    result: CardStatus;
  };
  step: {
    params: {
      /** What a step goes by. */
      by?: "refresh" | "element" | "order" | "instruction";
      /** Negative to go back. */
      count?: number;
    };
    result: Stepped;
  };
  subscribe: {
    params: {
      on: boolean;
    };
    result: Done;
  };
  switch: {
    params: {
      name: "power" | "enable" | "ce_key" | "device_stop";
      on: boolean;
      unit?: "display" | "control";
    };
    result: Done;
  };
  switches: {
    params: {
      boundary?: number;
      halfwords?: boolean;
      power?: boolean;
    };
    result: Done;
  };
  test_io: {
    params: {};
    result: IoStatus;
  };
  trace: {
    params: {
      on: boolean;
    };
    result: Done;
  };
  watch: {
    params: {
      on: boolean;
    };
    result: Done;
  };
  wd: {
    params: {
      address: number;
      data: number;
    };
    result: Condition;
  };
  write_memory: {
    params: {
      /** Of the first. */
      address: number;
      /** Of 32 bits each. */
      words: Array<number>;
    } | {
      address: number;
      data: string;
      space?: "data" | "program";
    };
    result: Done;
  };
  yield_to_debugger: {
    params: {
      on: boolean;
    };
    result: Done;
  };
}

export type About = {
  consoles: Array<number>;
  device: string;
  exhibit: string | null;
  version: string;
};

export type AddedItems = {
  items: Array<Address>;
};

/** The place of an entity in the Digigraphic List, from 1. It is given out again once the entity is deleted. */
export type Address = number;

export type Anchor = "start" | "middle" | "end";

export type Answer = {
  /** False for a reject. */
  reply: boolean;
};

/** What has been put aside at a console. */
export type Aside = {
  /** Of the latest. */
  cause: AsideCause;
  count: number;
  /** Goes up whenever there is something else to bring back. */
  serial: number;
};

/** Why work was put aside. */
export type AsideCause = "rewound" | "replaced" | "earlier";

export type Breakpoints = {
  addresses: Array<number>;
  console: number;
  pen_hit: boolean;
};

export type ButtonUse = {
  label: string;
  numbers: Array<number>;
  picks: Array<Address>;
  points: Array<[number, number]>;
};

export type ButtonUses = {
  answers: Array<ButtonUse>;
};

export type Bytes = {
  data: string;
};

export type CardStatus = {
  auxiliary1: number;
  busy: boolean;
  markers: Array<number>;
};

export type Cdc270Event = {
  event: "interrupt";
};

export type Cdc270Panel = {
  /** The head bands that the last picture came from. */
  bands: Array<number>;
  /** Whether any of it was core display. */
  core: boolean;
  /** The keys that are down. */
  down: Array<string>;
  parity: boolean;
  /** Whether the pen's switch or the LP key is down. */
  pen: boolean;
  power: boolean;
  /** How many revolutions it took. */
  revolutions: number;
  /** For each band, how far its bytes reach. */
  used: Array<number>;
};

/** Keys that are pressed together. */
export type Chord = {
  /** They go down in this order, and come up in reverse. */
  keys: Array<string>;
  label: string;
  repeat: Repeat;
  /** The `KeyboardEvent.key` that works it, perhaps after `Control+` or `Shift+`. */
  shortcut?: string;
};

export type Circuit = {
  parts: Array<Part>;
  title: string;
};

/** The result of the `clock` method. */
export type ClockReading = {
  /** The earliest that `seek` reaches. */
  earliest_us: Microseconds;
  /** The latest that has been reached or recorded. */
  latest_us: Microseconds;
  /** The emulated time. */
  now_us: Microseconds;
  /** Whether the debugger has stopped the real clock. */
  paused: boolean;
  /** Whether the `record` method is making a recording. */
  recording: boolean;
  /** Emulated seconds in a real one. */
  speed: number;
  /** The breakpoint that paused it. */
  stopped: Stop | null;
};

/** Where a machine's clock stands, and how it goes. */
export type ClockState = {
  /** The earliest that `seek` reaches. */
  earliest_us: Microseconds;
  /** The latest that has been reached or recorded. */
  latest_us: Microseconds;
  /** The emulated time. */
  now_us: Microseconds;
  /** Whether the debugger has stopped the real clock. */
  paused: boolean;
  /** Emulated seconds in a real one. */
  speed: number;
  /** The breakpoint that paused it. */
  stopped: Stop | null;
};

/** What a page is told of the other people, and of its own part, whenever that changes. */
export type Company = {
  /** The work that `recover` can bring back. */
  aside: Aside | null;
  /** And at the machine's other consoles. */
  elsewhere: number;
  /** How many other people are at this console. */
  here: number;
  /** The machine is showing its past. */
  in_the_past: boolean;
  /** Someone else was the last to work the debugger. */
  others_debug: boolean;
  /** Someone else has closed the switch of this console's pen, and has not let go. */
  pen_taken: boolean;
  /** This person's recording is under way. */
  recording: boolean;
};

export type Condition = {
  cc3: boolean;
  cc4: boolean;
};

/** The switches, lamp and meters of a 2250 or the 2840. */
export type ControlPanel = {
  ce_hours: number;
  ce_key: boolean;
  customer_hours: number;
  device_stop: boolean;
  enable: boolean;
  power: boolean;
  ready: boolean;
};

/** The middle of a light button or register, on the tube. */
export type ControlPlace = {
  label: string;
  x: number;
  y: number;
};

/** One exponential of the afterglow. */
export type Decay = {
  /** Its time constant. */
  seconds: number;
  /** Its part of the afterglow under steady excitation. */
  share: number;
};

/** Timed inputs for a new machine. */
export type Demonstration = {
  /** How long it lasts. */
  ms: number;
  /** In order. */
  steps: Array<DemonstrationStep>;
};

/** Parameters, whose type depends on the method. */
export type DemonstrationParams = {};

/** One link message of a demonstration. */
export type DemonstrationStep = {
  /** When it is sent. */
  at_ms: number;
  /** Its method. */
  method: string;
  /** Its parameters. */
  params: DemonstrationParams;
};

/** The result of a method that has nothing to tell. */
export type Done = {};

export type DraftState = {
  bands: number;
  changed_us: number | null;
  controls: Array<ControlPlace>;
  cross: [number, number] | null;
  entities: number;
  left_out: number;
  /** What has been typed and not yet entered: the selected register's text, if one is. */
  line: string;
  /** The drawing's. */
  name: string;
  picks: Array<Address>;
  points: Array<[number, number]>;
  prompt: string;
  /** How many entities wait for ACCEPT. */
  proposed: number;
  /** The one that is selected. */
  register: LightRegister | null;
  /** The tube's units in a millimetre. */
  scale: number;
  signed_on: boolean;
  status: string;
  tracking: boolean;
  unit: string;
  view: View;
};

export type DraftingPanel = {
  /** What has been typed and not yet entered: the selected register's text, if one is. */
  line: string;
  /** The drawing's. */
  name: string;
  prompt: string;
  /** The one that is selected. */
  register: LightRegister | null;
  signed_on: boolean;
};

/** One lit element. */
export type Drawn = {
  address: number;
  code?: number;
  console: number;
  from: [number, number];
  kind: string;
  level: string;
  scale?: Scale;
  t_us: Microseconds;
  to: [number, number];
};

/** How a command ended. */
export type Ending = {
  data: string;
  more?: boolean;
  not_operational?: boolean;
  residual: number;
  sense?: string;
  status: number;
};

export type EntityList = {
  entities: Array<Numbered>;
};

/** Something that a host or a page is told of. Its system adds `event`, which names it, and fields of its own. */
export type Event = {
  /** Where it happened, unless it is the whole machine's. */
  console?: number;
  t_us: Microseconds;
};

export type Executed = {
  error: string | null;
};

export type Explanation = {
  address: number;
  /** In the live listing. */
  order: ListingLine | null;
  source: ListingLine | null;
};

/** The box around the glass, in device coordinates with y upward. It is a little larger than the beam's grid. */
export type Face = {
  /** The lowest y. */
  bottom: number;
  /** The radius of its corners. */
  corner: number;
  /** Its extent in y. */
  height: number;
  /** The lowest x. */
  left: number;
  /** Its extent in x. */
  width: number;
};

/** A length on the grid. In files it is a number of millimetres. */
export type Fixed = number;

/** The working surface, in the tube's units. */
export type Frame = {
  centre: [number, number];
  /** Half of its width and half of its height. */
  half: [number, number];
};

/** Every system with its exhibits, and what a page may do. */
export type Gallery = {
  /** How long a kiosk is left alone before it goes back to its start. */
  idle_seconds: number | null;
  kiosk: boolean;
  main: MainMachine | null;
  most_file_bytes: number;
  /** In the order of their first exhibits. Those with none come last. */
  systems: Array<GallerySystem>;
  texts: GalleryTexts;
  /** The exhibits' names, in the curator's order. */
  tour: Array<string>;
  /** How long it then shows its first page, unless it makes no tour. */
  tour_after: number | null;
};

export type GalleryExhibit = {
  consoles: Array<number>;
  hint: string;
  name: string;
  title: string;
};

export type GallerySystem = {
  about: string;
  device: string;
  exhibits: Array<GalleryExhibit>;
  name: string;
  /** A curator's, in place of ours. */
  placard: Array<PlacardSection> | null;
  year: number | null;
};

/** A curator's words for the page as a whole. */
export type GalleryTexts = {
  introduction: string | null;
  /** A BCP 47 tag. */
  language: string | null;
  title: string | null;
  /** For the page's own labels, by their English. */
  words: Record<string, string>;
};

export type GridPoint = [Fixed, Fixed];

/** Light scattered in the faceplate. */
export type Halo = {
  /** How much there is, as a part of the direct light. */
  share: number;
  /** The standard deviation of its spread, in device units. */
  spread: number;
};

/** What a page is told first on each connection. */
export type Hello = {
  console: number;
  consoles: Array<number>;
  /** The exhibit whose demonstration shows this machine's program in use. */
  demonstrated: string | null;
  /** If it was asked for, and there is one. */
  demonstration: Demonstration | null;
  device: string;
  hint: string;
  kiosk: boolean;
  machine: string;
  title: string;
  /** For someone with only a touch screen, if it differs. */
  touch_hint: string | null;
  tube: Tube;
  /** Whether this console holds a user's work. */
  work: boolean;
};

/** A host program's part of a console's panel. A copy is cheap. */
export type HostPanel = {
  chords?: Array<Chord>;
  /** By the key's name on the link. */
  legends: Record<string, Legend>;
  /** The keys that should stand out, in place of those that are down. */
  lit?: Array<string>;
  /** The module in `web/panels/` that shows the program's own fields. */
  panel?: string;
};

export type Ibm2250Event = {
  event: "interrupt";
  sense?: string;
  status: number;
} | {
  event: "alarm";
} | {
  event: "lamps";
  lit: Array<number>;
} | {
  event: "ready";
};

export type Ibm2250Panel = {
  alphameric_locked: boolean;
  continuous: boolean;
  control: ControlPanel;
  display: UnitPanel;
  function_locked: boolean;
  /** The function keys whose lamps are on. */
  lit: Array<number>;
  overlay: number;
  /** For each console. */
  ready: Array<boolean>;
  running: boolean;
  searching: boolean;
  warming: boolean;
};

export type IoStatus = {
  not_operational?: boolean;
  status: number;
};

export type KeysRead = {
  keys: Array<string>;
};

/** A host program's words for a key. */
export type Legend = {
  label: string;
  repeat: Repeat;
  /** The `KeyboardEvent.key` that works it, perhaps after `Control+` or `Shift+`. */
  shortcut?: string;
};

export type LightRegister = {
  name: string;
  text: string;
};

export type LineCost = {
  line: number | null;
  text: string | null;
  us: Microseconds;
};

export type ListingLine = {
  /** The first that it fills. */
  address?: number;
  length?: number;
  number: number;
  /** The address and length of each further place that it fills. */
  repeats?: Array<[number, number]>;
  text: string;
};

export type ListingText = {
  lines: Array<ListingLine> | null;
  live: boolean;
  name: string;
  version: string;
};

export type Log = {
  entries: Array<Note>;
  /** The coming serial. It falls after a step back. */
  next: number;
};

/** The command line's machine. */
export type MainMachine = {
  device: string;
  title: string;
};

/** What a value shows of its two points. */
export type Measure = "diameter" | "distance" | "radius" | "angle";

export type MemoriesCommand = "open" | "bbs" | "bcz" | "dis" | "del" | "put" | "close" | "no_such_code" | "next_page" | "too_far";

/** What came of a command. */
export type MemoriesOutcome = {
  command: MemoriesCommand;
  /** The card's two letters. */
  error: string | null;
  /** Counts the commands. */
  serial: number;
  /** As the assembler has it; empty if there was none. */
  statement: string;
};

export type MemoriesPanel = {
  given: MemoriesOutcome | null;
  /** The lines of the image memory. */
  image: Array<string>;
};

/** A time as the link gives it: in microseconds, with a fraction only if it has one. */
export type Microseconds = number;

/** A line of the debugger's log. */
export type Note = {
  console: number | null;
  /** How many came before it since power-on. */
  serial: number;
  t_us: Microseconds;
  text: string;
};

/** The data field. Angles are in degrees, anticlockwise. */
export type Numbered = {
  address: Address;
  category?: string;
  hidden?: boolean;
  parent?: Address;
  reference?: string;
  style?: Style;
} & ({
  at: GridPoint;
  type: "dot";
} | {
  from: GridPoint;
  to: GridPoint;
  type: "line";
} | {
  centre: GridPoint;
  radius: Fixed;
  type: "circle";
} | {
  centre: GridPoint;
  radius: Fixed;
  start: number;
  sweep: number;
  type: "arc";
} | {
  closed?: boolean;
  points: Array<GridPoint>;
  type: "polystring";
} | {
  anchor?: Anchor;
  angle?: number;
  at: GridPoint;
  height: Fixed;
  text?: string;
  type: "text";
} | {
  anchor?: Anchor;
  angle?: number;
  at: GridPoint;
  height: Fixed;
  text?: string;
  tip: GridPoint;
  type: "label";
} | {
  anchor?: Anchor;
  angle?: number;
  at: GridPoint;
  from: GridPoint;
  height: Fixed;
  measures?: Measure;
  text?: string;
  to: GridPoint;
  type: "value";
  /** An angle's. */
  vertex?: GridPoint;
} | {
  anchor?: Anchor;
  angle?: number;
  at: GridPoint;
  height: Fixed;
  text?: string;
  type: "note";
} | {
  members: Array<Address>;
  type: "group";
});

/** What was left out or changed on the way in. */
export type OpenedDrawing = {
  warnings: Array<string>;
};

/** What every system's panel has, beside its own fields. */
export type Panel = {
  host: HostPanel | null;
  programs?: Programs;
  /** While the console's list is not running: where it stopped, and why. */
  stopped?: string;
};

export type PaperText = {
  text: string;
};

export type Part = {
  at: [number, number];
  high: boolean;
  /** The part that drives each input. An open input is low. */
  inputs: Array<number | null>;
  kind: PartKind;
  name: string;
};

/** From one label to the next. A null line is memory outside the listing. */
export type PartCost = {
  label: string | null;
  line: number | null;
  us: Microseconds;
};

export type PartKind = "switch" | "clock" | "and" | "or" | "not" | "nand" | "nor" | "xor" | "lamp" | "flip";

export type Picture = {
  strokes: Array<PictureStroke>;
};

/** Its ends as x0, y0, x1 and y1, its address, and whether it is lit. */
export type PictureStroke = [number, number, number, number, number, boolean];

/** A part of a placard. */
export type PlacardSection = {
  heading: string;
  text: string;
};

/** What is wrong, for as long as it is. */
export type Problem = {
  subject: Subject;
  /** Null when it is over. */
  text: string | null;
};

/** Of the last whole refresh. */
export type Profile = {
  budget_us: Microseconds;
  busy_us: Microseconds;
  lines: Array<LineCost>;
  parts: Array<PartCost>;
  period_us: Microseconds | null;
};

/** The order programs of a deck. */
export type Programs = {
  /** From 1. */
  chosen: number;
  names: Array<string>;
};

export type Recorded = {
  restarted: boolean;
} | {
  full: boolean;
  recording: string;
};

/** A register or a status, for the debugger. */
export type Register = {
  /** As in the manual. */
  name: string;
  /** Written as the manual would: hexadecimal, octal or a word. */
  value: string;
};

export type Registers = {
  /** The one that is being worked on. */
  address: number | null;
  /** If the host's processor is emulated, that of its next instruction. */
  instruction?: number;
  registers: Array<Register>;
};

/** What holding a key does. Some keyboards report only a press, so the page presses again. */
export type Repeat = boolean | number;

/** All that happened since the client's last `run`. */
export type Report = {
  drawn: Array<Drawn>;
  events: Array<Event>;
  now_us: Microseconds;
  /** What a limit left out. */
  overflow?: string;
  stopped?: Stop;
};

/** A file for the user to keep. */
export type SavedFile = {
  /** A name to offer. */
  name: string;
  /** All of it. */
  text: string;
  /** What its format could not hold. */
  warnings: Array<string>;
};

/** A character's size, with a fraction only if it has one. */
export type Scale = number;

export type Screen = {
  /** Its line and position, from 1. */
  cursor: [number, number] | null;
  lines: Array<string>;
};

export type Sensed = {
  active: boolean;
};

/** The outline of the glass. */
export type Shape = "square" | "round" | "rectangle";

export type SigmaPanel = {
  /** Why the processor cannot go on. */
  halted: string | null;
  /** How many characters the line printer has printed. */
  printed: number;
  /** The SENSE switches that are on. */
  sense: Array<number>;
  /** How many characters the typewriter has put on its paper; null while nothing has needed it. */
  typed: number | null;
  /** How many keys wait for the program. */
  unread: number;
};

export type StatusLines = {
  status: number;
};

/** Where a machine's clock stands, and how it goes. */
export type Stepped = {
  address: number | null;
  /** The earliest that `seek` reaches. */
  earliest_us: Microseconds;
  /** The latest that has been reached or recorded. */
  latest_us: Microseconds;
  /** The emulated time. */
  now_us: Microseconds;
  /** Whether the debugger has stopped the real clock. */
  paused: boolean;
  /** Emulated seconds in a real one. */
  speed: number;
  /** The breakpoint that paused it. */
  stopped: Stop | null;
};

/** Why a `run` ended early. */
export type Stop = {
  address: number;
  console: number;
  reason: "address";
} | {
  address: number;
  console: number;
  reason: "pen_hit";
} | {
  reason: "jump";
};

export type Style = "solid" | "thin" | "dashed" | "centre";

/** What a problem is with. */
export type Subject = "file" | "work";

export type Ta22Event = {
  auxiliary1: number;
  event: "done";
  markers: Array<number>;
};

export type Ta22Panel = {
  busy: boolean;
  /** Its line and position, from 1. */
  cursor: [number, number] | null;
  error: string | null;
  german: boolean;
  lines: Array<string>;
  /** The lines of the card's two memories, which the screen is made of. */
  main: Array<string>;
  sub: Array<string>;
};

/** A cathode-ray tube. Colours are linear sRGB, and a light of 1 gives two thirds of the screen's brightest. */
export type Tube = {
  /** The colour of the layer that lingers. */
  afterglow: [number, number, number];
  /** How the afterglow dies away. */
  decay: [Decay, Decay, Decay];
  /** The light at the crest of a normal line, drawn at the usual speed and rate. */
  exposure: number;
  /** Where the glass is. */
  face: Face;
  /** The colour of the layer that is dark within microseconds. */
  flash: [number, number, number];
  /** The colour of the unlit glass in a dim room. */
  glass: [number, number, number];
  /** The glow around what is lit, near and far. */
  halo: [Halo, Halo];
  /** The radius of the pen's field of view, in device units; 0 if there is no pen. */
  pen_radius: number;
  /** The phosphor's registered number. */
  phosphor: string;
  /** The usual number of refreshes a second. */
  refresh_hz: number;
  /** The most light that the phosphor can give. */
  saturation: number;
  /** The outline of the glass. */
  shape: Shape;
  /** The standard deviation of the spot, in device units. */
  spot: number;
  viewing: Viewing;
  /** The usual speed of the lit beam, in device units a microsecond. */
  writing_speed: number;
};

/** The switches, lamp and meters of a 2250 or the 2840. */
export type UnitPanel = {
  ce_hours: number;
  ce_key: boolean;
  customer_hours: number;
  enable: boolean;
  power: boolean;
  ready: boolean;
};

/** What the page is told of a file. */
export type UploadAnswer = {
  /** The machine's name. */
  machine: string;
  /** What was left out or changed on the way in. */
  warnings: Array<string>;
} | {
  /** Those that could run it. */
  devices: Array<string>;
};

export type View = {
  /** The point of the grid that is at the centre of the frame. */
  centre: GridPoint;
  frame: Frame;
  /** The zoom index. At 0 the drawing is full size on the 20-inch tube. */
  zoom: number;
};

/** How a tube is put on a screen that has pixels and frames. */
export type Viewing = {
  /** How far the light then swings, as a part of its mean. */
  deepest_flicker: number;
  /** A screen with fewer frames a second than this cannot show flicker. */
  flicker_fps: number;
  /** Flicker begins below the first of these refresh rates and is deepest at the second. */
  flicker_hz: [number, number];
  /** The blur that stands for a pixel's area, as a standard deviation in pixels. */
  pixel_blur: number;
  /** A small picture spreads a line over more than its true width. This power of that ratio is given back as exposure. */
  small_picture_boost: number;
};

export type WordRead = {
  cc3: boolean;
  cc4: boolean;
  data: number;
};

export type Words = {
  words: Array<number>;
};

export type WordsRead = {
  end_of_record: boolean;
  reply: boolean;
  words: Array<number>;
};

export type Xds7580Event = {
  event: "interrupt";
  level: string;
};

export type Xds7580Panel = {
  /** Why the Primary Controller has stopped. */
  error: string | null;
  power: boolean;
  /** The function switches that are on. */
  switches: Array<number>;
};
