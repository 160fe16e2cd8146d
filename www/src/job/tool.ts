/** A tool is one job as the page offers it: its options, its examples, and how its report is told. */

import type { Child } from "../dom";
import type { Tone } from "../names";
import type { Replay } from "../player/stage";
import type {
  Claim,
  FigureName,
  FigureOf,
  FigureRequest,
  JobName,
  Matrix,
  OptionsOf,
  ReportOf,
  SketchName,
  SketchOf,
  SketchRequest,
  VerifyOptions,
} from "../solver/types";
import { loadMatrix, state } from "../state";

export interface Field {
  key: string;
  label: string;
  /** Values with their names. The first is the default. A field without choices is typed. */
  choices?: Record<string, string>;
  kind?: "number" | "lines";
  placeholder?: string;
  /** It is part of the question, so it stands in the open and not behind "Options". */
  open?: boolean;
  /** The methods that read it. The default is all of them. */
  methods?: string[];
}

export interface ToolExample {
  name: string;
  text: string;
  settings?: Record<string, string>;
}

export interface Result {
  headline: string;
  tone: Tone;
  reason: Child[];
  caution?: Child[];
  replays?: (Replay | false | undefined)[];
  /** Stands beside the picture. */
  table?: HTMLElement;
  /** A matrix in the answer, which the user may go on with. */
  matrix?: { name: string; rows: Matrix };
  /** Rows that can be copied for other tools. The default is `matrix`. */
  copy?: { name: string; rows: (string | number)[][] };
  /** Asks for a certificate of the first job, and says whether its claim is this answer. */
  proves?(claim: Claim): boolean;
  /** The input that the certificate must hold, given the tool's text. The default is that text as the matrix. */
  about?(text: string): VerifyOptions;
}

/** What a tool works with. A call that fails throws, and the user is told why. */
export interface Bench {
  /** Of the shared matrix. It is 0 for a tool with an input of its own. */
  order: number;
  get<Value extends string = string>(key: string): Value;
  number(key: string): number | undefined;
  set(key: string, value: string): void;
  solve<Job extends JobName>(job: Job, options: OptionsOf<Job>): Promise<ReportOf<Job>>;
  figure<Name extends FigureName>(request: FigureRequest & { figure: Name }): Promise<FigureOf<Name>>;
  sketch<Name extends SketchName>(request: SketchRequest & { sketch: Name }): Promise<SketchOf<Name>>;
  /** These two read the text of an option, which `label` names in an error. */
  readVectors(text: string, label: string): Promise<string[][]>;
  readMatrix(text: string, label: string): Promise<Matrix>;
  /** The shared matrix, if it is small enough for a heat map. */
  drawable(): Promise<Matrix | undefined>;
}

export interface Tool {
  id: string;
  title: string;
  fields: Field[];
  /** Settings that the tool keeps for itself. */
  keys?: string[];
  examples: ToolExample[];
  /** For a tool that does not read the shared matrix. It opens on its first example. */
  input?: { label: string; help: string };
  run(bench: Bench): Promise<Result>;
  /** Takes the place of `run` for the method "auto". */
  automatic?(lifetime: AbortSignal): HTMLElement[];
}

export const TIME_LIMIT: Field = {
  key: "seconds",
  label: "Time limit in seconds",
  kind: "number",
  placeholder: "none",
};

export const SENSE: Field = {
  key: "sense",
  label: "Look for the",
  choices: { minimum: "minimum", maximum: "maximum" },
};

export const tolerance = (placeholder: string, methods?: string[]): Field => ({
  key: "tolerance",
  label: "Tolerance",
  kind: "number",
  placeholder,
  methods,
});

/** A link may hold anything, so a value that is not on offer counts as the default. */
export function setting(tool: Tool, key: string): string {
  const value = state.value.settings[`${tool.id}.${key}`];
  if (key === "text") return value ?? tool.examples[0]?.text ?? "";
  const { choices } = tool.fields.find((field) => field.key === key) ?? {};
  if (!choices) return value ?? "";
  return value !== undefined && Object.hasOwn(choices, value) ? value : (Object.keys(choices)[0] ?? "");
}

export const applies = (tool: Tool, { methods }: Field) => methods?.includes(setting(tool, "method")) ?? true;

export function choose(owner: { id: string }, key: string, value: string): void {
  state.update({ settings: { ...state.value.settings, [`${owner.id}.${key}`]: value } });
}

/** Loads an example, with its own settings in place of the tool's present ones. */
export function loadExample(tool: Tool, { text, settings }: ToolExample): void {
  const others = Object.entries(state.value.settings).filter(([key]) => !key.startsWith(`${tool.id}.`));
  const own = Object.entries({ ...settings, ...(tool.input && { text }) });
  const all = Object.fromEntries([...others, ...own.map(([key, value]) => [`${tool.id}.${key}`, value])]);
  if (tool.input) state.update({ settings: all });
  else loadMatrix(text, { settings: all });
}
