// Installs Orthant by each of Cargo's routes, outside the checkout, and runs the main job and a semidefinite program.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

const HORN = "[1 -1 1 1 -1; -1 1 -1 1 1; 1 -1 1 -1 1; 1 1 -1 1 -1; -1 1 1 -1 1]";

const checkout = fileURLToPath(new URL("../..", import.meta.url));
const outside = mkdtempSync(join(tmpdir(), "orthant-install-"));
const repository = join(outside, basename(outside));
const url = pathToFileURL(repository).href;

// The three builds share their dependencies, and none is optimized: a release build of each would take minutes.
const env = {
  ...process.env,
  CARGO_TARGET_DIR: join(outside, "target"),
  CARGO_PROFILE_RELEASE_OPT_LEVEL: "0",
  CARGO_INCREMENTAL: "0",
};

const execute = (cwd, program, ...parameters) =>
  execFileSync(program, parameters, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] });

before(() => {
  // A repository of the files as they are now, committed or not.
  const store = join(outside, "store.git");
  const identity = [
    "-c",
    "user.name=Orthant",
    "-c",
    "user.email=orthant@example.invalid",
    "-c",
    "commit.gpgsign=false",
  ];
  const git = (...parameters) =>
    execute(checkout, "git", ...identity, "--git-dir", store, "--work-tree", ".", ...parameters);
  execute(outside, "git", "init", "--bare", store);
  git("add", "--all");
  git("commit", "--no-verify", "--message", "Install");
  execute(outside, "git", "clone", store, repository);
});

after(() => {
  rmSync(outside, { recursive: true });
  for (const kind of ["db", "checkouts"]) {
    const folder = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "git", kind);
    const ours = readdirSync(folder).filter((name) => name.startsWith(basename(outside)));
    for (const name of ours) rmSync(join(folder, name), { recursive: true });
  }
});

function install(name, ...source) {
  const root = join(outside, name);
  execute(outside, "cargo", "install", "--locked", "--root", root, ...source);
  const orthant = (...parameters) => JSON.parse(execute(root, join(root, "bin", "orthant"), ...parameters, "--json"));

  assert.equal(orthant("check", "-e", HORN, "--certificate", "proof.json").verdict, "copositive-boundary");
  assert.equal(orthant("verify", "proof.json").status, "accepted");
  // Parrilo's level 0 gives 2/√5 − 1 for the Horn matrix, from the Lovász number of the pentagon.
  const { bound } = orthant("bound", "-e", HORN, "--hierarchy", "k", "--level", "0");
  assert.ok(Math.abs(bound - (2 / Math.sqrt(5) - 1)) < 1e-6, `${bound}`);
}

test("cargo install takes the command from a git URL", () => install("from-git", "--git", url, "orthant"));

test("cargo install takes the command from the output of cargo package", () => {
  // The install compiles the package, which is all that verifying it would do.
  execute(repository, "cargo", "package", "--no-verify", "--package", "orthant");
  const packages = join(env.CARGO_TARGET_DIR, "package");
  const archive = readdirSync(packages).find((name) => name.endsWith(".crate"));
  execute(outside, "tar", "-xzf", join(packages, archive));
  install("from-package", "--path", join(outside, basename(archive, ".crate")));
});

test("a new crate depends on Orthant by git, and runs the examples", () => {
  const project = join(outside, "user");
  mkdirSync(project);
  const manifest = `[package]\nname = "user"\nedition = "2024"\n\n[dependencies]\northant = { git = "${url}" }\n`;
  writeFileSync(join(project, "Cargo.toml"), manifest);
  // Starting from our versions keeps the test the same from day to day.
  cpSync(join(repository, "Cargo.lock"), join(project, "Cargo.lock"));
  cpSync(join(repository, "examples"), join(project, "src", "bin"), { recursive: true });
  const example = (name) => execute(project, "cargo", "run", "--release", "--bin", name);

  assert.equal(example("verdict"), "verdict: copositive-boundary\nproof: accepted\n");
  assert.match(example("hierarchy"), /^level 0: -0\.1056\nlevel 1: -?0\.0000\n$/);
});
