// Run by `npm start`, `npm test`, `npm pack` and an install from git: installs and builds whatever is lacking or stale, and nothing otherwise.
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readFileSync } from "node:fs";
import { inProject, isBuilt } from "./freshness.js";

const readJson = (path) => JSON.parse(readFileSync(inProject(path), "utf8"));

function run(message, command, args, options = {}) {
  console.error(message);
  // What they print is progress, so it goes to standard error.
  const { status, error } = spawnSync(command, args, { cwd: inProject(""), stdio: ["ignore", 2, 2], ...options });
  if (status === 0) return;
  console.error(`That failed${error ? `: ${error.message}` : ""}.`);
  process.exit(1);
}

function isInstalled() {
  // A linked node_modules belongs to another checkout, which `npm ci` would empty.
  if (lstatSync(inProject("node_modules"), { throwIfNoEntry: false })?.isSymbolicLink()) return true;
  // npm writes this last, so an interrupted install lacks it.
  if (!existsSync(inProject("node_modules/.package-lock.json"))) return false;
  const installed = readJson("node_modules/.package-lock.json").packages;
  return Object.entries(readJson("package-lock.json").packages).every(
    ([path, wanted]) =>
      path === "" ||
      wanted.optional ||
      wanted.peer ||
      (installed[path]?.version === wanted.version && existsSync(inProject(path))),
  );
}

if (!isInstalled()) {
  // No dependency needs an install script, and our own `prepare` would only build what is built below.
  const args = [
    "ci",
    "--global=false",
    "--include=dev",
    "--ignore-scripts",
    "--no-audit",
    "--no-fund",
    "--loglevel=error",
  ];
  const npm = process.env.npm_execpath;
  if (npm?.endsWith("npm-cli.js")) run("Installing dependencies…", process.execPath, [npm, ...args]);
  else run("Installing dependencies…", "npm", args, { shell: process.platform === "win32" });
}
for (const [half, name] of Object.entries({ node: "the engine", window: "the window" }))
  if (!isBuilt(half)) run(`Building ${name}…`, process.execPath, [inProject("scripts/build.js"), half]);
