// Writes the committed artifacts. With --check it writes nothing, and fails if one differs.
import fs from "node:fs";
import path from "node:path";
import { modules, requireTool, root } from "./tools.mjs";

const runtimeFolder = path.join(root, "../src/main/resources/dev/sluice/ethereum/internal/contract");
const devnetFolder = path.join(root, "../devnet/src/main/resources/dev/sluice/ethereum/devnet");

function read(name) {
  return fs.readFileSync(path.join(name.startsWith("@") ? modules : root, name), "utf8");
}

function compile(files, settings) {
  const outputs = { "*": ["abi", "evm.bytecode.object", "evm.deployedBytecode.object"] };
  const input = {
    language: "Solidity",
    sources: Object.fromEntries(files.map((file) => [file, { content: read(file) }])),
    settings: {
      evmVersion: "cancun",
      // Without the hash of the sources, a changed comment does not change the code that clients check.
      metadata: { appendCBOR: false },
      outputSelection: Object.fromEntries(files.map((file) => [file, outputs])),
      ...settings,
    },
  };
  const output = JSON.parse(
    requireTool("solc").compile(JSON.stringify(input), { import: (name) => ({ contents: read(name) }) }),
  );
  const problems = (output.errors ?? []).filter(
    (problem) => problem.severity === "error" || !problem.sourceLocation?.file.startsWith("@"),
  );
  if (problems.length > 0) {
    problems.forEach((problem) => console.error(problem.formattedMessage));
    process.exit(1);
  }
  return Object.assign({}, ...Object.values(output.contracts));
}

function solidityIn(folder) {
  return fs.readdirSync(path.join(root, folder)).sort().map((file) => `${folder}/${file}`);
}

const artifacts = new Map();

const { Adjudicator } = compile(["src/Adjudicator.sol"], { viaIR: true, optimizer: { enabled: true, runs: 10000 } });
artifacts.set(path.join(runtimeFolder, "Adjudicator.hex"), Adjudicator.evm.bytecode.object);
artifacts.set(path.join(runtimeFolder, "Adjudicator.runtime.hex"), Adjudicator.evm.deployedBytecode.object);
artifacts.set(
  path.join(runtimeFolder, "Adjudicator.abi.json"),
  `[\n${Adjudicator.abi.map((entry) => JSON.stringify(entry)).join(",\n")}\n]`,
);

const others = compile([...solidityIn("examples"), ...solidityIn("test/mocks")], { optimizer: { enabled: true } });
for (const [name, { evm }] of Object.entries(others)) {
  if (evm.bytecode.object) artifacts.set(path.join(devnetFolder, `${name}.hex`), evm.bytecode.object);
}

for (const [file, text] of artifacts) {
  if (!process.argv.includes("--check")) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, `${text}\n`);
  } else if (!fs.existsSync(file) || fs.readFileSync(file, "utf8") !== `${text}\n`) {
    console.error(`${path.basename(file)} is not what the sources compile to. Run: npm run compile`);
    process.exitCode = 1;
  }
}
