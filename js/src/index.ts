/** Exact answers about copositive and completely positive matrices. Call `await init()` once, then any job. */

import { job } from "./job.js";

export type { Matrix, Progress, Rational, Report } from "../wasm/orthant.js";
export { InputError } from "./error.js";
export { init, type ModuleSource } from "./init.js";
export type { Entry, Input } from "./input.js";
export type { Controls, JobName, OptionsOf, ReportOf } from "./job.js";

/** How is this text read? */
export const parse = job("parse");
/** Is it copositive over a cone, given by generators or by inequalities? */
export const checkCone = job("check-cone");
/** A linear program over the copositive or the completely positive cone, as JSON or SDPA text. */
export const program = job("program");
/** Is the matrix copositive? */
export const check = job("check");
/** For which values of its parameters is the matrix copositive? */
export const conditions = job("conditions");
/** A verdict for each row of the option `table`, whose columns name the parameters. */
export const scan = job("scan");
/** Why, in a proof that a person can follow? */
export const explain = job("explain");
/** The minimal zeros of a copositive matrix, and whether it is copositive-plus and extreme. */
export const zeros = job("zeros");
/** Is this certificate a valid proof? */
export const verify = job("verify");
/** Which cones hold the matrix, and why? */
export const classify = job("classify");
/** A bound on xᵀAx over the simplex by one level of a hierarchy, or membership in that level. */
export const bound = job("bound");
/** The exact minimum or maximum of xᵀQx on the simplex. */
export const stqp = job("stqp");
/** A largest stable set of a graph. */
export const stableSet = job("stable-set");
/** A largest clique of a graph. */
export const clique = job("clique");
/** A copositive cut that separates the matrix from the completely positive cone. */
export const separate = job("separate");
/** Is it completely positive? The answer comes with factors, or with a cut. */
export const factor = job("factor");
/** The nearest copositive or completely positive matrix, with bounds on its distance. */
export const project = job("project");
/** The global optimum of a quadratic problem, given as an LP file or in everyday notation. */
export const solve = job("solve");
