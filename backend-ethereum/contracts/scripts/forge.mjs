// Runs the forge tests. Arguments go to `forge test`.
import fs from "node:fs";
import path from "node:path";
import { modules, root, runAndExit } from "./tools.mjs";

// npm installs the one package of binaries that suits this machine.
const foundry = path.join(modules, "@foundry-rs");
const binaries = fs.readdirSync(foundry).find((name) => name.startsWith("forge-"));
if (!binaries) throw new Error(`npm has no forge for ${process.platform} on ${process.arch}`);
const forge = path.join(foundry, binaries, "bin", "forge");
fs.chmodSync(forge, 0o755);

runAndExit(forge, ["test", "--use", path.join(root, "scripts", "solc.mjs"), ...process.argv.slice(2)]);
