// Installs the tools of package-lock.json outside the source tree, once for each version of that file.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = path.dirname(path.dirname(fileURLToPath(import.meta.url)));

const lockHash = createHash("sha256").update(fs.readFileSync(path.join(root, "package-lock.json"))).digest("hex");
const home = path.join(os.homedir(), ".cache", "sluice", `contract-tools-${lockHash.slice(0, 16)}`);

function install() {
  fs.mkdirSync(path.dirname(home), { recursive: true });
  const staging = fs.mkdtempSync(`${home}.`);
  try {
    for (const file of ["package.json", "package-lock.json"]) {
      fs.copyFileSync(path.join(root, file), path.join(staging, file));
    }
    const npm = spawnSync("npm ci --include=dev --ignore-scripts --no-audit --no-fund", {
      cwd: staging,
      shell: true,
      encoding: "utf8",
    });
    if (npm.status !== 0) throw new Error(`npm could not install the contract tools:\n${npm.stderr}`);
    fs.renameSync(staging, home);
  } catch (error) {
    // A concurrent run may have finished first.
    if (!fs.existsSync(home)) throw error;
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

if (!fs.existsSync(home)) install();

export const modules = path.join(home, "node_modules");
export const requireTool = createRequire(path.join(home, "package.json"));

/** Runs a program in the contracts folder, and exits as it does. */
export function runAndExit(program, args, env = {}) {
  const result = spawnSync(program, args, { cwd: root, stdio: "inherit", env: { ...process.env, ...env } });
  if (result.error) throw result.error;
  process.exit(result.status ?? 1);
}
