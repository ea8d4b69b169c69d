// What `explore::describe` makes. A `Line` counts through all the files, from 1.

type Line = number;

interface Data {
  /** The program's own text comes first. */
  files: SourceFile[];
  diagnostics: Message[];
  /** Absent if the program has errors. */
  translation: Translation | null;
}

interface SourceFile {
  name: string;
  first: Line;
  lines: string[];
  omitted: number;
}

/** A diagnostic of `--json`, with `at`. */
interface Message {
  severity: "error" | "warning" | "remark";
  message: string;
  at: Line | null;
  line: number | null;
  column: number | null;
  end_line: number | null;
  end_column: number | null;
  related: { message: string; line: number | null }[];
  notes: string[];
  help: string | null;
}

interface Translation {
  /** The name of a style or of a machine. */
  goal: string;
  /** As in "the passes to the Ural-1". */
  title: string;
  stages: Stage[];
  versions: Version[];
  /** What rows refer to. */
  texts: string[];
  machines: Machine[];
  run: Run;
  recording: Recording;
}

interface Stage {
  name: string;
  summary: string;
  /** The style that the program keeps to from here on. */
  reaches: string | null;
  /** A pass that changes nothing has the version of the stage before it. */
  version: number;
  /** Remarks, or the error that ended the translation. */
  messages: Message[];
}

type Row = [text: number, ...from: Line[]];

interface Version {
  rows: Row[];
  omitted: number;
  /** The rows of the version before that give way to rows of this one. */
  changes: [oldStart: number, oldEnd: number, newStart: number, newEnd: number][];
  formulas: number;
  /** Absent if the run was cut. */
  steps: number | null;
  /** SVG, absent if it would be too large. */
  graph: string | null;
}

interface Machine {
  name: string;
  title: string;
  style: string;
  /** Absent if the machine refuses the program. */
  code: { regions: Region[]; words: number; run: Run } | null;
  messages: Message[];
}

interface Region {
  holds: string | null;
  words: Word[];
}

type Word = [
  address: string,
  bits: string,
  mnemonic: string,
  from: Line | null,
  stop: string | null,
];

interface Run {
  steps: number;
  seconds: number | null;
  printed: string;
  ending: "finished" | "failed" | "cut";
  message: Message | null;
}

/** The first steps of the source's run. */
interface Recording {
  /** Those of one sequence are adjacent, in the order of their offsets. */
  cells: Cell[];
  omitted: number;
  steps: Step[];
  /** What steps refer to. */
  formulas: string[];
  /** Whether the run has no more steps. */
  is_whole: boolean;
}

interface Cell {
  /** As an address function would give it. */
  name: string;
  /** Empty for a concrete address, and absent for a `→` parameter. */
  sequence: string | null;
  offset: number;
  start: Held;
}

/** Nothing yet, or a value with the cell that it is the address of. */
type Held = null | [text: string, cell: number | null];

type Step = [from: Line | null, formula: number, writes: [cell: number, Held][], printed: string];
